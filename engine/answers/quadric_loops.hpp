#pragma once

#include "algebra/search.hpp"
#include "quadloop/answer.hpp"
#include "quadloop/options.hpp"

namespace quadloop {

/// Loops that have passed the checker, or why there are none.
SynthesisAnswer find_loops(const Problem& problem, const SearchOptions& options, Search& search);

}  // namespace quadloop
