#pragma once

#include "integers/quadric.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {

/// The integer solutions of a primitive quadric whose quadratic part is non-degenerate, in its own
/// variables: up to `wanted` of them.
SolutionSet central_points(const Matrix& gram, std::size_t wanted, Search& search);

}  // namespace quadloop
