// Lemma: a square is not negative. The squares are those of one monomial, of the sum or difference
// of two, and those found by completing the square in a fact.
// Valid in any ordered field.
// Example: (a*d - b*c)^2 >= 0 is the inequality of Cauchy and Schwarz in the plane.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {
namespace {

std::optional<Monomial> root_of(const Monomial& monomial) {
  Monomial root;
  for (std::size_t i = 0; i < monomial.size(); i += 2) {
    if (i + 1 == monomial.size() || monomial[i] != monomial[i + 1]) return std::nullopt;
    root.push_back(monomial[i]);
  }
  return root;
}

void offer_square(const Polynomial& root, const Polynomial& square, Batch& batch) {
  if (!batch.is_full()) batch.offer({{}, {{{square, kAtLeastZero}}}, BySquare{root}});
}

}  // namespace

void complete_squares(Polynomial polynomial, Model& model, Batch& batch) {
  std::vector<std::pair<Polynomial, Polynomial>> found;
  while (polynomial.degree() > 0 && found.size() < tuning::kSquareRoots) {
    const auto [monomial, coefficient] = polynomial.term(0);
    const auto root = root_of(monomial);
    if (!root || coefficient.sign() < 0) break;
    // The terms of the root, one at a time, as in the square root of a power series.
    const Polynomial first(*root, 1);
    Polynomial sum = first;
    for (const auto& [other, weight] : polynomial.terms()) {
      if (other == monomial || !divides(*root, other)) continue;
      const Monomial rest = without(other, *root);
      const Polynomial next(rest, weight / (coefficient * 2));
      // A term is a cross term only if its own square is there to pay for it.
      const Monomial paid = (next * next).terms()[0].monomial;
      if (rest.empty() || std::ranges::find(polynomial.terms(), paid, &PolynomialTerm::monomial) !=
                              polynomial.terms().end())
        sum = sum + next;
    }
    found.emplace_back(sum, sum * sum);
    polynomial = polynomial - scaled(found.back().second, coefficient);
  }
  const bool whole = polynomial.degree() == 0;
  for (const auto& [root, square] : found) {
    const auto value = model.value(square);
    if (value ? value->sign() < 0 : whole) offer_square(root, square, batch);
  }
}

void squares(const Situation& situation, Batch& batch) {
  Model& model = situation.model;
  // A fact is refuted by showing its negation to be a sum of squares.
  for (const auto& [polynomial, signs] : situation.facts()) {
    if (polynomial.degree() < 2) continue;
    complete_squares(-polynomial, model, batch);
    if (signs == kZero) complete_squares(polynomial, model, batch);
  }
  std::vector<Monomial> roots;
  for (const Monomial& monomial : situation.monomials()) {
    if (const auto root = root_of(monomial); root && roots.size() < tuning::kSquareRoots)
      roots.push_back(*root);
  }
  for (std::size_t j = 0; j < roots.size(); ++j) {
    const Rational own = *model.value(2 * key_of(roots[j]));
    const Polynomial root(roots[j], 1);
    if (own.sign() < 0) offer_square(root, root * root, batch);
    for (std::size_t i = 0; i < j; ++i) {
      const Rational* cross = model.value(key_of(roots[i]) + key_of(roots[j]));
      if (cross == nullptr || own + *model.value(2 * key_of(roots[i])) >= abs(*cross) * 2) continue;
      const Polynomial sum = root - Polynomial(roots[i], cross->sign());
      offer_square(sum, sum * sum, batch);
    }
  }
}

}  // namespace quadloop::plugin::rules
