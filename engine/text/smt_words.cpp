#include "text/smt_words.hpp"

#include <algorithm>
#include <array>

namespace quadloop::smt2 {

std::string symbol(std::string_view name) {
  constexpr auto kReserved = std::to_array<std::string_view>(
      {"!", "_", "as", "exists", "forall", "lambda", "let", "match", "par"});
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const auto is_simple = [&](char c) {
    return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') ||
           std::string_view("~!@$%^&*_-+=<>.?/").find(c) != std::string_view::npos;
  };
  const bool reads_as_number =
      name.empty() || is_digit(name[0]) || (name.size() > 1 && name[0] == '-' && is_digit(name[1]));
  const bool plain = !reads_as_number && std::ranges::all_of(name, is_simple) &&
                     std::ranges::find(kReserved, name) == kReserved.end();
  return plain ? std::string(name) : "|" + std::string(name) + "|";
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) literal.append(c == '"' ? 2 : 1, c);
  return literal + '"';
}

}  // namespace quadloop::smt2
