#pragma once

#include "listing/ranges.hpp"
#include "loops/walk.hpp"

namespace quadloop {

/// About how much work `sweep` would be; nothing if the box is too large for it at any price.
std::optional<Integer> sweep_work(const Quadratic& equation, const Box& box);

/// Visits every integer point of the box at which the equation is zero. Returns false if the
/// visitor stopped it.
bool sweep(const Quadratic& equation, const Box& box, const Search& search,
           const PointVisitor& visit);

}  // namespace quadloop
