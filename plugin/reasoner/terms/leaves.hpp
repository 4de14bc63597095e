// Between Z3's terms and polynomials. A leaf is a number that is not built by polynomial
// arithmetic, such as x, (f x) or (mod x y). Each leaf is a variable of the polynomials.
#pragma once

#include <array>

#include "plugin/reasoner/kernel/lemma.hpp"
#include "smt2/literals.hpp"
#include "smt2/recogniser.hpp"

namespace quadloop::plugin {

class Leaves {
 public:
  /// The aliases may grow later.
  explicit Leaves(z3::context& context, const smt2::Aliases* aliases = nullptr);

  z3::context& context() const { return context_; }
  z3::expr term(Variable v) const { return recogniser_.leaves()[v]; }
  /// The operator at the top of a term, or the one that its function stands for.
  Z3_decl_kind operator_of(const z3::expr& term) const {
    return smt2::operator_of(context_, term, aliases_);
  }
  bool is_leaf(const z3::expr& term) { return recogniser_.is_leaf(term); }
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
  const smt2::Aliases* aliases_;
  Deadline never_;
  Budget budget_;
  smt2::Recogniser recogniser_;
  std::array<smt2::ByTerm<std::optional<Condition>>, 2> literals_;  // denied and asserted
};

}  // namespace quadloop::plugin
