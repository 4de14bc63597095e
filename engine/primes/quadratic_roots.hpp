#pragma once

#include <array>

#include "primes/factor.hpp"

namespace quadloop {

/// residue + modulus * t, for every integer t.
struct Progression {
  Integer residue, modulus;
};

/// The integers u at which f[0] + f[1] u + f[2] u^2 is a multiple of the modulus. On each
/// progression the quotient is a polynomial in t with integer coefficients. Throws LimitExceeded
/// past `most`.
std::vector<Progression> quadratic_roots(const std::array<Integer, 3>& f,
                                         const Factorisation& modulus, std::size_t most,
                                         const Search& search);

}  // namespace quadloop
