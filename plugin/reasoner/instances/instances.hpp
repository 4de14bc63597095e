#pragma once

#include "plugin/reasoner/instances/quantifiers.hpp"

namespace quadloop::plugin {

/// The instances that Z3 has made, from round to round.
class Instances {
 public:
  using Evaluate = std::function<z3::expr(const z3::expr&)>;

  explicit Instances(const Quantifiers& quantifiers) : quantifiers_(quantifiers) {}

  /// Takes note of how a formula spells its terms, and of how many instances have led to it.
  void learn_terms_of(const z3::expr& formula, unsigned generation = 0);
  /// Those whose marks are on the trail, nearest to the goal first.
  std::vector<z3::expr> on(const z3::expr_vector& trail, const Evaluate& evaluate);

 private:
  class Values;
  std::vector<z3::expr> applications_like(const z3::expr& trigger, const Binding& binding,
                                          Values& values) const;
  std::vector<std::pair<Binding, unsigned>> spellings_of(const Binding& binding,
                                                         const std::vector<z3::expr>& triggers,
                                                         Values& values) const;

  const Quantifiers& quantifiers_;
  smt2::ByTerm<std::pair<unsigned, z3::expr>> by_mark_;  // with its generation
  smt2::ByTerm<unsigned> generations_;
  std::map<unsigned, std::vector<z3::expr>> applications_;  // by function, oldest first
};

}  // namespace quadloop::plugin
