#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// Where the values and the coefficients of a loop lie.
enum class Domain { kRational, kInteger };

/// The remainder, from 0 to modulus - 1, of a polynomial with integer coefficients.
struct Remainder {
  Quadratic dividend;
  Integer modulus;  // positive
};

/// An inequality, or an equation with remainders. In a problem of n variables, the variable n + i
/// stands for its i-th remainder, here and in later remainders.
struct SideCondition {
  enum Relation { kZero, kNotZero, kNotNegative, kPositive };

  Quadratic polynomial;
  Relation relation = kNotNegative;
  /// For messages, as in "the inequality 'x > 0'".
  std::string description = {};
};

struct Problem {
  std::vector<std::string> variables;
  /// Each stands for "polynomial = 0".
  std::vector<Quadratic> equations;
  Domain domain = Domain::kRational;
  /// Inputs, ascending: a loop never assigns them, and is right for all their values.
  std::vector<Variable> parameters;
  /// Start values that are given, by ascending variable. Unlike elsewhere, a value may be zero.
  std::vector<Term> start;
  /// Set by a reader that met a constraint out of scope. Every answer is then unknown.
  std::optional<std::string> unsupported;
  /// A variable that stays 1 was added to take the place of translations, so loops have none.
  bool augmented = false;
  /// `solve` meets these too. For loops they are out of scope.
  std::vector<SideCondition> conditions = {};
  std::vector<Remainder> remainders = {};
  /// From a reader, about text that it may not have read as it was meant.
  std::vector<std::string> warnings = {};

  /// The variables that are no parameters.
  std::vector<Variable> locals() const;
  bool is_parameter(Variable v) const {
    return std::binary_search(parameters.begin(), parameters.end(), v);
  }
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
