#pragma once

#include "loops/moves.hpp"
#include "polynomials/multivariate.hpp"

namespace quadloop {

/// A small square matrix of fractions. As an affine map it acts on the column (x, 1).
class Square {
 public:
  explicit Square(std::size_t size = 0) : size_(size), entries_(size * size) {}
  static Square identity(std::size_t size);
  /// The entry in row i and column j is at i * size + j.
  static Square of(const SparseVector& entries, std::size_t size);
  /// Multiplication by x, on the polynomials modulo one in one variable.
  static Square companion(const Polynomial& univariate);
  static Square of(const Move& move, std::size_t variables);

  std::size_t size() const { return size_; }
  Rational& operator()(std::size_t i, std::size_t j) { return entries_[i * size_ + j]; }
  const Rational& operator()(std::size_t i, std::size_t j) const { return entries_[i * size_ + j]; }
  const Point& entries() const { return entries_; }
  SparseVector sparse() const;
  Move move() const;

  bool is_zero() const;
  bool is_integral() const;
  bool is_nilpotent() const;
  /// Of the longest entry.
  std::size_t bits() const;

  Rational determinant() const;
  std::optional<Square> inverse() const;
  /// Monic, in the variable 0.
  Polynomial characteristic_polynomial() const;

  friend auto operator<=>(const Square&, const Square&) = default;

 private:
  /// Gauss-Jordan elimination, which does the same to `other`. Returns the determinant.
  Rational eliminate(Square* other);

  std::size_t size_;
  Point entries_;
};

Square add_scaled(Square a, const Rational& factor, const Square& b);
inline Square operator+(Square a, const Square& b) { return add_scaled(std::move(a), 1, b); }
inline Square operator-(Square a, const Square& b) { return add_scaled(std::move(a), -1, b); }
inline Square scaled(const Square& a, const Rational& factor) {
  return add_scaled(Square(a.size()), factor, a);
}
Square operator*(const Square& a, const Square& b);
Square power(const Square& a, std::size_t exponent);
Square evaluate(const Polynomial& univariate, const Square& a);

/// The least power with integer entries, if that is of a size to be read.
std::optional<Square> integral_power(const Square& map);

}  // namespace quadloop
