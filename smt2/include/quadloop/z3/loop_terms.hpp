#pragma once

#include <z3++.h>

#include <vector>

#include "quadloop/loop.hpp"

namespace quadloop {

/// A loop as Z3 terms. `init[i]` and `next[i]` are the start and the update of `variables[i]`.
struct LoopTerms {
  std::vector<z3::expr> variables, init, next;
  /// These hold in every state too, and with them the constraints are inductive.
  std::vector<z3::expr> strengthened = {};
};

/// `variables` stand for the problem's, and then the loop's auxiliary ones, in order. They are all
/// Int or all Real.
LoopTerms loop_terms(const Loop& loop, const std::vector<z3::expr>& variables);

}  // namespace quadloop
