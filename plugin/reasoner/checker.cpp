// Every lemma passes through here before Z3 sees it. The checker knows nothing of the rules, and
// multiplies out by itself, term by term. All that it accepts is true of the real numbers.
#include "plugin/reasoner/checker.hpp"

#include <algorithm>

#include "algebra/meter.hpp"

namespace quadloop::plugin {
namespace {

using Products = std::vector<std::pair<Polynomial, Polynomial>>;

bool is_sum_of(const Polynomial& total, const Products& products) {
  std::map<Monomial, Rational> rest;
  for (const auto& [monomial, coefficient] : total.terms()) rest[monomial] += coefficient;
  for (const auto& [left, right] : products) {
    Meter::spend(64 * left.size() * right.size());
    for (const PolynomialTerm& a : left.terms()) {
      for (const PolynomialTerm& b : right.terms()) {
        Monomial product;
        std::ranges::merge(a.monomial, b.monomial, std::back_inserter(product));
        rest[product] -= a.coefficient * b.coefficient;
      }
    }
  }
  return std::ranges::all_of(rest, [](const auto& term) { return term.second.is_zero(); });
}

bool follows_by_signs(const Condition& a, const Condition& b, const Condition& product) {
  for (const int first : {-1, 0, 1}) {
    for (const int second : {-1, 0, 1}) {
      if (allows(a.signs, first) && allows(b.signs, second) &&
          !allows(product.signs, first * second))
        return false;
    }
  }
  return is_sum_of(product.polynomial, {{a.polynomial, b.polynomial}});
}

bool follows_by_identity(const std::vector<Condition>& premises, const ByIdentity& proof,
                         const Condition& sum) {
  if (premises.size() != proof.cofactors.size()) return false;
  Signs possible = kZero;
  Products products;
  for (std::size_t i = 0; i < premises.size(); ++i) {
    if (possible != kZero) return false;
    possible = premises[i].signs;
    if (possible != kZero && proof.cofactors[i] != Polynomial(1)) return false;
    products.emplace_back(premises[i].polynomial, proof.cofactors[i]);
  }
  return (possible & ~sum.signs) == 0 && is_sum_of(sum.polynomial, products);
}

}  // namespace

bool is_proved(const Lemma& lemma) {
  const auto& [premises, cases, proof] = lemma;
  if (std::holds_alternative<ByNumberTheory>(proof)) return true;
  if (cases.size() != 1 || cases[0].size() != 1) return false;
  const Condition& conclusion = cases[0][0];
  if (const auto* square = std::get_if<BySquare>(&proof)) {
    return allows(conclusion.signs, 0) && allows(conclusion.signs, 1) &&
           is_sum_of(conclusion.polynomial, {{square->root, square->root}});
  }
  if (const auto* sum = std::get_if<ByIdentity>(&proof))
    return follows_by_identity(premises, *sum, conclusion);
  return premises.size() == 2 && follows_by_signs(premises[0], premises[1], conclusion);
}

}  // namespace quadloop::plugin
