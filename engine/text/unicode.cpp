#include "text/unicode.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "algebra/meter.hpp"
#include "quadloop/read.hpp"
#include "quadloop/write.hpp"

namespace quadloop {
namespace {

void append_utf8(std::string& text, char32_t code) {
  const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | code >> (6 * tail));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool little_endian) {
  std::string text;
  const auto unit = [&](std::size_t offset) -> char32_t {
    if (offset + 1 >= bytes.size())
      throw InputError::at(text, text.size(), "the UTF-16 text is cut short");
    const auto byte = [&](bool second) {
      return static_cast<unsigned char>(bytes[offset + (second ? 1 : 0)]);
    };
    return static_cast<char32_t>(byte(little_endian) << 8 | byte(!little_endian));
  };
  for (std::size_t offset = 0; offset < bytes.size(); offset += 2) {
    char32_t code = unit(offset);
    if (code >= 0xD800 && code < 0xDC00)
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(offset += 2) & 0x3FF));
    append_utf8(text, code);
  }
  return text;
}

bool is_control(char32_t code) {
  const bool reorders_text =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || reorders_text;
}

}  // namespace

Character character_at(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return {};
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) return {lead, 1};
  const Character stray{lead, 1, false};
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || offset + length > text.size()) return stray;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(offset + 1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return stray;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  if (code < kLeast[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return stray;
  return {code, length};
}

std::string decode_text(std::string_view bytes) {
  std::string converted;
  const bool little_endian =
      bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0);
  if (little_endian || bytes.starts_with("\xFE\xFF") ||
      (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
    bytes = converted = from_utf16(bytes, little_endian);
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // the end-of-file mark of DOS tools
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t offset = 0; offset < bytes.size();) {
    if (offset % 1024 == 0) Meter::spend(1024);
    const Character next = character_at(bytes, offset);
    offset += next.length;
    if (next.code != '\r') {
      append_utf8(text, next.code);
    } else if (character_at(bytes, offset).code != '\n') {
      text += '\n';
    }
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t offset = 0; offset < text.size();) {
    const Character next = character_at(text, offset);
    if (next.valid && !is_control(next.code)) {
      shown += text.substr(offset, next.length);
    } else {
      shown += "\\u";
      for (int shift = 12; shift >= 0; shift -= 4)
        shown += "0123456789abcdef"[next.code >> shift & 15];
    }
    offset += next.length;
  }
  return shown;
}

bool is_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
         (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x205F || code == 0x3000 ||
         code == 0xFEFF;
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  while (plain.size() < text.size()) {
    const Character next = character_at(text, plain.size());
    if (next.valid && next.length > 1 && is_space(next.code)) {
      plain.append(next.length, ' ');
    } else if (next.code == U'−' && (plain.empty() || plain.back() == ' ')) {
      plain.append(next.length - 1, ' ') += '-';
    } else {
      plain += text.substr(plain.size(), next.length);
    }
  }
  return plain;
}

std::string_view trimmed(std::string_view text) {
  std::size_t begin = text.size();
  std::size_t end = 0;
  for (std::size_t offset = 0; offset < text.size(); offset += character_at(text, offset).length) {
    const Character next = character_at(text, offset);
    if (is_space(next.code)) continue;
    begin = std::min(begin, offset);
    end = offset + next.length;
  }
  return begin < end ? text.substr(begin, end - begin) : text.substr(text.size());
}

std::vector<std::string_view> split_outside_names(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  std::size_t begin = 0;
  char quote = 0;  // the mark that closes the name that is open
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i < text.size() && (quote != 0 ? text[i] == quote : text[i] == '|' || text[i] == '"'))
      quote = quote != 0 ? '\0' : text[i];
    if (i < text.size() && (quote != 0 || text[i] != separator)) continue;
    parts.push_back(trimmed(text.substr(begin, i - begin)));
    begin = i + 1;
  }
  return parts;
}

std::string excerpt(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && end < 60) end += character_at(text, end).length;
  return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

InputError InputError::at(std::string_view text, std::size_t offset, const std::string& cause) {
  const std::string_view before = text.substr(0, offset);
  std::size_t column = 1;
  for (std::size_t i = before.rfind('\n') + 1; i < before.size(); i += character_at(text, i).length)
    ++column;
  return InputError(cause, 1 + static_cast<std::size_t>(std::ranges::count(before, '\n')), column);
}

}  // namespace quadloop
