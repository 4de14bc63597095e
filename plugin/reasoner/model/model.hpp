// A model of the steps so far. The name of x*y has a value of its own in it, which need not be the
// product of those of x and y. A lemma is of use if it is false under these values.
#pragma once

#include "plugin/reasoner/solver/solver.hpp"

namespace quadloop::plugin {

/// Z3 gave a number that is not rational, which only happens when it has gone wrong.
class UnusableModel : public LimitExceeded {
 public:
  UnusableModel() : LimitExceeded("a model has a value that is not a rational number") {}
};

class Model {
 public:
  /// After the solver has said sat.
  explicit Model(Solver& solver)
      : model_(solver.model()),
        instances_(solver.instances([this](const z3::expr& term) { return evaluate(term); })),
        monomials_(&solver.monomials()) {}

  Monomials& monomials() const { return *monomials_; }
  const std::vector<z3::expr>& instances() const { return instances_; }

  z3::expr evaluate(const z3::expr& term) const;
  const Rational& value(Variable leaf);
  /// Null, or nothing, if a monomial has no name.
  const Rational* value(MonomialKey key);
  std::optional<Rational> value(const Polynomial& polynomial);

  /// Whether the monomial's name has the value of the product of its leaves.
  bool is_right(const Monomial& monomial);
  /// False also if it has a monomial without a name.
  bool satisfies(const Condition& condition);
  bool satisfies(const std::vector<std::vector<Condition>>& cases);

 private:
  Rational number(const z3::expr& term) const;

  z3::model model_;
  std::vector<z3::expr> instances_;
  Monomials* monomials_;
  std::unordered_map<MonomialKey, Rational> values_{{0, 1}};
};

}  // namespace quadloop::plugin
