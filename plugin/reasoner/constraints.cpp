#include "plugin/reasoner/constraints.hpp"

#include <algorithm>

namespace quadloop::plugin {
namespace {

using smt2::Relation;

void sort_distinct(std::vector<Variable>& variables) {
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
}

/// Over the integers every bound has one tightest form p <= 0, so that opposite bounds match.
void tighten(Constraint& bound) {
  const Rational constant = std::exchange(bound.polynomial.affine.constant, 0) +
                            (bound.relation == Relation::kLess ? 1 : 0);
  const Rational step = content(bound.polynomial);
  bound.polynomial = primitive(std::move(bound.polynomial));
  bound.polynomial.affine.constant = -floor_quotient(-constant.numerator(), step.numerator());
  bound.relation = Relation::kAtMost;
}

}  // namespace

std::vector<Variable> variables_of(std::span<const Quadratic> polynomials) {
  std::vector<Variable> variables;
  for (const Quadratic& polynomial : polynomials) {
    for (const Term& term : polynomial.affine.terms) variables.push_back(term.variable);
    for (const Product& term : polynomial.products)
      variables.insert(variables.end(), {term.first, term.second});
  }
  sort_distinct(variables);
  return variables;
}

Quadratic LocalSystem::localised(Quadratic polynomial) const {
  const auto localise = [&](Variable& v) {
    v = static_cast<Variable>(std::ranges::lower_bound(leaves, v) - leaves.begin());
  };
  for (Term& term : polynomial.affine.terms) localise(term.variable);
  for (Product& term : polynomial.products) {
    localise(term.first);
    localise(term.second);
  }
  return polynomial;
}

std::vector<z3::expr> ConstraintTable::terms_of(std::span<const Variable> leaves) const {
  std::vector<z3::expr> terms;
  for (const Variable v : leaves) terms.push_back(leaf(v));
  return terms;
}

void ConstraintTable::learn_definitions(const std::vector<z3::expr>& formulas) {
  for (const smt2::Literal& literal : smt2::conjuncts(formulas)) {
    if (auto definition = literal.positive ? smt2::Definition::of(literal.atom) : std::nullopt)
      recogniser_.define(*definition);
  }
}

std::vector<z3::expr> ConstraintTable::unfoldings(const Constraint& constraint) {
  std::vector<z3::expr> instances;
  for (const smt2::Literal& literal : constraint.literals) {
    for (const z3::expr& instance : recogniser_.unfoldings(literal.atom))
      instances.push_back(instance);
  }
  return instances;
}

std::optional<Rational> ConstraintTable::constant(const z3::expr& term) {
  try {
    return recogniser_.constant(term);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

bool ConstraintTable::is_nonlinear(const z3::expr& term) {
  try {
    return recogniser_.degree_bound(term) > 1;
  } catch (const LimitExceeded&) {
    return false;
  }
}

bool ConstraintTable::is_nonlinear_comparison(const z3::expr& atom) {
  const auto comparison = smt2::comparison_of({atom, true});
  return comparison && (is_nonlinear(comparison->left) || is_nonlinear(comparison->right));
}

const Constraint* ConstraintTable::constraint(const smt2::Literal& literal) {
  const std::pair<Z3_ast, bool> key(literal.atom, literal.positive);
  if (const auto known = by_literal_.find(key); known != by_literal_.end())
    return known->second.second;
  budget_.grant(64);
  const Constraint* found = nullptr;
  try {
    found = read(literal);
  } catch (const LimitExceeded&) {
    // The atom is left to Z3.
  }
  by_literal_.emplace(key, std::pair(literal.atom, found));
  return found;
}

const Constraint* ConstraintTable::read(const smt2::Literal& literal) {
  const auto comparison = smt2::comparison_of(literal);
  if (!comparison) return nullptr;
  Expansion difference = recogniser_.difference(comparison->left, comparison->right);
  if (difference.degree() > 2) return nullptr;
  Constraint result{constraints_.size(),
                    primitive(difference.quadratic_part()),
                    comparison->relation,
                    is_nonlinear_comparison(literal.atom),
                    {literal},
                    {}};
  result.leaves = variables_of({&result.polynomial, 1});
  if (result.nonlinear &&
      (result.relation == Relation::kUnequal || result.relation == Relation::kLess))
    result.denied = result.polynomial;
  const bool bound = result.relation == Relation::kAtMost || result.relation == Relation::kLess;
  if (bound && !result.leaves.empty() &&
      std::ranges::all_of(result.leaves, [&](Variable v) { return leaf(v).is_int(); }))
    tighten(result);
  return &constraints_.emplace_back(std::move(result));
}

const Constraint* ConstraintTable::equation_of(const Constraint& upper, const Constraint& lower) {
  if (upper.relation != Relation::kAtMost || lower.relation != Relation::kAtMost ||
      upper.leaves != lower.leaves)
    return nullptr;
  if (upper.polynomial.affine.constant != -lower.polynomial.affine.constant ||
      upper.polynomial != scaled(lower.polynomial, -1))
    return nullptr;
  const Constraint*& equation = by_bounds_[std::minmax(upper.id, lower.id)];
  if (equation == nullptr) {
    equation = &constraints_.emplace_back(Constraint{constraints_.size(),
                                                     upper.polynomial,
                                                     Relation::kEqual,
                                                     upper.nonlinear || lower.nonlinear,
                                                     {upper.literals[0], lower.literals[0]},
                                                     upper.leaves});
  }
  return equation;
}

LocalSystem ConstraintTable::system_of(std::span<const Constraint* const> equations,
                                       const Constraint* extra) const {
  LocalSystem system;
  if (extra != nullptr) system.leaves = extra->leaves;
  for (const Constraint* equation : equations)
    system.leaves.insert(system.leaves.end(), equation->leaves.begin(), equation->leaves.end());
  sort_distinct(system.leaves);
  for (const Variable v : system.leaves)
    system.problem.variables.push_back((leaf(v).is_int() ? "n" : "r") +
                                       std::to_string(system.problem.variables.size()));
  for (const Constraint* equation : equations)
    system.problem.equations.push_back(system.localised(equation->polynomial));
  if (std::ranges::all_of(system.leaves, [&](Variable v) { return leaf(v).is_int(); }))
    system.problem.domain = Domain::kInteger;
  return system;
}

}  // namespace quadloop::plugin
