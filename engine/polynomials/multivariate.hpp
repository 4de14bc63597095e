// Polynomials of any degree with rational coefficients, on FLINT. A value is immutable and cheap to
// copy, but its copies must stay on one thread. Every operation is counted by the `Meter`, and
// throws LimitExceeded rather than pass the limits on degree, variables and terms.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// The factors in ascending order, with repeats: x^2*y is {x, x, y}.
using Monomial = std::vector<Variable>;

bool divides(const Monomial& divisor, const Monomial& multiple);
/// The factors of `a` that `b` does not have.
Monomial without(const Monomial& a, const Monomial& b);

struct PolynomialTerm {
  Monomial monomial;
  Rational coefficient;
  friend auto operator<=>(const PolynomialTerm&, const PolynomialTerm&) = default;
};

class Polynomial {
 public:
  Polynomial() = default;
  explicit Polynomial(const Rational& constant) : Polynomial(Monomial(), constant) {}
  explicit Polynomial(const Monomial& monomial, const Rational& coefficient);
  explicit Polynomial(std::span<const PolynomialTerm> terms);
  explicit Polynomial(const Quadratic& quadratic);
  static Polynomial of(Variable variable) { return Polynomial({variable}, 1); }

  bool is_zero() const { return size() == 0; }
  std::size_t size() const;
  /// 0 for every constant.
  std::size_t degree() const;
  /// In descending degree-reverse-lexicographic order, so a constant term is the last.
  const std::vector<PolynomialTerm>& terms() const;
  /// One of `terms()`, without listing the others.
  PolynomialTerm term(std::size_t position) const;
  Rational constant() const;
  Polynomial without_constant() const { return *this - Polynomial(constant()); }
  /// Ascending.
  std::vector<Variable> variables() const;
  /// The polynomials in the other variables that multiply 1, v, v^2 and so on.
  std::vector<Polynomial> coefficients_in(Variable v) const;
  /// The distinct irreducible factors. FLINT cannot be stopped, so a polynomial that is not small
  /// comes back whole.
  std::vector<Polynomial> factors() const;
  /// For a degree of at most 2.
  Quadratic quadratic() const;

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial scaled(const Polynomial& a, const Rational& factor);
  /// The largest fraction of which every coefficient is an integer multiple.
  friend Rational content(const Polynomial& a);
  Polynomial operator-() const { return scaled(*this, -1); }

  friend bool operator==(const Polynomial& a, const Polynomial& b) {
    return a.data_ == b.data_ || (a.size() == b.size() && a.terms() == b.terms());
  }
  /// Some total order, for maps.
  friend bool operator<(const Polynomial& a, const Polynomial& b) {
    return a.size() != b.size() ? a.size() < b.size() : a.terms() < b.terms();
  }

 private:
  struct Data;
  explicit Polynomial(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  template <class Operation>
  static Polynomial combined(Operation operation, const Polynomial& a, const Polynomial& b,
                             std::size_t terms);

  std::shared_ptr<const Data> data_;  // may be null for zero
};

/// The multiple with coprime integer coefficients, of which the first is positive.
Polynomial normalised(const Polynomial& a);

/// dividend = the sum of quotients[i] * divisors[i], plus a remainder in which no term is a
/// multiple of a divisor's first.
struct Division {
  std::vector<Polynomial> quotients;
  Polynomial remainder;
};
/// The divisors must not be zero.
Division divide(const Polynomial& dividend, std::span<const Polynomial> divisors);
inline Division divide(const Polynomial& dividend, const Polynomial& divisor) {
  return divide(dividend, {&divisor, 1});
}

}  // namespace quadloop
