#include "smt2/syntax.hpp"

#include <algorithm>
#include <array>

namespace quadloop::smt2 {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }
bool ends_atom(char c) {
  return is_blank(c) || c == '(' || c == ')' || c == '"' || c == '|' || c == ';' || c == '#' ||
         c == ':';
}
bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Z3 ends a number where its digits do, so 2pi is two tokens. Returns 0 for anything else.
std::size_t number_length(std::string_view text) {
  std::size_t end = text.starts_with('-') ? 1 : 0;
  const char* digits = "0123456789";
  if (text.starts_with("#x") || text.starts_with("#b")) {
    digits = text[1] == 'x' ? "0123456789abcdefABCDEF" : "01";
    end = 2;
  } else if (end == text.size() || !is_digit(text[end])) {
    return 0;
  }
  end = std::min(text.find_first_not_of(digits, end), text.size());
  if (text[0] == '#' || end == text.size() || text[end] != '.') return end;
  return std::min(text.find_first_not_of(digits, end + 1), text.size());
}

std::string_view after(std::string_view text, std::string_view mark, std::size_t from) {
  const std::size_t found = text.find(mark, from);
  return text.substr(found == std::string_view::npos ? text.size() : found + mark.size());
}

}  // namespace

bool Splitter::read_code(char c) {
  switch (c) {
    case ';':
      mode_ = Mode::kComment;
      break;
    case '"':
      mode_ = Mode::kString;
      break;
    case '|':
      mode_ = previous_ == '#' ? Mode::kBlockComment : Mode::kSymbol;
      break;
    case '(':
      deepest_ = depth_ == 0 ? 1 : std::max(deepest_, depth_ + 1);
      ++depth_;
      break;
    case ')':
      return depth_ == 0 || --depth_ == 0;
    default:
      break;
  }
  return false;
}

std::optional<std::size_t> Splitter::scan(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const Mode before = mode_;
    bool complete = false;
    const bool was_open = depth_ > 0;
    if (mode_ == Mode::kCode) {
      complete = read_code(c);
    } else if ((mode_ == Mode::kComment && c == '\n') || (mode_ == Mode::kString && c == '"') ||
               (mode_ == Mode::kSymbol && c == '|' && previous_ != '\\') ||
               (mode_ == Mode::kBlockComment && c == '#' && previous_ == '|')) {
      mode_ = Mode::kCode;
    }
    previous_ = mode_ == before ? c : '\0';
    comment_length_ = mode_ == before ? comment_length_ + 1 : 1;
    command_length_ = was_open ? command_length_ + 1 : depth_;
    if (complete) return i + 1;
  }
  return std::nullopt;
}

std::string_view skip_blanks(std::string_view text) {
  for (;;) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    if (text.starts_with(';')) {
      text = after(text, "\n", 1);
    } else if (text.starts_with("#|")) {
      text = after(text, "|#", 2);
    } else {
      return text;
    }
  }
}

std::string_view first_token(std::string_view text) {
  if (text.empty() || text[0] == '(' || text[0] == ')') return text.substr(0, 1);
  std::size_t end = 1;
  if (text[0] == '|') {
    while (end < text.size() && (text[end] != '|' || text[end - 1] == '\\')) ++end;
    ++end;
  } else if (text[0] == '"') {
    while (end < text.size() && (text[end] != '"' || text.substr(end, 2) == "\"\""))
      end += text[end] == '"' ? 2U : 1U;
    ++end;
  } else if (const std::size_t digits = number_length(text); digits > 0) {
    end = digits;
  } else {
    while (end < text.size() && !ends_atom(text[end])) ++end;
  }
  return text.substr(0, end);
}

std::vector<std::string_view> elements(std::string_view text, std::size_t most) {
  std::vector<std::string_view> found;
  text = skip_blanks(text);
  if (!text.starts_with('(')) return found;
  text = skip_blanks(text.substr(1));
  while (found.size() < most && !text.empty() && text[0] != ')') {
    found.push_back(text[0] == '(' ? text.substr(0, Splitter().scan(text).value_or(text.size()))
                                   : first_token(text));
    text = skip_blanks(text.substr(found.back().size()));
  }
  return found;
}

std::string on_one_line(std::string_view text) {
  if (text.find('\n') == std::string_view::npos) return std::string(text);
  std::string line;
  while (!text.empty()) {
    const std::string_view rest = skip_blanks(text);
    const std::string_view token = first_token(rest);
    line.append(rest.size() < text.size() ? " " : "").append(token);
    text = rest.substr(token.size());
  }
  return line;
}

std::string with_symbol_replaced(std::string_view text, std::string_view symbol,
                                 std::string_view replacement) {
  if (text.find(symbol) == std::string_view::npos) return std::string(text);
  std::string result;
  const char* copied = text.data();
  for (std::string_view rest = skip_blanks(text); !rest.empty();) {
    const std::string_view token = first_token(rest);
    if (unquoted(token) == symbol) {
      result.append(copied, token.data()).append(replacement);
      result.append(token.size() - std::min(token.size(), replacement.size()), ' ');
      copied = token.data() + token.size();
    }
    rest = skip_blanks(rest.substr(token.size()));
  }
  return result.append(copied, text.data() + text.size());
}

bool is_decimal(std::string_view token) {
  return !token.empty() && token[0] != '#' && number_length(token) > 0;
}

std::string_view command_name(std::string_view command) {
  return unquoted(first_token(skip_blanks(command.substr(1))));
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string_view unquoted(std::string_view symbol) {
  return symbol.size() >= 2 && symbol.starts_with('|') && symbol.ends_with('|')
             ? symbol.substr(1, symbol.size() - 2)
             : symbol;
}

}  // namespace quadloop::smt2
