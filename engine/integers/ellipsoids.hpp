#pragma once

#include "integers/quadric.hpp"

namespace quadloop {

/// Visits the points of a reduced, positive definite quadric in three variables or more, each at
/// most once if `all` is set. A large one is only sampled.
Coverage visit_ellipsoid(const Quadric& quadric, bool all, Search& search, const Visitor& visit);

}  // namespace quadloop
