#pragma once

#include "integers/quadric.hpp"
#include "solutions/solution_set.hpp"

namespace quadloop {

/// Decides a non-degenerate quadric whose centre, the vertex, lies on it.
SolutionSet cone_points(const Quadric& quadric, const Point& vertex, Search& search);

/// An integer point as the solution sets hold it.
Point point_of(const Vector& vector);

}  // namespace quadloop
