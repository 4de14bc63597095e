#pragma once

#include "algebra/search.hpp"
#include "quadloop/answer.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Up to `count` solutions that have the problem's start values, unchecked. With `all`, a finite
/// set is listed whole. Parameters count as variables.
SolveAnswer list_solutions(const Problem& problem, std::size_t count, bool all, Search& search);

}  // namespace quadloop
