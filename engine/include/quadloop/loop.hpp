#pragma once

#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

struct Assignment {
  Variable variable = 0;
  AffineForm value;
  friend bool operator==(const Assignment&, const Assignment&) = default;
};

/// A value for every variable. Without parameters each is a constant.
using State = std::vector<AffineForm>;

struct Loop {
  State initial;
  /// Simultaneous, and sorted by variable. A variable that is left out keeps its value.
  std::vector<Assignment> update;
  /// Whether the update keeps the equations from every real state that satisfies them.
  bool inductive = true;
};

State state_of(const Point& point);
/// Runs the loop's body once.
void advance(const Loop& loop, State& state);

}  // namespace quadloop
