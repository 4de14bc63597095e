// The independent checker. It knows nothing of how a point or a loop was found.
#pragma once

#include "quadloop/answer.hpp"
#include "quadloop/deadline.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// The side conditions alone. Remainders need a point of integers.
bool meets_conditions(const Problem& problem, const Point& point);
bool is_solution(const Problem& problem, const Point& point);
/// Whether the equations hold on every family and orbit.
bool are_families_right(const Problem& problem, const Solutions& solutions);

/// Whether all that a loop must keep is equations of degree at most 2, for ever and for all inputs.
bool has_only_quadratics(const Problem& problem);

CheckAnswer judge(const Problem& problem, const Loop& loop, const Deadline& deadline);

/// The loop with the proof that a verifier needs, if it is valid and there is such a proof. What
/// the loop says of itself is taken as a hint.
std::optional<Loop> certified(const Problem& problem, Loop loop, const Deadline& deadline);

}  // namespace quadloop
