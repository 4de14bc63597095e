// Solutions modulo prime powers and in the p-adic integers.
#pragma once

#include <variant>

#include "integers/quadric.hpp"
#include "primes/factor.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

/// A zero modulo the prime at which the gradient is not zero, if there is one.
std::optional<Vector> smooth_zero(const Matrix& gram, const Integer& prime, const Search& search);

/// Passes to a coset of a sub-lattice that holds every solution, until there is a smooth zero
/// modulo `prime`. Returns false if there is no p-adic solution. The quadric must be primitive, and
/// no cone.
bool descend(Quadric& quadric, const Integer& prime, const Search& search);

/// A point at which the polynomial is a multiple of the modulus, or a prime at which there is none.
std::variant<Vector, Place> solve_congruence(const Matrix& gram, const Factorisation& modulus,
                                             const Search& search);

}  // namespace quadloop
