// The independent checker. It knows nothing of how a point or a loop was found.
#pragma once

#include "quadloop/answer.hpp"
#include "quadloop/deadline.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

bool is_solution(const Problem& problem, const Point& point);

CheckAnswer judge(const Problem& problem, const Loop& loop, const Deadline& deadline);

}  // namespace quadloop
