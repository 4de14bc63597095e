#pragma once

#include <optional>

#include "algebra/search.hpp"
#include "forms/lattice.hpp"

namespace quadloop {

/// Changes the lattice of a non-degenerate form until it has rank at least 3 modulo every prime of
/// the given moduli, or returns a prime at which the form is anisotropic. From rank 5 on, no
/// modulus is ever factored.
std::optional<Integer> minimise(Lattice& lattice, std::vector<Integer> moduli, Search& search);

}  // namespace quadloop
