#pragma once

#include "loops/moves.hpp"
#include "symmetries/variety.hpp"

namespace quadloop {

/// A line of solutions, and moves that send every state onto it and then along it. So they are
/// inductive, whatever else solves the system. All is in the outer variables.
struct Line {
  State point;
  std::vector<Move> moves;
};

std::vector<Line> lines_through(const Variety& variety, const State& point, Search& search);

/// Lines that are found from their direction, which is a zero of the terms of highest degree.
std::vector<Line> lines_by_direction(const Variety& variety, Search& search);

}  // namespace quadloop
