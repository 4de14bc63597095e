// Constraints that hold together: along one path through a formula, or on a solver's trail.
#pragma once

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

}  // namespace quadloop::plugin
