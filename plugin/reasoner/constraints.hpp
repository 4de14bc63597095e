// Arithmetic literals as polynomial constraints of degree at most 2.
#pragma once

#include <deque>
#include <map>
#include <span>

#include "quadloop/problem.hpp"
#include "smt2/literals.hpp"
#include "smt2/recogniser.hpp"

namespace quadloop::plugin {

/// polynomial (relation) 0
struct Constraint {
  std::size_t id = 0;
  Quadratic polynomial;  // over the table's leaves, with coprime integer coefficients
  smt2::Relation relation = smt2::Relation::kEqual;
  /// Written with a product of variables, even if that cancels.
  bool nonlinear = false;
  /// The literal that says it, or two opposite bounds.
  std::vector<smt2::Literal> literals;
  std::vector<Variable> leaves;  // ascending

  /// The polynomial as written, if the literal says that it is not zero.
  std::optional<Quadratic> denied = std::nullopt;

  bool is_equation() const { return relation == smt2::Relation::kEqual; }
};

/// Some constraints, renumbered over the leaves that they use.
struct LocalSystem {
  Problem problem;  // in the integer domain if every leaf is an Int
  std::vector<Variable> leaves;

  Quadratic localised(Quadratic polynomial) const;
};

class ConstraintTable {
 public:
  ConstraintTable(z3::context& context, const Deadline& deadline)
      : context_(context), budget_(kBaseBudget, deadline), recogniser_(context, budget_) {}

  z3::context& context() { return context_; }
  Budget& budget() { return budget_; }
  const z3::expr& leaf(Variable v) const { return recogniser_.leaves()[v]; }
  std::vector<z3::expr> terms_of(std::span<const Variable> leaves) const;

  /// Reads the definitions among the top-level conjuncts.
  void learn_definitions(const std::vector<z3::expr>& formulas);
  /// The instances of those definitions that a constraint's reading rests on.
  std::vector<z3::expr> unfoldings(const Constraint& constraint);

  std::optional<Rational> constant(const z3::expr& term);
  bool is_nonlinear(const z3::expr& term);
  bool is_nonlinear_comparison(const z3::expr& atom);
  /// Null if the literal is no such constraint, or is too large.
  const Constraint* constraint(const smt2::Literal& literal);
  /// The equation that two bounds amount to, or null.
  const Constraint* equation_of(const Constraint& upper, const Constraint& lower);

  /// `extra` adds its leaves but no equation.
  LocalSystem system_of(std::span<const Constraint* const> equations,
                        const Constraint* extra = nullptr) const;

 private:
  static constexpr std::size_t kBaseBudget = 200'000;
  const Constraint* read(const smt2::Literal& literal);

  z3::context& context_;
  Budget budget_;
  smt2::Recogniser recogniser_;
  std::deque<Constraint> constraints_;
  std::map<std::pair<Z3_ast, bool>, std::pair<z3::expr, const Constraint*>> by_literal_;
  std::map<std::pair<std::size_t, std::size_t>, const Constraint*> by_bounds_;
};

/// Ascending.
std::vector<Variable> variables_of(std::span<const Quadratic> polynomials);

}  // namespace quadloop::plugin
