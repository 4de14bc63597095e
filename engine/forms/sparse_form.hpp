// A quadratic form in any number of variables, as the rows of a symmetric integer matrix.
#pragma once

#include <span>

#include "algebra/matrix.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

class SparseForm {
 public:
  /// Twice the homogenisation of a polynomial with integer coefficients. The added coordinate
  /// comes last, so row v, read at (x, 1), is the derivative by v.
  SparseForm(const Quadratic& polynomial, std::size_t variables);

  /// The number of variables, which is also the added coordinate.
  Variable last() const { return static_cast<Variable>(rows_.size() - 1); }
  const SparseVector& row(Variable i) const { return rows_[i]; }
  Integer at(Variable i, Variable j) const { return coefficient(rows_[i], j).numerator(); }

  /// The polynomial that it was made from.
  Quadratic polynomial() const;
  /// Of the quadratic part in the first two variables.
  Integer leading_discriminant() const { return at(0, 1) * at(0, 1) - at(0, 0) * at(1, 1); }

  SparseVector apply(const SparseVector& vector) const;
  Rational pairing(const SparseVector& a, const SparseVector& b) const;
  /// The derivative of the polynomial along a direction.
  AffineForm derivative(const SparseVector& direction) const;

  Matrix gram(std::span<const Variable> coordinates) const;
  /// For integer vectors.
  Matrix gram(std::span<const SparseVector> basis) const;

  /// The variables that the polynomial has, ascending.
  std::vector<Variable> occurring() const;
  /// Up to `size` variables, ascending, among which zeros are likely: both signs show on them if
  /// they show on any two. Variables that do not occur are left out.
  std::vector<Variable> window(std::size_t size) const;

 private:
  std::vector<SparseVector> rows_;
};

/// The sparse vector with these values at these coordinates.
SparseVector spread(std::span<const Integer> values, std::span<const Variable> coordinates);

}  // namespace quadloop
