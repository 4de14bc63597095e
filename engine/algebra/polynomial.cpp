#include "quadloop/polynomial.hpp"

#include <algorithm>
#include <tuple>

#include "algebra/collect.hpp"
#include "algebra/meter.hpp"

namespace quadloop {
namespace {

void append_scaled(AffineForm& sum, const Rational& factor, const AffineForm& form) {
  if (factor.is_zero()) return;
  Meter::spend(form.terms.size());
  // Growing one term at a time would allocate three times for a typical form.
  if (sum.terms.capacity() == 0 && !form.terms.empty()) sum.terms.reserve(form.terms.size() + 3);
  for (const Term& term : form.terms)
    sum.terms.push_back({term.variable, factor * term.coefficient});
  sum.constant += factor * form.constant;
}

template <class Terms>
void scale_terms(Terms& terms, const Rational& factor) {
  if (factor.is_one()) return;
  if (factor.is_zero()) terms.clear();
  Meter::spend(terms.size());
  for (auto& term : terms) term.coefficient *= factor;
}

template <class Terms>
Rational content_with(Rational common, const Terms& terms) {
  for (const auto& term : terms) {
    if (!common.is_one() || !term.coefficient.is_integer()) common = gcd(common, term.coefficient);
  }
  return common;
}

}  // namespace

void collect(SparseVector& terms) {
  collect_by(terms, [](const Term& term) { return term.variable; });
}

void collect(Quadratic& polynomial) {
  collect_by(polynomial.products,
             [](const Product& term) { return std::uint64_t{term.first} << 32 | term.second; });
  collect(polynomial.affine.terms);
}

Rational coefficient(const SparseVector& terms, Variable variable) {
  const auto found = std::ranges::lower_bound(terms, variable, {}, &Term::variable);
  return found != terms.end() && found->variable == variable ? found->coefficient : Rational();
}

SparseVector add_scaled(const SparseVector& a, const Rational& factor, const SparseVector& b) {
  if (factor.is_zero() || b.empty()) return a;
  Meter::spend(a.size() + b.size());
  SparseVector sum;
  sum.reserve(a.size() + b.size());
  auto left = a.begin();
  for (const Term& term : b) {
    while (left != a.end() && left->variable < term.variable) sum.push_back(*left++);
    Rational value = factor * term.coefficient;
    if (left != a.end() && left->variable == term.variable) value += (left++)->coefficient;
    if (!value.is_zero()) sum.push_back({term.variable, std::move(value)});
  }
  sum.insert(sum.end(), left, a.end());
  return sum;
}

AffineForm add_scaled(const AffineForm& a, const Rational& factor, const AffineForm& b) {
  return {add_scaled(a.terms, factor, b.terms), a.constant + factor * b.constant};
}

Quadratic add_scaled(Quadratic a, const Rational& factor, const Quadratic& b) {
  for (const Product& term : b.products) {
    a.products.push_back({term.first, term.second, factor * term.coefficient});
  }
  append_scaled(a.affine, factor, b.affine);
  collect(a);
  return a;
}

SparseVector scaled(SparseVector a, const Rational& factor) {
  scale_terms(a, factor);
  return a;
}

AffineForm scaled(AffineForm a, const Rational& factor) {
  return {scaled(std::move(a.terms), factor), a.constant * factor};
}

Quadratic scaled(Quadratic a, const Rational& factor) {
  scale_terms(a.products, factor);
  return {std::move(a.products), scaled(std::move(a.affine), factor)};
}

Rational content(const SparseVector& a) { return content_with(0, a); }
Rational content(const AffineForm& a) { return content_with(abs(a.constant), a.terms); }
Rational content(const Quadratic& a) { return content_with(content(a.affine), a.products); }

Integer common_denominator(const Point& point) {
  Integer common = 1;
  for (const Rational& x : point) common = lcm(common, x.denominator());
  return common;
}

void append_product(Quadratic& sum, const Rational& factor, const AffineForm& a,
                    const AffineForm& b) {
  for (const Term& left : a.terms) {
    Meter::spend(b.terms.size());
    const Rational weight = factor * left.coefficient;
    for (const Term& right : b.terms) {
      const auto [first, second] = std::minmax(left.variable, right.variable);
      sum.products.push_back({first, second, weight * right.coefficient});
    }
    if (!b.constant.is_zero()) sum.affine.terms.push_back({left.variable, weight * b.constant});
  }
  append_scaled(sum.affine, factor * a.constant, b);
}

Rational evaluate(const AffineForm& form, const Point& point) {
  Meter::spend(form.terms.size());
  Rational value = form.constant;
  for (const Term& term : form.terms) {
    if (!point[term.variable].is_zero()) value += term.coefficient * point[term.variable];
  }
  return value;
}

Rational evaluate(const Quadratic& polynomial, const Point& point) {
  Rational value = evaluate(polynomial.affine, point);
  for (const Product& term : polynomial.products) {
    if (point[term.first].is_zero() || point[term.second].is_zero()) continue;
    value += term.coefficient * point[term.first] * point[term.second];
  }
  return value;
}

AffineForm substitute(const AffineForm& form, const std::vector<AffineForm>& images) {
  AffineForm result{{}, form.constant};
  for (const Term& term : form.terms)
    append_scaled(result, term.coefficient, images[term.variable]);
  collect(result.terms);
  return result;
}

Quadratic substitute(const Quadratic& polynomial, const std::vector<AffineForm>& images) {
  Quadratic result{{}, substitute(polynomial.affine, images)};
  const auto& products = polynomial.products;
  std::size_t collected = 0;
  // Row by row, x_i * (sum of a_ij x_j), which is cubic for dense input where term by term is
  // quartic.
  for (std::size_t next = 0; next < products.size();) {
    const Variable first = products[next].first;
    AffineForm row;
    for (; next < products.size() && products[next].first == first; ++next) {
      append_scaled(row, products[next].coefficient, images[products[next].second]);
    }
    collect(row.terms);
    append_product(result, 1, images[first], row);
    if (result.products.size() > 4 * collected + 4096) {
      collect(result);
      collected = result.products.size();
    }
  }
  collect(result);
  return result;
}

Quadratic renamed(Quadratic polynomial, const std::vector<Variable>& names) {
  for (Term& term : polynomial.affine.terms) term.variable = names[term.variable];
  for (Product& term : polynomial.products)
    std::tie(term.first, term.second) = std::minmax(names[term.first], names[term.second]);
  collect(polynomial);
  return polynomial;
}

std::vector<PolynomialTerm> terms_of(const Quadratic& polynomial) {
  std::vector<PolynomialTerm> terms;
  terms.reserve(polynomial.products.size() + polynomial.affine.terms.size() + 1);
  for (const auto& [first, second, weight] : polynomial.products)
    terms.push_back({{first, second}, weight});
  for (const auto& [v, weight] : polynomial.affine.terms) terms.push_back({{v}, weight});
  if (!polynomial.affine.constant.is_zero()) terms.push_back({{}, polynomial.affine.constant});
  return terms;
}

Rational evaluate(const std::vector<PolynomialTerm>& polynomial, const Point& point) {
  Rational sum;
  for (const auto& [monomial, weight] : polynomial) {
    Meter::spend(Meter::kLeastWork + 4 * monomial.size());
    Rational product = weight;
    for (const Variable v : monomial) product *= point[v];
    sum += product;
  }
  return sum;
}

std::vector<PolynomialTerm> renamed(std::vector<PolynomialTerm> polynomial,
                                    const std::vector<Variable>& names) {
  for (PolynomialTerm& term : polynomial) {
    for (Variable& v : term.monomial) v = names[v];
    std::ranges::sort(term.monomial);
  }
  return polynomial;
}

std::vector<AffineForm> identity_map(std::size_t variables) {
  std::vector<AffineForm> images(variables);
  for (Variable v = 0; v < variables; ++v) images[v] = AffineForm::of(v);
  return images;
}

std::vector<AffineForm> gradient(const Quadratic& polynomial, std::size_t variables) {
  std::vector<AffineForm> rows(variables);
  std::vector<std::size_t> lengths(variables);
  for (const Product& term : polynomial.products) {
    ++lengths[term.first];
    ++lengths[term.second];
  }
  for (Variable v = 0; v < variables; ++v) rows[v].terms.reserve(lengths[v]);
  // Products come in lexicographic order, which leaves every row sorted.
  for (const Product& term : polynomial.products) {
    if (term.first == term.second) {
      rows[term.first].terms.push_back({term.first, term.coefficient * 2});
    } else {
      rows[term.first].terms.push_back({term.second, term.coefficient});
      rows[term.second].terms.push_back({term.first, term.coefficient});
    }
  }
  for (const Term& term : polynomial.affine.terms) rows[term.variable].constant = term.coefficient;
  return rows;
}

}  // namespace quadloop
