#include "quadloop/loop.hpp"

namespace quadloop {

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
