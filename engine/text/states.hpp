// What the writers of loops share.
#pragma once

#include <algorithm>

#include "quadloop/problem.hpp"

namespace quadloop {

/// As much of the problem as it takes to print these loops. Its constraints may be long to copy.
inline Problem names_for(const Problem& problem, std::span<const Loop> loops) {
  return Problem{problem.variables, {}, problem.domain, problem.parameters, {}, {}}.extended_for(
      loops);
}

/// Calls `visit` with the number and the value of each of the first states, while it returns true.
/// A guard ends the list only where it fails whatever the parameters are.
template <class Visit>
void visit_states(const Loop& loop, std::size_t count, Visit visit) {
  const auto has_stopped = [&](const State& state) {
    Point values;
    for (const AffineForm& value : state) values.push_back(value.constant);
    const auto is_number = [&](const PolynomialTerm& term) {
      return std::ranges::all_of(term.monomial, [&](Variable v) { return state[v].terms.empty(); });
    };
    return std::ranges::all_of(loop.guard->polynomial, is_number) &&
           !admits(loop.guard->relation, evaluate(loop.guard->polynomial, values).sign());
  };
  if (count == 0) return;
  State state = loop.initial;
  for (std::size_t step = 0;
       visit(step, state) && ++step < count && !(loop.guard && has_stopped(state));)
    advance(loop, state);
}

}  // namespace quadloop
