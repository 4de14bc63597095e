// The tactic, on Z3's public API. No such API registers a tactic, so this one is an object of its
// own that composes with Z3's:
//
//   const quadloop::Tactic tactic = z3::tactic(context, "simplify") & quadloop::Tactic() &
//   z3::tactic(context, "smt"); const quadloop::TacticResult result = tactic(goal);
#pragma once

#include <z3++.h>

#include <chrono>
#include <optional>
#include <vector>

#include "quadloop/z3/loop_terms.hpp"

namespace quadloop {

struct TacticResult {
  /// The goal is satisfiable exactly when one of these is. `convert_model` on a subgoal turns its
  /// model into one of the goal.
  std::vector<z3::goal> subgoals;
  /// A loop with an infinite orbit that keeps the goal, if the goal is a system of polynomial
  /// constraints in constants of one sort, and such a loop is found within a third of the share.
  std::optional<LoopTerms> loop;

  /// sat or unsat if the subgoals are decided, and otherwise unknown.
  z3::check_result status() const;
  /// A model of the goal. Throws z3::exception unless the status is sat.
  z3::model model() const;
};

class Tactic {
 public:
  /// The engine gets about 0.6 s for each goal. That is counted in work, so load changes no result.
  explicit Tactic() : steps_(1) {}
  /// `share` bounds the engine's work for each goal, and its time too.
  explicit Tactic(std::chrono::duration<double> share) : steps_{{std::nullopt, share}} {}
  /// One of Z3's own, to be composed.
  Tactic(const z3::tactic& tactic) : steps_{{tactic, {}}} {}

  /// A goal that the engine does not decide comes back as it was, or with at most 16 lemmas.
  TacticResult operator()(const z3::goal& goal) const;

  /// Applies the second to each subgoal of the first.
  friend Tactic operator&(Tactic first, const Tactic& second);

 private:
  struct Step {
    std::optional<z3::tactic> theirs;
    std::optional<std::chrono::duration<double>> share;
  };
  std::vector<Step> steps_;
};

/// The probe: whether the goal is a single equality of degree exactly 2, however it is spelt.
bool is_quadratic_equality(const z3::goal& goal);

}  // namespace quadloop
