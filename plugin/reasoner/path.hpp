// The path that a model takes through the goal: the comparisons that make the formulas true in it.
// Of (or (= a b) (< a c)) only the first that holds is on the path.
#pragma once

#include "plugin/reasoner/model.hpp"
#include "plugin/reasoner/slice.hpp"

namespace quadloop::plugin {

struct Path {
  /// Those that shared leaves connect to a product, nearest first. Each is an equation, or says
  /// that a polynomial is not zero, positive, or not negative.
  std::vector<Condition> facts;
  /// The nonlinear monomials on it.
  std::vector<Monomial> monomials;
  /// The factors of each product as it is written, and the divisors.
  std::vector<std::pair<Polynomial, Polynomial>> products;
  std::vector<Polynomial> divisors;
  /// Quantifiers that the model takes to hold for all values.
  std::vector<z3::expr> universals;
};

Path path_of(const Slice& slice, Model& model);
/// The facts and monomials that are on every path, as far as they are plain conjuncts of the goal.
Path common_path(const Slice& slice, Leaves& leaves);

}  // namespace quadloop::plugin
