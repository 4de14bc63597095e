// An equation over the integers, dense, under changes of variables.
#pragma once

#include <functional>
#include <optional>

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

/// Sees one solution, and says whether it wants more.
using Visitor = std::function<bool(const Vector&)>;

/// How a listing of solutions ended.
enum class Coverage { kAll, kStopped, kPartial };

struct Quadric {
  /// The equation is (y, 1) * gram * (y, 1) / 2 = 0, and the diagonal is even.
  Matrix gram;
  /// The original variables, and a final 1, are (y, 1) * basis.
  Matrix basis;

  explicit Quadric(Matrix form) : gram(std::move(form)), basis(Matrix::identity(gram.rows())) {}

  std::size_t variables() const { return gram.rows() - 1; }
  Matrix quadratic_part() const { return gram.corner(variables()); }
  /// The gcd of the polynomial's coefficients.
  Integer content() const;
  void divide(const Integer& divisor);
  /// Passes to z with (y, 1) = (z, 1) * rows.
  void substitute(const Matrix& rows);
  /// Shortens the basis and moves the origin near the centre. Q must be non-degenerate.
  void reduce(const Search& search);
  Vector original(Vector point) const;

  /// Where the gradient vanishes. Q must be non-degenerate.
  Point centre(const Search& search) const;
};

/// The polynomial's value; `point` lacks the final 1.
Integer value_at(const Matrix& gram, Vector point);
std::size_t rank_of(const Matrix& matrix, const Search& search);

}  // namespace quadloop
