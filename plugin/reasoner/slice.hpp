// The ground part of a goal. A quantifier counts as a mere proposition, and what is wanted of it is
// spelt out in consequences: an example for one that says "exists", and a few instances of one that
// says "for all". No consequence depends on whether the quantifier is asserted or denied, so an
// error about polarity can lose a proof but never make one.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <unordered_set>

#include "plugin/reasoner/quantifiers.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {

class Slice {
 public:
  explicit Slice(const std::vector<z3::expr>& formulas);

  /// One for each formula, with the macros unfolded.
  const std::vector<z3::expr>& roots() const { return roots_; }
  /// The formulas that state the macros which were unfolded, and the equations that this used.
  const std::set<std::size_t>& macros_used() const { return macros_used_; }
  const std::vector<z3::expr>& unfoldings() const { return unfoldings_; }

  /// The term with functions replaced by what axioms seem to define them as, whatever their guards.
  /// It is only good for a guess.
  z3::expr guess_unfolded(const z3::expr& term);

  /// Any model of the formulas extends to these. The list only grows.
  const std::vector<z3::expr>& consequences() const { return consequences_; }
  /// Those that matter once the term does.
  const std::vector<z3::expr>& consequences_of(const z3::expr& term) const;

  /// Whether a product could still come from the example of an "exists" that is denied.
  bool denies_nonlinear_exists() const { return denies_nonlinear_exists_; }

  /// Which instances are taken: at first those of definitions; then those about functions that an
  /// axiom ties to a product, as Why3's division is; then all that bring no new terms; then others.
  enum class Width { kDefinitions, kArithmetic, kOldTerms, kNewTerms };
  /// Adds instances that were held back. Returns whether there were any.
  bool widen(Width width);
  /// Brings in the remainder of a term by a number. Returns false if it is there already.
  bool add_remainder(const z3::expr& term, const Integer& modulus);
  /// Returns false if the instance is there already.
  bool instantiate(const z3::expr& quantifier, const Binding& binding);

 private:
  enum Polarity : unsigned { kAsserted = 1, kDenied = 2, kEither = 3 };
  struct Trigger {
    z3::expr quantifier, pattern;
  };
  struct Ground {
    z3::expr term;
    unsigned generation;
  };
  struct Match {
    Trigger trigger;
    Ground ground;
  };

  z3::expr unfolded(const z3::expr& term, const std::vector<z3::expr>& arguments);
  std::optional<z3::expr> seeming_value(const z3::expr& application) const;
  void explore(const z3::expr& formula, unsigned generation);
  void meet(const z3::expr& term, unsigned generation);
  void add_universal(const z3::expr& quantifier);
  bool add_consequence(const z3::expr& about, const z3::expr& formula, unsigned generation);
  void take_matches();
  bool is_arithmetic(const Ground& ground);
  bool brings_new_terms(const z3::expr& instance) const;

  std::map<unsigned, std::pair<Macro, std::size_t>> macros_;  // by the function's id
  std::set<std::size_t> macros_used_;
  std::vector<z3::expr> unfoldings_;
  smt2::Rewriter unfold_;

  std::vector<z3::expr> roots_, consequences_;
  std::unordered_map<Z3_ast, std::vector<z3::expr>> by_term_;
  std::unordered_set<Z3_ast> stated_;
  std::unordered_map<Z3_ast, unsigned> seen_;  // with which polarities
  std::deque<Ground> unexplored_;

  std::map<unsigned, std::vector<Trigger>> triggers_;  // by the function's id
  std::map<unsigned, std::vector<Ground>> applications_;
  std::map<unsigned, bool> arithmetic_;
  std::deque<Match> matches_;
  std::vector<Match> held_back_;
  Width width_ = Width::kDefinitions;
  std::size_t new_terms_left_ = 0;
  std::size_t instances_left_ = 0;
  bool denies_nonlinear_exists_ = false;
};

}  // namespace quadloop::plugin
