// The order in which solutions are given: by their height, which is their largest absolute value;
// among equals, those with fewer negative values; then by the absolute values from the left.
#pragma once

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// The warning for a list that is in order but may have gaps.
inline constexpr const char* kMaySkipSolutions =
    "there may be smaller solutions: not all could be examined";

Rational height(const Point& point);
bool is_higher(const Point& a, const Point& b);
bool comes_before(const Point& a, const Point& b);

/// Sorts, drops repeats, and keeps the first `count`. Returns how many distinct points there were.
std::size_t keep_first(std::vector<Point>& points, std::size_t count);

}  // namespace quadloop
