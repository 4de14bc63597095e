#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quadloop {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // in bytes; 0 at the end of the text
  bool valid = true;       // if not, `code` is the byte itself
};

Character character_at(std::string_view text, std::size_t offset);

bool is_space(char32_t code);
/// ASCII in place of each space, and of a minus sign that begins a word, at the same offsets.
std::string with_plain_spaces(std::string_view text);

std::string_view trimmed(std::string_view text);
/// The trimmed parts between the separators that stand outside quoted names.
std::vector<std::string_view> split_outside_names(std::string_view text, char separator);

/// A short and printable quotation of the user's text.
std::string excerpt(std::string_view text);

}  // namespace quadloop
