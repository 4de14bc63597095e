#pragma once

#include <z3++.h>

#include <vector>

#include "quadloop/loop.hpp"

namespace quadloop {

/// A loop as Z3 terms. `init[i]` and `next[i]` are the start and the update of `variables[i]`.
struct LoopTerms {
  std::vector<z3::expr> variables, init, next;
};

/// `variables` stand for the problem's, in order. They are all Int or all Real.
LoopTerms loop_terms(const Loop& loop, const std::vector<z3::expr>& variables);

}  // namespace quadloop
