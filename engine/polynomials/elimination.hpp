// Solves equations for variables, one at a time, and substitutes: from r + m*q - a = 0 it learns to
// write a - m*q for r.
#pragma once

#include <functional>
#include <optional>

#include "polynomials/combination.hpp"

namespace quadloop {

class Elimination {
 public:
  /// Asked about a variable that occurs in the equation only once, and linearly. The cheapest is
  /// solved for; one without a cost is not.
  using Cost =
      std::function<std::optional<long>(const Polynomial& equation, const PolynomialTerm& term)>;

  /// A chain of definitions can square its size at each step. Past these an equation stays
  /// unsolved.
  struct Bounds {
    std::size_t terms, degree;
  };

  Elimination(std::span<const Polynomial> equations, const Cost& cost,
              const Bounds& bounds = {120, 12});

  bool is_solved(Variable v) const { return position_.contains(v); }
  /// The equations that could not be solved, reduced. None is zero.
  const std::vector<Polynomial>& residue() const { return residue_; }

  /// The polynomial without the solved variables.
  Polynomial reduced(const Polynomial& polynomial) const { return reduce(polynomial, nullptr); }
  /// Equals the polynomial minus its reduced form.
  Combination certificate(const Polynomial& polynomial) const;

 private:
  struct Solution {
    Variable variable;
    Polynomial value;    // free of the variables that were solved earlier
    Combination origin;  // variable - value
  };

  bool solve(const Polynomial& equation, std::size_t position, const Cost& cost);
  Polynomial reduce(Polynomial polynomial, Combination* certificate) const;

  Bounds bounds_;
  std::vector<Solution> solutions_;
  std::map<Variable, std::size_t> position_;
  std::vector<Polynomial> residue_;
};

}  // namespace quadloop
