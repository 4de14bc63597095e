#pragma once

#include <string>
#include <string_view>

namespace quadloop {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // in bytes; 0 at the end of the text
  bool valid = true;       // if not, `code` is the byte itself
};

Character character_at(std::string_view text, std::size_t offset);

/// A short and printable quotation of the user's text.
std::string excerpt(std::string_view text);

}  // namespace quadloop
