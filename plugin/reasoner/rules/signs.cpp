// Lemma: a product as the goal writes it, or a monomial, has the sign that its factors give it.
// Valid in any ordered field, and with a factor shifted by 1, over the integers.
// Example: m >= 1 and n >= 1 give m*n >= m + n - 1.

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {

void signs(const Situation& situation, Batch& batch) {
  Solved& solved = situation.solved;
  for (const auto& [first, second] : situation.path.products)
    check_product(solved.reduced(first), solved.reduced(second), situation, batch);
  for (const Monomial& monomial : situation.monomials()) {
    if (batch.is_full() || situation.model.is_right(monomial)) continue;
    bool splits = false;
    for (const Variable v : std::set(monomial.begin(), monomial.end())) {
      const auto rest = Factor::of(Polynomial(without(monomial, {v}), 1), situation);
      if (rest)
        check_product(*Factor::of(Polynomial::of(v), situation), *rest, situation.model, batch);
      splits = splits || rest;
    }
    if (splits) continue;
    // This names the product of the other factors, for the next round.
    const Factor first = *Factor::of(Polynomial::of(monomial[0]), situation);
    offer_all_signs(first, Polynomial(without(monomial, {monomial[0]}), 1), situation.leaves,
                    batch);
  }
}

}  // namespace quadloop::plugin::rules
