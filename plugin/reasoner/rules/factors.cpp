// Lemma: a fact that factors has the sign of its factors, and so has its part of highest degree,
// or all of it but its constant.
// Valid as a sign rule.
// Example: n*n < r*r is (r - n)(r + n) > 0, so with n >= 0 it leaves r >= n + 1 or r <= -n - 1.

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {

void factors(const Situation& situation, Batch& batch) {
  std::set<Polynomial> candidates;
  for (const auto& [polynomial, signs] : situation.facts()) {
    if (polynomial.degree() < 2) continue;
    std::vector<PolynomialTerm> top = polynomial.terms();
    std::erase_if(top, [degree = polynomial.degree()](const PolynomialTerm& term) {
      return term.monomial.size() < degree;
    });
    // Tightening has taken 1 from a strict inequality.
    for (const Polynomial& part :
         {polynomial, polynomial + Polynomial(1), polynomial.without_constant(), Polynomial(top)}) {
      if (part.size() > 1) candidates.insert(normalised(part));
    }
  }
  for (const Polynomial& whole : candidates) {
    if (batch.is_full()) return;
    for (const Polynomial& factor : situation.factors(whole)) {
      const Polynomial& rest = situation.divide(whole, factor).quotients[0];
      const auto a = Factor::of(factor, situation);
      const auto b = Factor::of(rest, situation);
      if (!a || rest.degree() == 0) continue;
      if (b && unnamed_in_product(*a, *b, situation.model, 0) == 0) {
        check_product(*a, *b, situation.model, batch);
      } else {
        // Monomials that cancel in the product have no value, so the lemmas go untested.
        offer_all_signs(*a, rest, situation.leaves, batch);
      }
    }
  }
}

}  // namespace quadloop::plugin::rules
