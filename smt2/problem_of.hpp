#pragma once

#include <z3++.h>

#include "quadloop/deadline.hpp"
#include "quadloop/problem.hpp"

namespace quadloop::smt2 {

/// The conjunction of the formulas as equations in the given constants, which must all be Int or
/// all be Real. Throws LimitExceeded.
Problem problem_of(const std::vector<z3::expr>& formulas, const std::vector<z3::expr>& constants,
                   const Deadline& deadline);

}  // namespace quadloop::smt2
