#include "symmetries/square.hpp"

#include <algorithm>

#include "algebra/flint.hpp"

namespace quadloop {

Square Square::identity(std::size_t size) {
  Square unit(size);
  for (std::size_t i = 0; i < size; ++i) unit(i, i) = 1;
  return unit;
}

Square Square::of(const SparseVector& entries, std::size_t size) {
  Square square(size);
  for (const auto& [position, value] : entries) square.entries_[position] = value;
  return square;
}

Square Square::of(const Move& move, std::size_t variables) {
  Square map = identity(variables + 1);
  for (const auto& [v, step] : move) {
    for (const Term& term : step.terms) map(v, term.variable) += term.coefficient;
    map(v, variables) = step.constant;
  }
  return map;
}

Square Square::companion(const Polynomial& univariate) {
  const std::size_t degree = univariate.degree();
  Square square(degree);
  for (std::size_t i = 1; i < degree; ++i) square(i, i - 1) = 1;
  for (const auto& [monomial, coefficient] : univariate.terms()) {
    if (monomial.size() < degree)
      square(monomial.size(), degree - 1) = -coefficient / univariate.terms()[0].coefficient;
  }
  return square;
}

SparseVector Square::sparse() const {
  SparseVector terms;
  for (Variable position = 0; position < entries_.size(); ++position) {
    if (!entries_[position].is_zero()) terms.push_back({position, entries_[position]});
  }
  return terms;
}

Move Square::move() const {
  Move steps;
  for (Variable v = 0; v + 1 < size_; ++v) {
    AffineForm step{{}, (*this)(v, size_ - 1)};
    for (Variable w = 0; w + 1 < size_; ++w) {
      if (Rational weight = (*this)(v, w) - (v == w ? 1 : 0); !weight.is_zero())
        step.terms.push_back({w, std::move(weight)});
    }
    if (!step.is_zero()) steps.push_back({v, std::move(step)});
  }
  return steps;
}

bool Square::is_zero() const { return std::ranges::all_of(entries_, &Rational::is_zero); }
bool Square::is_integral() const { return std::ranges::all_of(entries_, &Rational::is_integer); }

bool Square::is_nilpotent() const {
  Square high = *this;
  for (std::size_t exponent = 1; !high.is_zero(); exponent *= 2) {
    Rational trace;
    for (std::size_t i = 0; i < size_; ++i) trace += high(i, i);
    if (exponent >= size_ || !trace.is_zero()) return false;
    high = high * high;
  }
  return true;
}

std::size_t Square::bits() const {
  std::size_t most = 0;
  for (const Rational& entry : entries_) most = std::max(most, entry.bits());
  return most;
}

Rational Square::eliminate(Square* other) {
  Rational determinant = 1;
  const auto add_row = [&](std::size_t target, const Rational& factor, std::size_t source) {
    Meter::spend(32 * size_);
    for (Square* square : {this, other}) {
      for (std::size_t j = 0; square != nullptr && j < size_; ++j) {
        if (!(*square)(source, j).is_zero()) (*square)(target, j) += factor * (*square)(source, j);
      }
    }
  };
  for (std::size_t k = 0; k < size_; ++k) {
    std::size_t row = k;
    while (row < size_ && (*this)(row, k).is_zero()) ++row;
    if (row == size_) return 0;
    if (row != k) add_row(k, 1, row);
    determinant *= (*this)(k, k);
    add_row(k, 1 / (*this)(k, k) - 1, k);
    for (row = other != nullptr ? 0 : k + 1; row < size_; ++row) {
      if (row != k && !(*this)(row, k).is_zero()) add_row(row, -(*this)(row, k), k);
    }
  }
  return determinant;
}

Rational Square::determinant() const { return Square(*this).eliminate(nullptr); }

std::optional<Square> Square::inverse() const {
  Square result = identity(size_);
  if (Square(*this).eliminate(&result).is_zero()) return std::nullopt;
  return result;
}

Polynomial Square::characteristic_polynomial() const {
  Meter::spend(size_ * size_ * size_ * (16 + size_ * bits() / 16));
  const Integer denominator = common_denominator(entries_);
  const auto size = static_cast<long>(size_);
  fmpz_mat_t matrix;
  fmpz_mat_init(matrix, size, size);
  Vector integral;
  for (const Rational& entry : entries_) integral.push_back((entry * denominator).numerator());
  for (long k = 0; k < size * size; ++k)
    fmpz_set(fmpz_mat_entry(matrix, k / size, k % size),
             raw(integral[static_cast<std::size_t>(k)]));
  fmpz_poly_t polynomial;
  fmpz_poly_init(polynomial);
  fmpz_mat_charpoly(polynomial, matrix);
  Vector coefficients;
  for (long k = 0; k <= size; ++k)
    coefficients.push_back(flint_result(fmpz_poly_get_coeff_fmpz, polynomial, k));
  fmpz_poly_clear(polynomial);
  fmpz_mat_clear(matrix);
  std::vector<PolynomialTerm> terms;
  for (std::size_t k = 0; k <= size_; ++k)
    terms.push_back({Monomial(k), {coefficients[k], pow(denominator, size_ - k)}});
  return Polynomial(terms);
}

Square add_scaled(Square a, const Rational& factor, const Square& b) {
  Meter::spend(2 * a.size() * a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a.size(); ++j) {
      if (!b(i, j).is_zero()) a(i, j) += factor * b(i, j);
    }
  }
  return a;
}

Square operator*(const Square& a, const Square& b) {
  Square product(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < a.size(); ++k) {
      if (a(i, k).is_zero()) continue;
      Meter::spend(8 * a.size());
      for (std::size_t j = 0; j < a.size(); ++j) {
        if (!b(k, j).is_zero()) product(i, j) += a(i, k) * b(k, j);
      }
    }
  }
  return product;
}

Square power(const Square& a, std::size_t exponent) {
  Square result = Square::identity(a.size());
  for (; exponent > 0; --exponent) result = result * a;
  return result;
}

Square evaluate(const Polynomial& univariate, const Square& a) {
  const Square unit = Square::identity(a.size());
  const std::vector<Polynomial> coefficients = univariate.coefficients_in(0);
  Square sum(a.size());
  for (std::size_t k = coefficients.size(); k-- > 0;)
    sum = add_scaled(sum * a, coefficients[k].constant(), unit);
  return sum;
}

std::optional<Square> integral_power(const Square& map) {
  constexpr std::size_t kMostBits = 600;
  constexpr std::size_t kHighestPower = 256;
  Square high = map;
  for (std::size_t exponent = 1; !high.is_integral(); ++exponent, high = high * map) {
    if (exponent == kHighestPower || high.bits() > kMostBits) return std::nullopt;
  }
  return high;
}

}  // namespace quadloop
