// The solutions form a triangle, so substituting them in the order found removes every solved
// variable. Horner's rule for p at v = t also gives the q with p(v) - p(t) = q * (v - t), which is
// the certificate.
#include "polynomials/elimination.hpp"

#include <algorithm>
#include <numeric>

namespace quadloop {
Elimination::Elimination(std::span<const Polynomial> equations, const Cost& cost,
                         const Bounds& bounds)
    : bounds_(bounds) {
  std::vector<std::size_t> open(equations.size());
  std::iota(open.begin(), open.end(), 0);
  // A substitution may make an earlier equation solvable.
  for (std::size_t before = SIZE_MAX; open.size() < before;) {
    before = open.size();
    std::vector<std::size_t> left;
    for (const std::size_t i : open) {
      if (!solve(equations[i], i, cost)) left.push_back(i);
    }
    open = std::move(left);
  }
  for (const std::size_t i : open) {
    const Polynomial rest = normalised(reduced(equations[i]));
    if (std::ranges::find(residue_, rest) == residue_.end()) residue_.push_back(rest);
  }
}

bool Elimination::solve(const Polynomial& equation, std::size_t position, const Cost& cost) {
  const Polynomial rest = reduced(equation);
  if (rest.is_zero()) return true;
  if (rest.size() > bounds_.terms || rest.degree() > bounds_.degree) return false;
  std::vector<Variable> in_products;
  std::optional<std::pair<long, PolynomialTerm>> best;
  for (const PolynomialTerm& term : rest.terms()) {
    const Monomial& factors = term.monomial;
    if (factors.size() > 1) in_products.insert(in_products.end(), factors.begin(), factors.end());
    if (factors.size() != 1 || std::ranges::find(in_products, factors[0]) != in_products.end())
      continue;
    if (const auto price = cost(rest, term); price && (!best || *price <= best->first))
      best.emplace(*price, term);
  }
  if (!best) return false;
  const Variable v = best->second.monomial[0];
  const Rational scale = 1 / best->second.coefficient;
  Combination origin;
  origin.add(Polynomial(scale), Combination::of(position));
  origin.add(Polynomial(-scale), certificate(equation));
  position_.emplace(v, solutions_.size());
  solutions_.push_back({v, Polynomial::of(v) - scaled(rest, scale), std::move(origin)});
  return true;
}

Polynomial Elimination::reduce(Polynomial polynomial, Combination* certificate) const {
  for (;;) {
    std::size_t earliest = solutions_.size();
    for (const Variable v : polynomial.variables()) {
      if (const auto solved = position_.find(v); solved != position_.end())
        earliest = std::min(earliest, solved->second);
    }
    if (earliest == solutions_.size()) return polynomial;
    const auto& [v, value, origin] = solutions_[earliest];
    const std::vector<Polynomial> coefficients = polynomial.coefficients_in(v);
    Polynomial quotient;
    polynomial = coefficients.back();
    for (std::size_t power = coefficients.size() - 1; power-- > 0;) {
      if (certificate != nullptr)
        quotient = quotient.is_zero() ? polynomial : quotient * Polynomial::of(v) + polynomial;
      polynomial = polynomial * value + coefficients[power];
    }
    if (certificate != nullptr) certificate->add(quotient, origin);
  }
}

Combination Elimination::certificate(const Polynomial& polynomial) const {
  Combination combination;
  reduce(polynomial, &combination);
  return combination;
}

}  // namespace quadloop
