// Polynomials of any degree with rational coefficients, on FLINT. A value is immutable and cheap to
// copy, but its copies must stay on one thread. Every operation is counted by the `Meter`, and
// throws LimitExceeded rather than pass the limits on degree, variables and terms.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

bool divides(const Monomial& divisor, const Monomial& multiple);
Monomial common_multiple(const Monomial& a, const Monomial& b);
/// The factors of `a` that `b` does not have.
Monomial without(const Monomial& a, const Monomial& b);

class Polynomial {
 public:
  Polynomial() = default;
  explicit Polynomial(const Rational& constant) : Polynomial(Monomial(), constant) {}
  explicit Polynomial(const Monomial& monomial, const Rational& coefficient);
  explicit Polynomial(std::span<const PolynomialTerm> terms);
  explicit Polynomial(const Quadratic& quadratic);
  explicit Polynomial(const AffineForm& form) : Polynomial(Quadratic{{}, form}) {}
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
  /// The terms of the highest degree.
  Polynomial highest_part() const;
  /// Ascending.
  std::vector<Variable> variables() const;
  /// The polynomials in the other variables that multiply 1, v, v^2 and so on.
  std::vector<Polynomial> coefficients_in(Variable v) const;
  Polynomial derivative(Variable v) const;

  /// FLINT cannot be stopped, so it factors nothing larger than this.
  struct Size {
    std::size_t terms, degree, variables, bits;
  };
  /// Up to here it takes a fraction of a second.
  static constexpr Size kLarge{1500, 24, 24, 512};
  /// The distinct irreducible factors, or nothing for a polynomial that is too large.
  std::optional<std::vector<Polynomial>> factors_within(const Size& most) const;
  /// The same in microseconds: a polynomial that is not small comes back whole.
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
  /// The product with one term, whose variables `ring_of` has room for.
  Polynomial times(const PolynomialTerm& factor, const Polynomial& ring_of) const;
  static Polynomial sum(const Polynomial& a, const Polynomial& b, bool subtracts);
  template <class Operation>
  static Polynomial combined(Operation operation, const Polynomial& a, const Polynomial& b,
                             std::size_t terms, std::size_t work);

  std::shared_ptr<const Data> data_;  // may be null for zero
};

/// The first monomial of a polynomial other than zero.
inline const Monomial& first_of(const Polynomial& a) { return a.terms()[0].monomial; }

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
/// The remainder alone.
Polynomial remainder(Polynomial dividend, std::span<const Polynomial> divisors);

}  // namespace quadloop
