#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quadloop::smt2 {

/// The numerals and decimals of the text that have more than so many characters.
std::vector<std::string_view> long_numerals(std::string_view text, std::size_t length);

/// A script of the same meaning that Z3 parses in linear time, if its numerals are long enough for
/// that to matter. Those become sums of products.
std::optional<std::string> with_split_numerals(std::string_view script);
/// The script with a short numeral in the place of each of those, for finding an error in it.
std::string with_cut_numerals(std::string script);

}  // namespace quadloop::smt2
