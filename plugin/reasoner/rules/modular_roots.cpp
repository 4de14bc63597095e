// Lemma: if an equation is quadratic in one leaf u modulo a constant m, and 0 <= u - m*q < m, then
// u - m*q is one of the roots modulo m.
// Valid over the integers, since u and u - m*q are congruent. The roots come from the factors of m.
// Example: x*x = 65537*k + 1 gives x mod 65537 = 1 or 65536.

#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "primes/quadratic_roots.hpp"

namespace quadloop::plugin::rules {
namespace {

struct Congruence {
  Variable leaf;
  Integer modulus;
  std::array<Integer, 3> coefficients;
};

/// Modulo the greatest common divisor of the terms that are not powers of the leaf.
std::optional<Congruence> congruence_of(const Polynomial& equation, Variable leaf,
                                        const Leaves& leaves) {
  Congruence congruence{leaf, 0, {}};
  bool has_quotient = false;  // without one, this is some other equation with a large coefficient
  if (!leaves.is_integer(equation)) return std::nullopt;
  for (const auto& [monomial, coefficient] : equation.terms()) {
    if (monomial.size() <= 2 && std::ranges::count(monomial, leaf) == std::ssize(monomial)) {
      congruence.coefficients[monomial.size()] = coefficient.numerator();
    } else {
      has_quotient = has_quotient || monomial.size() == 1;
      congruence.modulus = gcd(congruence.modulus, coefficient.numerator());
    }
  }
  if (!has_quotient || congruence.modulus <= 2 ||
      divides(congruence.modulus, congruence.coefficients[2]))
    return std::nullopt;
  return congruence;
}

template <class Visit>
void for_each_congruence(const Situation& situation, Visit visit) {
  for (const Polynomial& equation : situation.solved.elimination().residue()) {
    for (const Variable leaf : equation.variables()) {
      if (const auto congruence = congruence_of(equation, leaf, situation.leaves))
        visit(equation, *congruence);
    }
  }
}

std::optional<std::vector<Integer>> roots_of(const Congruence& congruence, Effort& effort) {
  std::vector<Integer> roots;
  const bool is_whole = effort.within(tuning::kRootsShare, [&] {
    Search search(effort.deadline(), 0);
    for (auto [root, step] :
         quadratic_roots(congruence.coefficients, factor(congruence.modulus, search),
                         tuning::kModularRoots, search)) {
      for (; root < congruence.modulus; root += step) {
        if (roots.size() == tuning::kModularRoots) throw LimitExceeded("there are too many roots");
        roots.push_back(root);
      }
    }
  });
  return is_whole ? std::optional(roots) : std::nullopt;
}

}  // namespace

void modular_roots(const Situation& situation, Batch& batch) {
  for_each_congruence(situation, [&](const Polynomial& equation, const Congruence& congruence) {
    const Polynomial u = Polynomial::of(congruence.leaf);
    const Polynomial m(congruence.modulus);
    // Any fact that is u modulo m will do, so long as the model has it below m.
    for (const Condition& fact : situation.facts()) {
      const Polynomial rest = fact.polynomial.without_constant();
      const Polynomial multiple = scaled(rest - u, Rational(1, congruence.modulus));
      const std::vector<Condition> premises{
          {equation, kZero}, {rest, kAtLeastZero}, {m - rest, kPositive}};
      if (batch.is_full() || !situation.leaves.is_integer(multiple) ||
          !situation.model.satisfies(std::vector<std::vector<Condition>>{premises}) ||
          !situation.memory.congruences.insert({equation, rest}).second)
        continue;
      const auto roots = roots_of(congruence, situation.effort);
      if (!roots) return;
      Lemma lemma{premises, {}, ByNumberTheory()};
      for (const Integer& root : *roots) lemma.cases.push_back({{rest - Polynomial(root), kZero}});
      batch.offer(std::move(lemma));
    }
  });
}

void remainders_for_roots(const Situation& situation, Batch& batch) {
  for_each_congruence(situation, [&](const Polynomial&, const Congruence& congruence) {
    if (congruence.modulus > tuning::kWidestWindow)
      batch.offer_remainder(congruence.leaf, congruence.modulus);
  });
}

}  // namespace quadloop::plugin::rules
