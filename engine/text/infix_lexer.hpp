#pragma once

#include <string>
#include <string_view>

namespace quadloop {

enum class TokenKind {
  kEnd,
  kNumber,
  kName,
  kPlus,
  kMinus,
  kTimes,
  kDivide,
  kPercent,
  kPower,
  kSuperscript,
  kOpen,
  kClose,
  kEquals,
  kAnd,
  kOr,
  kInequality,
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string_view text;  // a quoted name without its bars
  bool starts_line = false;
};

/// The first token at or after `offset`. Throws InputError.
Token next_token(std::string_view text, std::size_t offset);

/// The ASCII spelling of a superscript token.
std::string superscript_digits(std::string_view text);

/// The name itself, or else in bars, or in quotation marks where bars would read as an absolute
/// value.
std::string spelling_of(std::string_view name);

/// Whether the name can be written without bars.
bool is_plain_name(std::string_view name);

}  // namespace quadloop
