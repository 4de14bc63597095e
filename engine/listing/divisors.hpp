#pragma once

#include "listing/constraints.hpp"

namespace quadloop {

/// Whether the chart is a hyperbola that can be written as (one form) * (another) = n, with n not
/// 0.
bool is_split_hyperbola(const Chart& chart);

/// Its first `count` points that meet the conditions, however many divisors n has. Unless
/// `in_order`, any will do.
Solutions first_by_divisors(const Chart& chart, const Constraints& constraints, std::size_t count,
                            bool in_order, Search& search);

}  // namespace quadloop
