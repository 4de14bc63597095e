// Lemma: if the equations that cannot be solved for a leaf hold, a monomial equals its remainder by
// their Gröbner basis, and the members of that basis are zero.
// Valid because each is a combination of the equations.
// Example: a*b = 1 and a*c = 1 give c*(a*b - 1) - b*(a*c - 1) = 0, which is b = c.

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {

void ideals(const Situation& situation, Batch& batch) {
  const std::vector<Polynomial>& equations = situation.solved.elimination().residue();
  const Ideal* ideal = equations.empty() ? nullptr : situation.solved.ideal(situation.effort);
  if (ideal == nullptr) return;
  const auto state = [&](const Polynomial& member) {
    if (!batch.is_full() && !situation.model.satisfies({member, kZero}))
      batch.offer(identity(equations, ideal->certificate(member), member));
  };
  for (const Polynomial& member : ideal->basis()) {
    if (member.degree() < 2 || situation.model.value(member)) state(member);
  }
  for (const Monomial& monomial : situation.monomials()) {
    const Polynomial written(monomial, 1);
    state(written - ideal->remainder(written));
  }
}

}  // namespace quadloop::plugin::rules
