// The Boolean skeleton of a formula, as far as it is a conjunction.
#pragma once

#include <z3++.h>

#include <optional>
#include <vector>

namespace quadloop::smt2 {

struct Literal {
  z3::expr atom;
  bool positive = true;

  z3::expr formula() const { return positive ? atom : !atom; }
};

/// Literals whose conjunction is that of the formulas, each once. Labels are looked through.
std::vector<Literal> conjuncts(const std::vector<z3::expr>& formulas);

/// An equality for each pair of arguments of a `distinct` of three or more numbers, if they are
/// few.
std::vector<z3::expr> pairs_of(const z3::expr& formula);

enum class Relation { kEqual, kUnequal, kAtMost, kLess };

/// left (relation) right
struct Comparison {
  z3::expr left, right;
  Relation relation;
};

/// What the literal says, if it compares two numbers.
std::optional<Comparison> comparison_of(const Literal& literal);

}  // namespace quadloop::smt2
