// Constraints that hold together: along one path through a formula, or on a solver's trail.
#pragma once

#include <functional>
#include <unordered_map>

#include "plugin/reasoner/constraints.hpp"

namespace quadloop::plugin {

class Scenario {
 public:
  explicit Scenario(ConstraintTable& table) : table_(table) {}

  void assume(const Constraint& constraint);
  /// Forgets all but the first constraints.
  void truncate(std::size_t size);
  const std::vector<const Constraint*>& constraints() const { return constraints_; }
  bool has_nonlinear() const { return nonlinear_ > 0; }

  /// What a chain of equations links to the seed, nearest first and limited in number.
  struct Neighbourhood {
    std::vector<const Constraint*> equations, others;
  };
  Neighbourhood around(const Constraint& seed) const;

 private:
  void push(const Constraint& constraint);

  ConstraintTable& table_;
  std::vector<const Constraint*> constraints_;
  std::unordered_map<Variable, std::vector<const Constraint*>> by_leaf_;
  std::size_t nonlinear_ = 0;
};

/// Follows the paths through the formulas' Boolean structure. At each step it calls `visit` with
/// the number of constraints that were there before, until that returns false. A shared sub-formula
/// is followed only a few times, so the work is linear.
void for_each_scenario(const std::vector<z3::expr>& formulas, ConstraintTable& table,
                       const std::function<bool(const Scenario&, std::size_t)>& visit);

}  // namespace quadloop::plugin
