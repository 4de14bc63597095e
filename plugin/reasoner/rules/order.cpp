// Lemma: multiplying by m keeps the order of two things that it multiplies, or of one and the
// negation of the other, and by at least m where they are different integers.
// Valid as the sign rule for m*(k - l) and m*(k + l).
// Example: i*n + j = k*n + l with j and l in [0, n) forces i = k, as i > k gives i*n >= k*n + n.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {
namespace {

struct Multiplied {
  Polynomial polynomial;
  Rational value, product;
};

std::vector<Multiplied> multiplied_by(const Factor& m, const std::vector<Monomial>& monomials,
                                      const Situation& situation) {
  std::vector<Multiplied> all;
  const auto add = [&](const Polynomial& polynomial) {
    if (polynomial.degree() == 0 || all.size() == tuning::kTermsOrdered) return;
    const Polynomial k = normalised(polynomial);
    if (std::ranges::find(all, k, &Multiplied::polynomial) != all.end()) return;
    const auto value = situation.model.value(k);
    const auto product = value ? situation.model.value(k * m.polynomial) : std::nullopt;
    if (product) all.push_back({k, *value, *product});
  };
  for (const auto& [first, second] : situation.path.products) {
    const Polynomial& a = situation.solved.reduced(first);
    const Polynomial& b = situation.solved.reduced(second);
    if (a == m.polynomial) add(b);
    if (b == m.polynomial) add(a);
  }
  const Monomial& first = m.polynomial.terms()[0].monomial;
  for (const Monomial& monomial : monomials) {
    if (divides(first, monomial)) add(Polynomial(without(monomial, first), 1));
  }
  for (const Condition& fact : situation.facts())
    add(situation.divide(fact.polynomial, m.polynomial).quotients[0]);
  return all;
}

}  // namespace

void order(const Situation& situation, Batch& batch) {
  const std::vector<Monomial> monomials = situation.monomials();
  for (const Polynomial& multiplier : situation.multipliers()) {
    const auto m = batch.is_full() ? std::nullopt : Factor::of(multiplier, situation);
    if (!m) continue;
    const std::vector<Multiplied> all = multiplied_by(*m, monomials, situation);
    for (std::size_t j = 0; j < all.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        for (const int sign : {-1, 1}) {
          // Only a product that is too near to zero, or beyond it, can break a lemma.
          const Rational k = all[j].value + all[i].value * sign;
          const Rational product = all[j].product + all[i].product * sign;
          const int expected = m->value.sign() * k.sign();
          Meter::spend(48);
          if (batch.is_full() || product == m->value * k ||
              (expected != 0 && product * expected >= abs(m->value) + abs(k)))
            continue;
          if (const auto sum =
                  Factor::of(all[j].polynomial + scaled(all[i].polynomial, sign), situation))
            check_product(*m, *sum, situation.model, batch);
        }
      }
    }
  }
}

}  // namespace quadloop::plugin::rules
