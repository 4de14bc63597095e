// Polynomials in one variable, whichever it is.
#pragma once

#include "polynomials/multivariate.hpp"

namespace quadloop {

/// The distinct irreducible factors, as polynomials in the variable 0. Throws LimitExceeded if the
/// coefficients are very long.
std::vector<Polynomial> irreducible_factors(const Polynomial& univariate);

/// Smallest first.
std::vector<Rational> rational_roots(const Polynomial& univariate);

bool has_real_root(const Polynomial& irreducible);

}  // namespace quadloop
