// More solutions from a few, by walking along loops and reflections.
#pragma once

#include <functional>

#include "algebra/search.hpp"
#include "solutions/solution_set.hpp"
#include "systems/chart.hpp"

namespace quadloop {

/// Says whether it wants more.
using PointVisitor = std::function<bool(const Point&)>;

/// What a caller who wants a solution with further properties can tell the walk.
struct Guide {
  /// How far a solution is from having them; 0 if it may.
  std::function<Rational(const Point&)> penalty;
  /// The size of the numbers in them. Moves are doubled until they reach that far.
  std::size_t bits = 0;
  /// How many solutions to step from before giving up.
  std::size_t steps = 0;
};

/// Visits distinct solutions, in the problem's variables and small ones first, until the visitor
/// has had enough. On an infinite set nothing else ends the walk.
void walk(const Chart& chart, Domain domain, const SolutionSet& seeds, Search& search,
          const PointVisitor& visit);

/// Visits only solutions without penalty, and steers towards them. Returns false if the visitor
/// stopped it.
bool walk(const Chart& chart, Domain domain, const SolutionSet& seeds, const Guide& guide,
          Search& search, const PointVisitor& visit);

}  // namespace quadloop
