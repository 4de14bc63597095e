#pragma once

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"

namespace quadloop {

/// An isotropic vector of a minimised form of rank at least 4 that is known to have one.
Vector solve_by_slices(const Matrix& gram, Search& search);

}  // namespace quadloop
