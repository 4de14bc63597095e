// Sparse polynomials. In those of degree at most 2, terms are sorted, distinct and non-zero;
// `collect` restores that after terms have been appended by hand.
#pragma once

#include <vector>

#include "quadloop/rational.hpp"

namespace quadloop {

/// A position in a problem's list of variables.
using Variable = std::uint32_t;
/// A value for every variable.
using Point = std::vector<Rational>;

struct Term {
  Variable variable = 0;
  Rational coefficient;
  friend bool operator==(const Term&, const Term&) = default;
};
using SparseVector = std::vector<Term>;

struct AffineForm {
  SparseVector terms;
  Rational constant;

  static AffineForm of(Variable variable) { return {{{variable, 1}}, 0}; }
  bool is_zero() const { return terms.empty() && constant.is_zero(); }
  friend bool operator==(const AffineForm&, const AffineForm&) = default;
};

/// coefficient * first * second, with first <= second.
struct Product {
  Variable first = 0;
  Variable second = 0;
  Rational coefficient;
  friend bool operator==(const Product&, const Product&) = default;
};

struct Quadratic {
  std::vector<Product> products;
  AffineForm affine;

  bool is_zero() const { return products.empty() && affine.is_zero(); }
  friend bool operator==(const Quadratic&, const Quadratic&) = default;
};

/// The factors in ascending order, with repeats: x^2*y is {x, x, y}.
using Monomial = std::vector<Variable>;

/// A polynomial of any degree is a list of these, in any order.
struct PolynomialTerm {
  Monomial monomial;
  Rational coefficient;
  friend auto operator<=>(const PolynomialTerm&, const PolynomialTerm&) = default;
};

std::vector<PolynomialTerm> terms_of(const Quadratic& polynomial);

void collect(SparseVector& terms);
void collect(Quadratic& polynomial);

Rational coefficient(const SparseVector& terms, Variable variable);

/// a + factor * b
SparseVector add_scaled(const SparseVector& a, const Rational& factor, const SparseVector& b);
AffineForm add_scaled(const AffineForm& a, const Rational& factor, const AffineForm& b);
Quadratic add_scaled(Quadratic a, const Rational& factor, const Quadratic& b);

SparseVector scaled(SparseVector a, const Rational& factor);
AffineForm scaled(AffineForm a, const Rational& factor);
Quadratic scaled(Quadratic a, const Rational& factor);

/// The largest fraction of which every coefficient is an integer multiple; 0 for no terms.
Rational content(const SparseVector& a);
Rational content(const AffineForm& a);
Rational content(const Quadratic& a);

Integer common_denominator(const Point& point);

/// The positive multiple with coprime integer coefficients.
template <class Polynomial>
Polynomial primitive(Polynomial a) {
  const Rational common = content(a);
  if (common.is_zero() || common.is_one()) return a;
  return scaled(std::move(a), 1 / common);
}

/// Appends the terms of factor * a * b without collecting them.
void append_product(Quadratic& sum, const Rational& factor, const AffineForm& a,
                    const AffineForm& b);

Rational evaluate(const AffineForm& form, const Point& point);
Rational evaluate(const Quadratic& polynomial, const Point& point);
Rational evaluate(const std::vector<PolynomialTerm>& polynomial, const Point& point);

/// Replaces every variable v by `images[v]`, all at once.
AffineForm substitute(const AffineForm& form, const std::vector<AffineForm>& images);
Quadratic substitute(const Quadratic& polynomial, const std::vector<AffineForm>& images);

/// Replaces every variable v by the variable `names[v]`.
Quadratic renamed(Quadratic polynomial, const std::vector<Variable>& names);
std::vector<PolynomialTerm> renamed(std::vector<PolynomialTerm> polynomial,
                                    const std::vector<Variable>& names);

/// The images that change nothing.
std::vector<AffineForm> identity_map(std::size_t variables);

/// The partial derivatives.
std::vector<AffineForm> gradient(const Quadratic& polynomial, std::size_t variables);

}  // namespace quadloop
