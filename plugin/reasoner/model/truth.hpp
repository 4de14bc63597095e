#pragma once

#include "plugin/reasoner/model/model.hpp"

namespace quadloop::plugin {

bool is_connective(const z3::expr& term);

/// The truth of formulas in a model, each found once and only if it is needed. A quantifier counts
/// as true: the name beside it has its value.
class Truth {
 public:
  explicit Truth(Model& model) : model_(model) {}

  bool operator()(const z3::expr& formula);
  /// For a conjunction, disjunction or implication: the value of an argument that decides it alone.
  static bool deciding(const z3::expr& formula, unsigned argument);

 private:
  bool of_atom(const z3::expr& atom);
  std::optional<z3::expr> settle(const z3::expr& formula);

  Model& model_;
  smt2::ByTerm<bool> values_;
  smt2::ByTerm<std::vector<bool>> partial_;
};

}  // namespace quadloop::plugin
