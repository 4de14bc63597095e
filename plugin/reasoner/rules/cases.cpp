// Lemma: that of `quadrics`, with more equations among the premises. An integer that two facts hold
// in a narrow window is taken at its value in the model, or if it is a quadratic, at each value.
// Valid as that lemma is. The next model tries another value, unless there are few to try at once.
// Example: (x*x + y*y) mod 4 > 2 leaves the case x*x + y*y - 4*q = 3, which has no solution.

#include <array>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {

// These have a product in them, and each value is settled without asking the linear solver.
void all_cases(const Situation& situation, Batch& batch) {
  for (const auto& [polynomial, least, most] : situation.windows()) {
    if (polynomial.degree() != 2 || batch.is_full() ||
        !situation.memory.splits.emplace(polynomial, least, most, Polynomial()).second)
      continue;
    for (Integer value = least; value <= most; value += 1) {
      const std::array equation{polynomial - Polynomial(value)};
      for (Lemma& lemma : solve_quadrics(equation, situation.leaves, situation.memory.oracle,
                                         situation.effort, tuning::kCaseShare))
        batch.offer(std::move(lemma));
    }
  }
}

void cases(const Situation& situation, Batch& batch) {
  std::vector<Window> windows = situation.windows();
  windows.resize(std::min(windows.size(), tuning::kCaseWindows));
  if (windows.empty()) return;
  const auto try_case = [&](const std::vector<Rational>& values) {
    Path path;
    for (std::size_t i = 0; i < windows.size(); ++i)
      path.facts.push_back({windows[i].polynomial - Polynomial(values[i]), kZero});
    for (const Polynomial& equation : situation.solved.elimination().residue())
      path.facts.push_back({equation, kZero});
    quadrics(situation.on(std::move(path)), batch);
  };
  std::vector<Rational> values;
  Integer count = 1;
  for (const auto& [polynomial, least, most] : windows) {
    values.push_back(situation.model.value(polynomial).value());
    count *= most - least + 1;
  }
  try_case(values);
  if (batch.is_empty() || count > tuning::kCasesAtOnce) return;
  // The linear solver may take long to come to each of the others.
  for (count -= 1; count > 0; count -= 1) {
    for (std::size_t i = 0; i < windows.size(); ++i) {
      const bool carries = values[i] == windows[i].most;
      values[i] = carries ? Rational(windows[i].least) : values[i] + 1;
      if (!carries) break;
    }
    try_case(values);
  }
}

}  // namespace quadloop::plugin::rules
