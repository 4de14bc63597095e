#include "quadloop/constraint.hpp"

namespace quadloop {

using enum SideCondition::Relation;

bool admits(SideCondition::Relation relation, int sign) {
  if (sign == 0) return relation == kZero || relation == kNotNegative;
  return relation == kNotZero || (sign > 0 && relation != kZero);
}

Constraint negated(Constraint constraint) {
  auto& [polynomial, relation] = constraint;
  if (relation == kZero || relation == kNotZero) {
    relation = relation == kZero ? kNotZero : kZero;
    return constraint;
  }
  for (PolynomialTerm& term : polynomial) term.coefficient = -term.coefficient;
  relation = relation == kPositive ? kNotNegative : kPositive;
  return constraint;
}

Constraint primitive(Constraint constraint) {
  Rational common;
  for (const PolynomialTerm& term : constraint.polynomial) common = gcd(common, term.coefficient);
  if (common.is_zero()) return constraint;
  for (PolynomialTerm& term : constraint.polynomial) term.coefficient = term.coefficient / common;
  return constraint;
}

}  // namespace quadloop
