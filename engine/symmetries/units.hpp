#pragma once

#include "symmetries/flows.hpp"

namespace quadloop {

/// Maps of determinant 1 or -1 that multiply a block of degree 3 or more by an element of its
/// number field. They are guesses, and need not keep what the vector field does.
std::vector<Square> unit_maps(const Spectrum& spectrum, Domain domain, Search& search);

}  // namespace quadloop
