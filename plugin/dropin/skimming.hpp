// What the tokens of a command tell, without parsing it.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace quadloop::dropin {

/// Whether the text has a power, or a product of two terms that are not numerals.
bool has_product(std::string_view text);

/// The names that a declaration or definition introduces. For a datatype there may be more.
std::set<std::string> declared_names(std::string_view command);

/// The names that follow a `:named`.
std::set<std::string> term_names(std::string_view text);

}  // namespace quadloop::dropin
