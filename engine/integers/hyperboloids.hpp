#pragma once

#include "integers/quadric.hpp"

namespace quadloop {

/// Looks for a point of a reduced, indefinite, non-degenerate quadric in three variables or more.
/// Finding none proves nothing.
std::optional<Vector> hyperboloid_point(const Quadric& quadric, Search& search);

}  // namespace quadloop
