#pragma once

#include "listing/constraints.hpp"
#include "listing/curves.hpp"

namespace quadloop {

/// The first `count` points of the curve that meet the conditions, in order and with none skipped.
/// If there are none, `complete` says whether that is proved.
Solutions first_on(const Curve& curve, const Chart& chart, const Constraints& constraints,
                   std::size_t count, bool whole_if_finite, const Search& search);

}  // namespace quadloop
