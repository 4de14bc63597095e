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
