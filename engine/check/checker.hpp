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

CheckAnswer judge(const Problem& problem, const Loop& loop, const Deadline& deadline);

}  // namespace quadloop
