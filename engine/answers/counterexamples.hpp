#pragma once

#include "algebra/search.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Whether a state was found that meets the constraints and the guard, and whose successor breaks a
/// constraint. That proves the loop not to be inductive.
bool has_counterexample_to_induction(const Problem& problem, const Loop& loop, Search& search);

}  // namespace quadloop
