#pragma once

#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

struct Assignment {
  Variable variable = 0;
  AffineForm value;
  friend bool operator==(const Assignment&, const Assignment&) = default;
};

/// A value for every variable, affine in the parameters. A parameter's value is itself.
using State = std::vector<AffineForm>;

struct Loop {
  State initial;
  /// Simultaneous, and sorted by variable. A variable that is left out keeps its value.
  std::vector<Assignment> update;
  /// Whether the update keeps the equations from every real state that satisfies them.
  bool inductive = true;
  /// The orbit is finite exactly for the parameter values at which all of these vanish. Empty if it
  /// is infinite for all values.
  std::vector<AffineForm> finite_when = {};
};

State state_of(const Point& point);
/// Runs the loop's body once.
void advance(const Loop& loop, State& state);

}  // namespace quadloop
