#pragma once

#include "polynomials/elimination.hpp"

namespace quadloop {

/// Replaces every variable v by `images[v]`, all at once. Later variables stay.
class Substitution {
 public:
  explicit Substitution(std::vector<Polynomial> images);
  explicit Substitution(const std::vector<AffineForm>& images)
      : Substitution(std::vector<Polynomial>(images.begin(), images.end())) {}

  Polynomial operator()(const Polynomial& polynomial) const;

 private:
  const Polynomial& power(Variable v, std::size_t exponent) const;

  /// The first, second and further powers of each image. Empty for a variable that stays.
  mutable std::vector<std::vector<Polynomial>> powers_;
};

/// Replaces one variable.
Polynomial substitute(const Polynomial& polynomial, Variable v, const Polynomial& value);

/// The coefficient of each monomial in the given variables, which are ascending.
std::map<Monomial, Polynomial> coefficients_by(const Polynomial& polynomial,
                                               std::span<const Variable> variables);

/// Solves for every variable that an equation defines, except the `kept` ones, which are ascending.
Elimination definitions_in(std::span<const Polynomial> equations,
                           std::span<const Variable> kept = {});

}  // namespace quadloop
