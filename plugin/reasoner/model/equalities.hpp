// What Z3 knows of a model by congruence, and no comparison on the path says. Each condition here
// is true in the model, which is all that the premise of a lemma needs to be.
#pragma once

#include <set>

#include "plugin/reasoner/model/model.hpp"

namespace quadloop::plugin {

/// The applications that a walk has met: of functions, selectors, `select`, and what builds
/// datatypes and arrays.
class Applications {
 public:
  explicit Applications(Model& model) : model_(model), leaves_(model.monomials().leaves()) {}

  void meet(const z3::expr& term);
  /// f(a) = f(b) for numbers, where the model has a = b.
  std::vector<Condition> equalities();
  /// a != b, where f(a) and f(b) differ in the model, and a and b are numbers that `wanted`
  /// accepts.
  std::vector<Condition> differences(const std::function<bool(const Polynomial&)>& wanted);

 private:
  void add(const z3::expr& application, const z3::expr& value);
  const z3::expr& value_of(const z3::expr& term);
  bool agree(const z3::expr& a, const z3::expr& b, unsigned argument);

  struct Read {
    z3::expr application;
    /// What it is known to equal: itself, or what was stored or given to a constructor.
    z3::expr value;
  };
  Model& model_;
  Leaves& leaves_;
  std::map<unsigned, std::vector<Read>> reads_;  // by function
  smt2::ByTerm<z3::expr> values_;
};

/// The same facts, with one leaf or number for all leaves that are equal. A leaf that is multiplied
/// is kept, with its equation. A verifier's wrappers make long chains of equal leaves.
std::vector<Condition> with_equal_leaves_merged(const std::vector<Condition>& facts,
                                                const std::set<Variable>& multiplied,
                                                const Leaves& leaves);

}  // namespace quadloop::plugin
