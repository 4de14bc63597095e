// Valid formulas about constraints. A lemma holds whatever terms its leaves are, so it is safe
// under any polarity and leaves unsat cores right.
#pragma once

#include "plugin/reasoner/oracle.hpp"
#include "plugin/reasoner/scenario.hpp"

namespace quadloop::plugin {

/// The premises imply the conclusion.
struct Lemma {
  std::vector<const Constraint*> premises;
  z3::expr conclusion;

  z3::expr formula() const;
};

class Lemmas {
 public:
  Lemmas(ConstraintTable& table, Oracle& oracle) : table_(table), oracle_(oracle) {}

  /// A linear formula that is equivalent to the equation, given the instances of any definitions
  /// that it was read with.
  std::optional<z3::expr> linear_equivalent(const Constraint& equation);

  /// Lemmas whose premises all hold in the scenario, about what it has beyond its first `old`
  /// constraints. They live as long as this object.
  std::vector<const Lemma*> deduce(const Scenario& scenario, std::size_t old);

 private:
  using Constraints = std::vector<const Constraint*>;
  using Method = std::optional<Lemma> (Lemmas::*)(Constraints);

  const Lemma* remembered(Method method, const Constraints& constraints);
  std::optional<Lemma> by_identity(Constraints target_and_equations);
  std::optional<Lemma> by_solving(Constraints equations);
  std::optional<z3::expr> solved(const Constraints& equations);
  Lemma with_unfoldings(Constraints premises, const z3::expr& conclusion);
  void solve_around(const Constraints& equations, std::vector<const Lemma*>& lemmas);

  ConstraintTable& table_;
  Oracle& oracle_;
  std::map<std::vector<std::size_t>, std::optional<Lemma>> known_;
};

}  // namespace quadloop::plugin
