// Comparisons of a polynomial with zero.
#pragma once

#include <string>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// An inequality, or an equation with remainders. In a problem of n variables, the variable n + i
/// stands for its i-th remainder, here and in later remainders.
struct SideCondition {
  enum Relation { kZero, kNotZero, kNotNegative, kPositive };

  Quadratic polynomial;
  Relation relation = kNotNegative;
  /// For messages, as in "the inequality 'x > 0'".
  std::string description = {};
};

/// An equation or inequality of any degree.
struct Constraint {
  std::vector<PolynomialTerm> polynomial;
  SideCondition::Relation relation = SideCondition::kZero;
  friend bool operator==(const Constraint&, const Constraint&) = default;
};

/// Whether a polynomial with this sign stands in the relation.
bool admits(SideCondition::Relation relation, int sign);
/// Holds exactly where the constraint does not.
Constraint negated(Constraint constraint);
/// The same constraint with coprime integer coefficients.
Constraint primitive(Constraint constraint);

}  // namespace quadloop
