// The forms' coefficients are the unknowns, with the constant last. Each state gives equations for
// them, until one adds nothing.
#include "algebra/orbit_span.hpp"

#include <climits>
#include <map>

#include "algebra/echelon.hpp"

namespace quadloop {

std::vector<AffineForm> span_equations(const Loop& loop, const Deadline& deadline) {
  const auto variables = static_cast<Variable>(loop.initial.size());
  // Short pivots keep denominators small. If the constant stays free, one form alone has it.
  Echelon conditions(deadline, [variables](const Term& term) {
    return term.variable == variables ? LONG_MAX : static_cast<long>(term.coefficient.bits());
  });
  State state = loop.initial;
  for (std::size_t rank = SIZE_MAX; std::exchange(rank, conditions.rank()) != conditions.rank();
       advance(loop, state)) {
    std::map<Variable, AffineForm> columns;
    for (Variable v = 0; v < variables; ++v) {
      if (!state[v].constant.is_zero()) columns[variables].terms.push_back({v, state[v].constant});
      for (const Term& term : state[v].terms)
        columns[term.variable].terms.push_back({v, term.coefficient});
    }
    columns[variables].terms.push_back({variables, 1});
    for (const auto& column : columns) conditions.add(column.second);
  }
  std::map<Variable, AffineForm> basis;
  const std::vector<AffineForm> general = conditions.solution(variables + 1);
  for (Variable v = 0; v <= variables; ++v) {
    for (const auto& [free, weight] : general[v].terms) {
      if (v < variables) basis[free].terms.push_back({v, weight});
      if (v == variables) basis[free].constant = weight;
    }
  }
  std::vector<AffineForm> equations;
  equations.reserve(basis.size());
  for (auto& entry : basis) equations.push_back(std::move(entry.second));
  return equations;
}

}  // namespace quadloop
