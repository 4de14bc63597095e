// Makes a formula linear. Products are multiplied out and each monomial gets a name, so
// x*(y + 1) > 0 becomes m + x > 0. Each quantifier gets a name too, and any operator beyond
// linear arithmetic, arrays and datatypes becomes an unknown function. Every model of a formula
// gives one of its image, so an image without a model refutes the formula.
#pragma once

#include "plugin/reasoner/leaves.hpp"

namespace quadloop::plugin {

/// Keys add when monomials are multiplied, so a product is looked up without being built. A clash
/// can only mislead the choice of lemmas.
using MonomialKey = std::uint64_t;
MonomialKey key_of(const Monomial& monomial);

class Abstraction {
 public:
  explicit Abstraction(Leaves& leaves);

  Leaves& leaves() const { return leaves_; }
  /// The quantifier holds in every model, so its image is `true`. Verifiers assert a thousand, and
  /// a name for each would slow every round. This must come before its image is asked for.
  void take_as_true(const z3::expr& quantifier) { axioms_.emplace(quantifier, quantifier); }
  bool is_taken_as_true(const z3::expr& term) const { return axioms_.contains(term); }

  z3::expr image(const z3::expr& term) { return images_(term); }
  z3::expr image(const Lemma& lemma) { return leaves_.write(lemma, names()); }
  z3::expr image(const Condition& condition) { return leaves_.write(condition, names()); }
  z3::expr name(const Monomial& monomial);

  /// The monomials of two or more factors that have a name, oldest first.
  const std::vector<Monomial>& monomials() const { return monomials_; }
  /// Any monomial that has a name, or a leaf that is a factor of one.
  const Monomial* find(MonomialKey key) const;

  /// Formulas that give back their meaning to the names of quantifiers and operators.
  const std::vector<z3::expr>& links() const { return links_; }
  /// Whether some name hides more than the reasoner can make up for.
  bool hides_meaning() const { return hides_meaning_; }

 private:
  Leaves::Spelling names() {
    return [this](const Monomial& monomial) { return name(monomial); };
  }
  std::optional<Polynomial> as_product(const z3::expr& term);
  std::vector<z3::expr> parts(const z3::expr& term);
  z3::expr build(const z3::expr& term, const std::vector<z3::expr>& images);
  z3::expr uninterpreted(const z3::expr& term, const std::vector<z3::expr>& images);

  Leaves& leaves_;
  smt2::Rewriter images_;
  std::vector<Monomial> monomials_;
  std::map<Monomial, z3::expr> names_;
  std::unordered_map<MonomialKey, Monomial> by_key_;
  std::map<std::vector<unsigned>, z3::func_decl> functions_;  // by operator and argument sorts
  std::unordered_map<Z3_ast, z3::expr> axioms_;
  std::vector<z3::expr> links_;
  bool hides_meaning_ = false;
};

}  // namespace quadloop::plugin
