// Lemma: for each value c in a window on x - d*q, or on x alone: if x = d*q + c, then a fact holds,
// and a monomial equals what it becomes with x so replaced. Z3 then tries the cases, and knows what
// is a multiple of d. Valid as an identity. Example: n = 6*q + 2 gives n*n*n - n = 6*(36*q*q*q +
// 36*q*q + 11*q + 1), and so for each remainder.

#include <algorithm>
#include <array>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {
namespace {

/// The leaf x of a window on x or on x - d*q, with a coefficient of 1 or -1.
std::optional<PolynomialTerm> split_leaf(const Polynomial& polynomial) {
  const auto is_unit = [](const PolynomialTerm& term) { return abs(term.coefficient).is_one(); };
  const auto& terms = polynomial.terms();
  if (polynomial.degree() != 1 || terms.size() > 2 || std::ranges::count_if(terms, is_unit) != 1)
    return std::nullopt;
  return *std::ranges::find_if(terms, is_unit);
}

}  // namespace

void residues(const Situation& situation, Batch& batch) {
  // A fact is restated whole, since Z3 sees at once that 6*k lies not between 1 and 5 if it is
  // told so in these words, and may never see it otherwise.
  std::vector<std::pair<Polynomial, std::optional<Signs>>> targets;
  for (const auto& [polynomial, signs] : situation.facts()) {
    if (polynomial.degree() > 1) targets.emplace_back(polynomial, signs);
  }
  for (const Monomial& monomial : situation.monomials())
    targets.emplace_back(Polynomial(monomial, 1), std::nullopt);
  for (const auto& [polynomial, least, most] : situation.windows()) {
    const auto leaf = split_leaf(polynomial);
    if (!leaf) continue;
    const auto only_leaf = [&](const Polynomial&, const PolynomialTerm& term) {
      return term.monomial == leaf->monomial ? std::optional(0L) : std::nullopt;
    };
    for (const auto& [target, signs] : targets) {
      if (batch.is_full() || !std::ranges::binary_search(target.variables(), leaf->monomial[0]) ||
          !situation.memory.splits.emplace(polynomial, least, most, target).second)
        continue;
      for (Integer value = least; value <= most; value += 1) {
        const std::array equation{polynomial - Polynomial(value)};
        const Elimination solved(equation, only_leaf);
        const Polynomial reduced = solved.reduced(target);
        Combination combination = solved.certificate(target);
        batch.offer(signs ? Lemma{{{equation[0], kZero}, {target, *signs}},
                                  {{{reduced, *signs}}},
                                  ByIdentity{{-combination.cofactors[0], Polynomial(1)}}}
                          : identity(equation, combination, target - reduced));
      }
    }
  }
}

}  // namespace quadloop::plugin::rules
