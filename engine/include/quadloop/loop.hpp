#pragma once

#include <optional>
#include <string>
#include <vector>

#include "quadloop/constraint.hpp"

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
  /// These hold in every state too. The problem's constraints and these together are inductive.
  std::vector<Constraint> strengthened = {};
  /// The names of variables that the loop adds after the problem's. `strengthened` defines them.
  /// All loops of an answer have the same.
  std::vector<std::string> auxiliaries = {};
  /// The loop runs while this holds; without one, for ever.
  std::optional<Constraint> guard = std::nullopt;
  /// Under the guard this polynomial is not negative, and a step lowers it by at least 1.
  std::vector<PolynomialTerm> decreases = {};
  /// If not, `inductive` is false for want of a proof, and no counterexample is known.
  bool inductive_is_decided = true;
};

/// The new value of every variable, changed or not.
std::vector<AffineForm> next_state(const Loop& loop);
State state_of(const Point& point);
/// Runs the loop's body once.
void advance(const Loop& loop, State& state);

}  // namespace quadloop
