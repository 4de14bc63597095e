// Small integer solutions in more than two dimensions, where nothing but a search finds them.
#pragma once

#include "algebra/search.hpp"
#include "solutions/solution_set.hpp"
#include "systems/chart.hpp"

namespace quadloop {

/// The same integer points in coordinates whose axes are short and whose origin is near 0. It only
/// lifts points: it has no `coordinates`.
Chart shortened(const Chart& chart, const Search& search);

/// As `solutions_of` over the integers. In three or four dimensions, small points come first if
/// there are any, and only where the equation has a slope.
SolutionSet small_solutions_of(const Chart& chart, std::size_t wanted, Search& search);

}  // namespace quadloop
