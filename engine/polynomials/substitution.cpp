#include "polynomials/substitution.hpp"

#include <algorithm>

#include "quadloop/limits.hpp"

namespace quadloop {
namespace {

/// The terms grouped by their factors that are `chosen`.
template <class Chosen>
std::map<Monomial, Polynomial> grouped(const Polynomial& polynomial, Chosen chosen) {
  std::map<Monomial, std::vector<PolynomialTerm>> groups;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Monomial key;
    Monomial rest;
    for (const Variable v : monomial) (chosen(v) ? key : rest).push_back(v);
    groups[std::move(key)].push_back({std::move(rest), coefficient});
  }
  std::map<Monomial, Polynomial> result;
  for (const auto& [key, terms] : groups) result.emplace(key, terms);
  return result;
}

}  // namespace

Substitution::Substitution(std::vector<Polynomial> images) : powers_(images.size()) {
  for (Variable v = 0; v < images.size(); ++v) {
    if (images[v].size() != 1 || images[v].term(0) != PolynomialTerm{{v}, 1})
      powers_[v].push_back(std::move(images[v]));
  }
}

const Polynomial& Substitution::power(Variable v, std::size_t exponent) const {
  std::vector<Polynomial>& known = powers_[v];
  while (known.size() < exponent) known.push_back(known.back() * known.front());
  return known[exponent - 1];
}

Polynomial Substitution::operator()(const Polynomial& polynomial) const {
  const auto changes = [&](Variable v) { return v < powers_.size() && !powers_[v].empty(); };
  std::vector<PolynomialTerm> sum;
  for (auto& [monomial, product] : grouped(polynomial, changes)) {
    for (auto factor = monomial.begin(); factor != monomial.end();) {
      const auto end = std::upper_bound(factor, monomial.end(), *factor);
      product = product * power(*factor, static_cast<std::size_t>(end - factor));
      factor = end;
    }
    sum.insert(sum.end(), product.terms().begin(), product.terms().end());
    // Like terms are collected now and then, so that the list stays within the limit on terms.
    if (sum.size() > 2 * limits::kPolynomialTerms) sum = std::vector(Polynomial(sum).terms());
  }
  return Polynomial(sum);
}

Polynomial substitute(const Polynomial& polynomial, Variable v, const Polynomial& value) {
  const auto has_it = [v](const PolynomialTerm& term) {
    return std::ranges::binary_search(term.monomial, v);
  };
  if (std::ranges::none_of(polynomial.terms(), has_it)) return polynomial;
  if (value.degree() == 0) {
    const Rational number = value.constant();
    std::vector<PolynomialTerm> terms;
    for (const PolynomialTerm& term : polynomial.terms()) {
      if (number.is_zero() && has_it(term)) continue;
      PolynomialTerm& copy = terms.emplace_back(term);
      for (std::size_t k = std::erase(copy.monomial, v); k > 0; --k) copy.coefficient *= number;
    }
    return Polynomial(terms);
  }
  const std::vector<Polynomial> coefficients = polynomial.coefficients_in(v);
  Polynomial sum;
  for (std::size_t k = coefficients.size(); k-- > 0;) sum = sum * value + coefficients[k];
  return sum;
}

std::map<Monomial, Polynomial> coefficients_by(const Polynomial& polynomial,
                                               std::span<const Variable> variables) {
  return grouped(polynomial, [&](Variable v) { return std::ranges::binary_search(variables, v); });
}

Elimination definitions_in(std::span<const Polynomial> equations, std::span<const Variable> kept) {
  constexpr std::size_t kMostTerms = 500;
  const auto cost = [&](const Polynomial&, const PolynomialTerm& term) -> std::optional<long> {
    if (std::ranges::binary_search(kept, term.monomial[0])) return std::nullopt;
    return static_cast<long>(term.coefficient.bits());
  };
  return {equations, cost, {kMostTerms, limits::kPolynomialDegree}};
}

}  // namespace quadloop
