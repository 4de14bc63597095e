// The lexical layer of SMT-LIB, as Z3 reads it. Terms are left to Z3's parser.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quadloop::smt2 {

/// Finds where commands end, in text that may arrive in pieces.
class Splitter {
 public:
  /// Reads on, up to the bracket that closes a command, and returns the bytes read; nothing if
  /// `text` ran out first.
  std::optional<std::size_t> scan(std::string_view text);

  /// The bytes read since the latest command opened; 0 once text after it has been read.
  std::size_t command_length() const { return command_length_; }
  /// The bytes read of a comment that has not ended yet; 0 outside one.
  std::size_t open_comment_length() const { return mode_ == Mode::kComment ? comment_length_ : 0; }
  /// The deepest nesting in the latest command.
  std::size_t deepest() const { return deepest_; }

 private:
  enum class Mode { kCode, kComment, kBlockComment, kString, kSymbol };
  bool read_code(char c);

  Mode mode_ = Mode::kCode;
  char previous_ = 0;
  std::size_t depth_ = 0;
  std::size_t deepest_ = 0;
  std::size_t command_length_ = 0;
  std::size_t comment_length_ = 0;
};

/// The text from its first token on.
std::string_view skip_blanks(std::string_view text);

/// The first `most` elements of the list that `text` holds; none if it holds no list.
std::vector<std::string_view> elements(std::string_view text, std::size_t most = SIZE_MAX);

/// The same tokens without comments, and with no line break between them.
std::string on_one_line(std::string_view text);

/// A shorter replacement is padded, so that what follows keeps its column.
std::string with_symbol_replaced(std::string_view text, std::string_view symbol,
                                 std::string_view replacement);

/// The token that `text` begins with.
std::string_view first_token(std::string_view text);

/// Whether the token is a number in base 10, such as 12, 1.5 or, as Z3 allows, -3.
bool is_decimal(std::string_view token);

/// The name of the command that `command` holds. Z3 also takes it in bars.
std::string_view command_name(std::string_view command);

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

std::string_view unquoted(std::string_view symbol);

/// Calls `visit` on each symbol, keyword and number, with quoting bars removed.
template <class Visit>
void for_each_atom(std::string_view text, Visit visit) {
  for (text = skip_blanks(text); !text.empty();) {
    const std::string_view token = first_token(text);
    if (token[0] != '(' && token[0] != ')' && token[0] != '"') visit(unquoted(token));
    text = skip_blanks(text.substr(token.size()));
  }
}

}  // namespace quadloop::smt2
