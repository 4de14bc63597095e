#pragma once

#include "loops/moves.hpp"
#include "loops/site.hpp"

namespace quadloop {

/// The problem's variables that change somewhere along the orbit of a move in the chart.
std::vector<bool> changing_variables(const Site& site, const Move& move, const Search& search);

/// Joins further moves to one with an infinite orbit, as long as more variables change for it.
Move move_all(const Site& site, Move move, Search& search);

}  // namespace quadloop
