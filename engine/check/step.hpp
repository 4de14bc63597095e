#pragma once

#include "check/implication.hpp"

namespace quadloop {

/// Whether all its numbers are integers. Otherwise its states need not be, whatever the domain.
bool is_integral(const Loop& loop);

/// Proofs about one loop's start and step, under assumptions about its parameters. Every true
/// is a proof, and no false proves anything.
class Step {
 public:
  Step(const Loop& loop, Facts assumptions, Domain domain, Search& search);

  const Loop& loop() const { return loop_; }
  /// The polynomial's value after a step.
  Polynomial after(const Polynomial& polynomial) const { return next_(polynomial); }

  bool holds_at_start(const Fact& fact);
  /// Whether the goal holds in a state that meets the facts.
  bool implies(const Facts& facts, const Fact& goal);
  /// The same, where the guard holds too.
  bool implies_in_body(const Facts& facts, const Fact& goal);
  /// Whether the goal, one of the facts, holds after a step, if all the equations among them do.
  bool keeps(const Facts& facts, const Fact& goal);
  bool is_inductive(const Facts& facts);
  /// Whether the measure is not negative in the body, and falls there by at least 1.
  bool lowers(const Facts& facts, const Polynomial& measure);

 private:
  const Loop& loop_;
  Facts assumptions_;
  Domain domain_;
  Search& search_;
  Substitution start_, next_;
  std::map<std::vector<Polynomial>, Consequences> consequences_;
};

}  // namespace quadloop
