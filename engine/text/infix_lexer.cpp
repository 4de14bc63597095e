#include "text/infix_lexer.hpp"

#include <algorithm>
#include <array>

#include "quadloop/read.hpp"
#include "quadloop/write.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

using enum TokenKind;

// A longer spelling stands before any that it begins with.
constexpr auto kSymbols = std::to_array<std::pair<std::string_view, TokenKind>>(
    {{"+", kPlus},        {"-", kMinus},       {"**", kPower},      {"*", kTimes},
     {"^", kPower},       {"(", kOpen},        {")", kClose},       {"/", kDivide},
     {"%", kPercent},     {"==", kEquals},     {"=", kEquals},      {"&&", kAnd},
     {"||", kOr},         {"<=", kInequality}, {">=", kInequality}, {"!=", kInequality},
     {"<>", kInequality}, {"<", kInequality},  {">", kInequality},  {"−", kMinus},
     {"–", kMinus},       {"‐", kMinus},       {"‑", kMinus},       {"·", kTimes},
     {"⋅", kTimes},       {"∙", kTimes},       {"×", kTimes},       {"∗", kTimes},
     {"÷", kDivide},      {"∕", kDivide},      {"∧", kAnd},         {"∨", kOr},
     {"≤", kInequality},  {"≥", kInequality},  {"≠", kInequality}});

constexpr std::u32string_view kSuperscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

bool within(char32_t code, char32_t low, char32_t high) { return code >= low && code <= high; }
bool is_digit(char32_t code) { return within(code, '0', '9'); }
bool is_superscript(char32_t code) {
  return code > 0x7F && kSuperscripts.find(code) != std::u32string_view::npos;
}

bool is_letter(char32_t code) {
  if (code < 0x80) return within(code | 0x20, 'a', 'z') || code == '_';
  return (within(code, 0xC0, 0x2AF) && code != U'×' && code != U'÷') || code == U'µ' ||
         within(code, 0x370, 0x1CFF) || within(code, 0x1E00, 0x1FFF) ||
         within(code, 0x2100, 0x214F) || within(code, 0x3040, 0xD7FF) ||
         within(code, 0x1D400, 0x1D7CB);
}

bool continues_name(char32_t code) {
  const bool accent_or_subscript =
      within(code, 0x300, 0x36F) || within(code, 0x2080, 0x2089) || within(code, 0x2090, 0x209C);
  return is_letter(code) || is_digit(code) || code == '\'' || code == U'′' || code == '@' ||
         accent_or_subscript;
}

std::size_t skip(std::string_view text, std::size_t offset, bool (*belongs)(char32_t)) {
  for (;;) {
    const Character next = character_at(text, offset);
    if (!next.valid || !belongs(next.code)) return offset;
    offset += next.length;
  }
}

/// Two names in a row are no expression.
bool has_two_words(std::string_view line) {
  for (std::size_t offset = 0; offset < line.size();) {
    const std::size_t end = skip(line, offset, is_letter);
    const std::size_t next = skip(line, end, is_space);
    if (end > offset && next > end && is_letter(character_at(line, next).code)) return true;
    offset = std::max(next, offset + character_at(line, offset).length);
  }
  return false;
}

std::size_t skip_blanks(std::string_view text, std::size_t offset) {
  for (bool after_term = offset > 0 && text[offset - 1] != '&';; after_term = false) {
    const std::size_t begin = skip(text, offset, is_space);
    const bool slashes = text.substr(begin).starts_with("//");
    if (!slashes && !text.substr(begin).starts_with('#')) return begin;
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    if (slashes && after_term && text.find('\n', offset) >= end &&
        !has_two_words(text.substr(begin, end - begin))) {
      throw InputError::at(text, begin,
                           "'//' is ambiguous here: write / for a division, or # for a comment");
    }
    offset = end;
  }
}

/// As in 1_000, 0xFF or 0b11, which could also be products.
bool continues_literal(std::string_view digits, std::string_view name) {
  if (name.size() < 2) return false;
  if (name[0] == '_') return is_digit(static_cast<unsigned char>(name[1]));
  const char radix = static_cast<char>(name[0] | 0x20);
  const char* const allowed = radix == 'x' ? "0123456789abcdefABCDEF_" : "01234567_";
  return digits == "0" && (radix == 'x' || radix == 'b' || radix == 'o') &&
         name.find_first_not_of(allowed, 1) == std::string_view::npos;
}

bool reads_as_expression(std::string_view quoted) {
  const std::size_t begin = skip(quoted, 0, is_space);
  if (is_digit(character_at(quoted, begin).code)) return true;
  const std::size_t end = skip(quoted, begin, continues_name);
  if (end > begin && (skip(quoted, end, is_space) == quoted.size() ||
                      is_superscript(character_at(quoted, end).code)))
    return true;
  return std::ranges::any_of(kSymbols, [&](const auto& symbol) {
    const bool arithmetic = symbol.second != kEquals && symbol.second != kInequality &&
                            symbol.second != kAnd && symbol.second != kOr &&
                            symbol.second != kPercent;
    return arithmetic && quoted.find(symbol.first) != std::string_view::npos;
  });
}

std::size_t end_of_number(std::string_view text, std::size_t begin) {
  const auto at = [&](std::size_t offset) { return character_at(text, offset).code; };
  std::size_t end = skip(text, begin, is_digit);
  if (at(end) == '.') {
    if (!is_digit(at(end + 1)))
      throw InputError::at(text, end,
                           "expected a digit after the decimal point; write * for a product");
    end = skip(text, end + 1, is_digit);
  }
  if (at(end) == ',' && is_digit(at(end + 1))) {
    throw InputError::at(text, end,
                         "a comma in a number is ambiguous: write decimals with a point, as in "
                         "1.5, and thousands without a separator");
  }
  const bool signed_exponent = at(end + 1) == '-' || at(end + 1) == '+';
  if ((at(end) | 0x20) == 'e' && is_digit(at(end + (signed_exponent ? 2 : 1)))) {
    throw InputError::at(text, end,
                         "a number followed by 'e' is ambiguous: write 2*10^3 for scientific "
                         "notation, or 2*e for a variable");
  }
  if (continues_literal(text.substr(begin, end - begin),
                        text.substr(end, skip(text, end, continues_name) - end))) {
    throw InputError::at(
        text, end, "this is ambiguous: write a number in plain decimal digits, or * for a product");
  }
  return end;
}

}  // namespace

Token next_token(std::string_view text, std::size_t offset) {
  const std::size_t begin = skip_blanks(text, offset);
  const bool starts_line = text.substr(offset, begin - offset).find('\n') != std::string_view::npos;
  const auto token = [&](TokenKind kind, std::size_t end) {
    return Token{kind, begin, end, text.substr(begin, end - begin), starts_line};
  };
  const Character first = character_at(text, begin);
  if (first.length == 0) return {kEnd, offset, offset, {}, starts_line};
  if (!first.valid) throw InputError::at(text, begin, "the text is not UTF-8");
  if (is_letter(first.code)) return token(kName, skip(text, begin, continues_name));
  if (is_digit(first.code) || (first.code == '.' && is_digit(character_at(text, begin + 1).code)))
    return token(kNumber, end_of_number(text, begin));
  if (is_superscript(first.code)) return token(kSuperscript, skip(text, begin, is_superscript));
  for (const auto& [spelling, kind] : kSymbols) {
    if (text[begin] == spelling[0] && text.substr(begin).starts_with(spelling))
      return token(kind, begin + spelling.size());
  }
  if (first.code == '|' || first.code == '"') {
    const std::size_t close = text.find(text[begin], begin + 1);
    if (close == std::string_view::npos)
      throw InputError::at(text, begin,
                           "this quoted name has no closing " + excerpt(text.substr(begin, 1)));
    const std::string_view name = text.substr(begin + 1, close - begin - 1);
    if (first.code == '|' && reads_as_expression(name)) {
      throw InputError::at(text, begin,
                           "these bars read as an absolute value, which is not supported");
    }
    return {kName, begin, close + 1, name, starts_line};
  }
  const std::string hint =
      first.code == '&' || first.code == ',' || first.code == ';' ? "; join equations with &&" : "";
  throw InputError::at(text, begin,
                       "unexpected character " + excerpt(text.substr(begin, first.length)) + hint);
}

std::string superscript_digits(std::string_view text) {
  std::string digits;
  for (std::size_t offset = 0; offset < text.size(); offset += character_at(text, offset).length) {
    digits += "0123456789-"[kSuperscripts.find(character_at(text, offset).code)];
  }
  return digits;
}

bool is_blank_infix(std::string_view text) { return skip_blanks(text, 0) == text.size(); }

std::string spelling_of(std::string_view name) {
  if (is_plain_name(name)) return std::string(name);
  const bool suits_bars = name.find('|') == std::string_view::npos && !reads_as_expression(name);
  const std::string mark = suits_bars || name.find('"') != std::string_view::npos ? "|" : "\"";
  return mark + printable(name) + mark;
}

bool is_plain_name(std::string_view name) {
  return is_letter(character_at(name, 0).code) && skip(name, 0, continues_name) == name.size();
}

}  // namespace quadloop
