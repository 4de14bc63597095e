// A model of the abstraction. The name of x*y has a value of its own in it, which need not be the
// product of those of x and y. A lemma is of use if it is false under these values.
#pragma once

#include "plugin/reasoner/abstraction.hpp"

namespace quadloop::plugin {

/// Z3 gave a number that is not rational, which only happens when it has gone wrong.
class UnusableModel : public LimitExceeded {
 public:
  UnusableModel() : LimitExceeded("a model has a value that is not a rational number") {}
};

class Model {
 public:
  Model(const z3::model& model, Abstraction& abstraction)
      : model_(model), abstraction_(abstraction) {}

  const z3::model& z3_model() const { return model_; }
  Abstraction& abstraction() const { return abstraction_; }

  /// The value of a term's image.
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
  Rational number(const z3::expr& image) const;

  z3::model model_;
  Abstraction& abstraction_;
  std::unordered_map<MonomialKey, Rational> values_{{0, 1}};
};

}  // namespace quadloop::plugin
