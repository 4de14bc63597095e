#pragma once

#include "polynomials/multivariate.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// A `Constraint` to compute with.
struct Fact {
  Polynomial polynomial;
  SideCondition::Relation relation = SideCondition::kZero;

  static Fact of(const Constraint& constraint) {
    return {Polynomial(constraint.polynomial), constraint.relation};
  }
  Constraint constraint() const { return {polynomial.terms(), relation}; }
  Fact negation() const { return of(negated(constraint())); }
  bool is_equation() const { return relation == SideCondition::kZero; }
  bool holds_at(const Point& point) const {
    return admits(relation, evaluate(polynomial.terms(), point).sign());
  }
  friend bool operator==(const Fact&, const Fact&) = default;
};
using Facts = std::vector<Fact>;

Facts facts_of(std::span<const Constraint> constraints);
Facts joined(Facts first, const Facts& second);
std::vector<Polynomial> equations_in(const Facts& facts);
Facts inequalities_in(Facts facts);

/// Whether there are variables, and all are parameters. Such a constraint is an assumption.
bool is_about_parameters(const std::vector<PolynomialTerm>& polynomial, const Problem& problem);

/// What a problem asks of a loop.
struct Specification {
  explicit Specification(const Problem& problem);

  Facts invariant, assumptions;
  /// For each variable itself, or the value that linear assumptions give it. Empty if there are
  /// none.
  std::vector<AffineForm> assumed_values;
};

}  // namespace quadloop
