#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// Where the values and the coefficients of a loop lie.
enum class Domain { kRational, kInteger };

struct Problem {
  std::vector<std::string> variables;
  /// Each stands for "polynomial = 0".
  std::vector<Quadratic> equations;
  Domain domain = Domain::kRational;
  /// Set by a reader that met a constraint out of scope. Every answer is then unknown.
  std::optional<std::string> unsupported;
};

/// Bad input or a bad option. Lines and columns count from 1; 0 means that there is no position.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, std::size_t line = 0, std::size_t column = 0)
      : std::runtime_error(cause), line_(line), column_(column) {}

  /// The error at a byte offset of UTF-8 text. Columns count characters.
  static InputError at(std::string_view text, std::size_t offset, const std::string& cause);

  std::size_t line() const { return line_; }
  std::size_t column() const { return column_; }

 private:
  std::size_t line_;
  std::size_t column_;
};

}  // namespace quadloop
