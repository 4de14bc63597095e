#pragma once

#include <unordered_set>

#include "plugin/reasoner/path.hpp"

namespace quadloop::plugin {

/// Values that leave nothing nonlinear to solve, and with which the slice is satisfiable. They
/// follow from nothing, and the slice is not the goal: only a Z3 that holds the goal can say sat.
struct Witness {
  std::vector<z3::expr> equalities;
  /// They solve a nonlinear equation, which Z3 might not have managed.
  bool solves_equation = false;
};

/// The symbols of the caller's formulas, in which whatever leaves the reasoner must be written.
class Vocabulary {
 public:
  explicit Vocabulary(const std::vector<z3::expr>& formulas);

  bool covers(const z3::expr& term) const;
  /// Z3 unfolds a recursive function at a number without limit, so no witness is offered then.
  bool has_recursion() const { return has_recursion_; }

 private:
  std::unordered_set<Z3_ast> symbols_;
  bool has_recursion_ = false;
};

/// From a true model.
std::optional<Witness> witness_of(const Path& path, Model& model, const Vocabulary& vocabulary);

/// A model of the formulas with the witness's values, if Z3 finds one with little work.
std::optional<z3::model> confirm(const std::vector<z3::expr>& formulas, const Witness& witness,
                                 z3::context& context);

}  // namespace quadloop::plugin
