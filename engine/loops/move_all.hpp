#pragma once

#include "loops/moves.hpp"
#include "loops/site.hpp"

namespace quadloop {

/// A move in a chart, and the problem's variables that change somewhere along its orbit.
struct LivelyMove {
  Move move;
  std::vector<bool> changing;
  std::size_t count = 0;

  LivelyMove(const Chart& chart, const State& start, Move step, const Deadline& deadline);
};

/// Joins further moves to one with an infinite orbit, as long as more variables change for it.
LivelyMove move_all(const Site& site, Move move, Search& search);

}  // namespace quadloop
