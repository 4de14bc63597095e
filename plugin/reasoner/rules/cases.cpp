// Lemma: that of `quadrics`, with more equations among the premises. An integer that two facts hold
// in a narrow window is taken at its value in the model, or if it is a quadratic, at each value.
// Valid as that lemma is. The next model tries another value, until all are refuted.
// Example: (x*x + y*y) mod 4 > 2 leaves the case x*x + y*y - 4*q = 3, which has no solution.

#include <array>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {

// These have a product in them, and each value is settled without asking the linear solver.
void all_cases(const Situation& situation, LemmaBatch& batch) {
  constexpr Work kShare = 1000;
  for (const auto& [polynomial, least, most] : situation.windows()) {
    if (polynomial.degree() != 2 || batch.is_full() ||
        !situation.memory.splits.emplace(polynomial, least, most, Polynomial()).second)
      continue;
    for (Integer value = least; value <= most; value += 1) {
      const std::array equation{polynomial - Polynomial(value)};
      for (Lemma& lemma : solve_quadrics(equation, situation.leaves, situation.memory.oracle,
                                         situation.effort, kShare))
        batch.offer(std::move(lemma));
    }
  }
}

void cases(const Situation& situation, LemmaBatch& batch) {
  constexpr std::size_t kMostWindows = 6;
  Path path;
  for (const Window& window : situation.windows()) {
    const Polynomial value(situation.model.value(window.polynomial).value());
    if (path.facts.size() < kMostWindows) path.facts.push_back({window.polynomial - value, kZero});
  }
  if (path.facts.empty()) return;
  for (const Polynomial& equation : situation.solved.elimination().residue())
    path.facts.push_back({equation, kZero});
  quadrics({std::move(path), situation.model, situation.memory, situation.effort}, batch);
}

}  // namespace quadloop::plugin::rules
