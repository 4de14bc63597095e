#pragma once

#include <string>
#include <string_view>

namespace quadloop::smt2 {

/// The symbol for a name, in bars where it needs them. No symbol can hold a bar or a backslash.
std::string symbol(std::string_view name);
std::string string_literal(std::string_view text);

}  // namespace quadloop::smt2
