// Quantifiers and their variables. Z3 numbers a variable by the binders between it and its own: the
// last variable of the innermost quantifier has the index 0.
#pragma once

#include <z3++.h>

#include <vector>

namespace quadloop::smt2 {

unsigned index_of(const z3::expr& variable);
z3::expr variable(unsigned index, const z3::sort& sort);
/// The variables that a term does not bind itself, ascending by their index outside it.
std::vector<z3::expr> free_variables(const z3::expr& term);
/// With `values[i]` for the variable i. Every free variable must have one.
z3::expr substituted(const z3::expr& term, const std::vector<z3::expr>& values);

/// Each is the terms that must all be matched.
using Patterns = std::vector<std::vector<z3::expr>>;
Patterns patterns_of(const z3::expr& quantifier);

/// A quantifier without its body.
struct Binder {
  bool is_forall = true;
  /// By index.
  std::vector<z3::sort> sorts;
  Patterns patterns;
  /// Without patterns, Z3 chooses some, and if it can, none of these.
  std::vector<z3::expr> no_patterns;
  unsigned weight = 0;

  static Binder of(const z3::expr& quantifier);
  z3::expr over(const z3::expr& body) const;
};

}  // namespace quadloop::smt2
