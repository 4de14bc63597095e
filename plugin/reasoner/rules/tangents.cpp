// Lemma: (x - a)(y - b) has the sign of its factors, where a and b are the values of x and y in the
// model. These are the tangent planes of Cimatti, Griggio, Irfan, Roveri and Sebastiani's
// incremental linearisation. They refute any wrong product, but only near one point.
// Valid as a sign rule.
// Example: x >= 3 and y >= 5 give x*y >= 5*x + 3*y - 15.

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {

void tangents(const Situation& situation, Batch& batch) {
  Model& model = situation.model;
  for (const Monomial& monomial : situation.monomials()) {
    const Polynomial x = Polynomial::of(monomial[0]);
    const Polynomial y(without(monomial, {monomial[0]}), 1);
    const Rational a = model.value(monomial[0]);
    const auto b = model.value(y);
    if (batch.is_full() || !b || a.bits() + b->bits() > tuning::kTangentBits) continue;
    const int error = (*model.value(key_of(monomial)) - a * *b).sign();
    if (error == 0) continue;
    for (const int side : {1, -1})
      batch.offer(weak_sign_lemma(x - Polynomial(a), side, y - Polynomial(*b), -error * side));
  }
}

}  // namespace quadloop::plugin::rules
