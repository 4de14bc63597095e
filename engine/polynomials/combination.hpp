#pragma once

#include <map>

#include "polynomials/multivariate.hpp"

namespace quadloop {

/// The sum of some equations, each multiplied by its cofactor. It is zero wherever they all are,
/// and anyone can check it by multiplying out.
struct Combination {
  /// By the position of the equation.
  std::map<std::size_t, Polynomial> cofactors;

  static Combination of(std::size_t equation) { return {{{equation, Polynomial(1)}}}; }

  void add(const Polynomial& factor, const Combination& other) {
    if (factor.is_zero()) return;
    for (const auto& [equation, cofactor] : other.cofactors) {
      Polynomial& sum = cofactors[equation];
      sum = sum + factor * cofactor;
      if (sum.is_zero()) cofactors.erase(equation);
    }
  }
};

}  // namespace quadloop
