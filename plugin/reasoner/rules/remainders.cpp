// Step: the remainder of a leaf by a number, with its meaning. That opens a window on it, in which
// `residues` and `modular_roots` can work.
// Example: for (n*n*n - n) mod 6, it brings in n = 6*q + r with 0 <= r < 6.
#include <utility>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {
namespace {

/// A fact has been divided by its content, so its quotients show what is left of the modulus.
Integer modulus_in(const Polynomial& fact, const Integer& modulus) {
  Integer left = 1;
  for (const auto& [monomial, coefficient] : fact.terms()) {
    if (monomial.size() == 1) left = lcm(left, gcd(coefficient.numerator(), modulus));
  }
  return left.is_one() ? modulus : left;
}

}  // namespace

void remainders(const Situation& situation, Batch& batch) {
  remainders_for_roots(situation, batch);
  if (!batch.is_empty()) return;
  Integer modulus = 1;
  const auto include = [&](const Integer& divisor) {
    if (!divisor.is_zero() && lcm(modulus, divisor) <= tuning::kWidestWindow)
      modulus = lcm(modulus, divisor);
  };
  for (const Polynomial& divisor : situation.path.divisors) {
    if (divisor.degree() == 0) include(abs(divisor.constant().numerator()));
  }
  // Of a leaf that only occurs in multiples of 4, the remainder by 4 is enough for one by 16.
  std::map<Variable, Integer> needs;
  for (const Condition& fact : situation.facts()) {
    const Integer own = modulus_in(fact.polynomial, modulus);
    for (const auto& [monomial, coefficient] : fact.polynomial.terms()) {
      const Integer need = (coefficient / own).denominator();
      if (monomial.size() < 2 || need.is_one() || modulus.is_one()) continue;
      for (const Variable v : monomial) {
        Integer& known = needs.try_emplace(v, 1).first->second;
        known = gcd(lcm(known, need), modulus);
      }
    }
  }
  if (needs.size() > tuning::kResidueLeaves || modulus.is_one() ||
      std::exchange(situation.memory.has_remainders, true))
    return;
  for (const auto& [v, need] : needs) {
    if (situation.leaves.is_int(v) && !need.is_one()) batch.offer_remainder(v, need);
  }
}

}  // namespace quadloop::plugin::rules
