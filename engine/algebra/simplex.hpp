#pragma once

#include "quadloop/deadline.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

/// Whether numbers that are not negative make every form zero, and the sum of those at the
/// `counted` places positive.
bool has_positive_solution(std::vector<SparseVector> forms, const std::vector<bool>& counted,
                           const Deadline& deadline);

}  // namespace quadloop
