#include "quadloop/loop.hpp"

#include "quadloop/problem.hpp"

namespace quadloop {

std::vector<Variable> Problem::locals() const {
  std::vector<Variable> found;
  for (Variable v = 0; v < variables.size(); ++v) {
    if (!is_parameter(v)) found.push_back(v);
  }
  return found;
}

std::vector<Constraint> Problem::constraints() const {
  std::vector<Constraint> all;
  all.reserve(equations.size() + conditions.size() + higher.size());
  for (const Quadratic& equation : equations) all.push_back({terms_of(equation)});
  for (const SideCondition& condition : conditions)
    all.push_back({terms_of(condition.polynomial), condition.relation});
  all.insert(all.end(), higher.begin(), higher.end());
  return all;
}

std::vector<Assignment> Problem::given_start() const {
  std::vector<Assignment> given = parametric_start;
  for (const auto& [v, value] : start) given.push_back({v, {{}, value}});
  std::ranges::sort(given, {}, &Assignment::variable);
  return given;
}

Problem Problem::extended_for(std::span<const Loop> loops) const {
  Problem extended = *this;
  if (!loops.empty())
    std::ranges::copy(loops[0].auxiliaries, std::back_inserter(extended.variables));
  return extended;
}

std::vector<AffineForm> next_state(const Loop& loop) {
  std::vector<AffineForm> next = identity_map(loop.initial.size());
  for (const auto& [v, value] : loop.update) next.at(v) = value;
  return next;
}

State state_of(const Point& point) {
  State state(point.size());
  for (std::size_t v = 0; v < point.size(); ++v) state[v].constant = point[v];
  return state;
}

void advance(const Loop& loop, State& state) {
  std::vector<AffineForm> values;
  values.reserve(loop.update.size());
  for (const Assignment& assignment : loop.update)
    values.push_back(substitute(assignment.value, state));
  for (std::size_t i = 0; i < values.size(); ++i)
    state[loop.update[i].variable] = std::move(values[i]);
}

}  // namespace quadloop
