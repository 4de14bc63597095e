// Between Z3's terms and polynomials. A leaf is a number that is not built by polynomial
// arithmetic, such as x, (f x) or (mod x y). Each leaf is a variable of the polynomials.
#pragma once

#include "plugin/reasoner/lemma.hpp"
#include "smt2/literals.hpp"
#include "smt2/recogniser.hpp"

namespace quadloop::plugin {

class Leaves {
 public:
  explicit Leaves(z3::context& context);

  z3::context& context() const { return context_; }
  z3::expr term(Variable v) const { return recogniser_.leaves()[v]; }
  bool is_int(Variable v) const { return recogniser_.leaves()[v].is_int(); }
  /// Whether it has integer coefficients and Int leaves, so that its value is an integer.
  bool is_integer(const Polynomial& polynomial) const;

  /// Nothing if multiplying out would pass a limit.
  std::optional<Polynomial> read(const z3::expr& term);
  /// What the literal says, if it compares two numbers.
  std::optional<Condition> read(const smt2::Literal& literal);
  /// Over the integers, a strict or loose bound in its tightest form p >= 0.
  Condition tightened(const Condition& condition) const;

  /// How a monomial is written: as a product of leaves, or by a name.
  using Spelling = std::function<z3::expr(const Monomial&)>;
  z3::expr product(const Monomial& monomial) const;
  Spelling products() const {
    return [this](const Monomial& monomial) { return product(monomial); };
  }

  /// An Int if `is_integer`, and otherwise a Real.
  z3::expr write(const Polynomial& polynomial, const Spelling& spell) const;
  z3::expr write(const Condition& condition, const Spelling& spell) const;
  z3::expr write(const std::vector<std::vector<Condition>>& cases, const Spelling& spell) const;
  z3::expr write(const Lemma& lemma, const Spelling& spell) const;

 private:
  z3::context& context_;
  Deadline never_;
  Budget budget_;
  smt2::Recogniser recogniser_;
  std::map<std::pair<Z3_ast, bool>, std::pair<z3::expr, std::optional<Condition>>> literals_;
};

/// Whether the term is a product, power or quotient that is not plainly linear.
bool is_nonlinear_operation(const z3::expr& term);

}  // namespace quadloop::plugin
