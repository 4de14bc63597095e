// All integer points of a line or a conic, in a finite description.
#pragma once

#include "algebra/search.hpp"
#include "solutions/solution_set.hpp"
#include "systems/chart.hpp"

namespace quadloop {

/// In the coordinates of a chart.
struct Curve {
  /// Polynomials in the one variable 0, with integer coefficients: a line, or a class of a
  /// parabola.
  using Track = std::vector<Quadratic>;

  /// Single points; or, if `set.step` is there, the starts of orbits. Also why there is nothing.
  SolutionSet set;
  std::vector<Track> tracks = {};
};

/// A chart of one dimension, or of two with an equation.
bool is_curve(const Chart& chart);

/// Nothing if it has more than `most` points, orbits or tracks.
std::optional<Curve> curve_of(const Chart& chart, std::size_t most, Search& search);

/// A form at the points of a track.
Quadratic along(const AffineForm& form, const Curve::Track& track);

/// The integer points, or in the rational domain the rational ones, as a union of linear spaces,
/// each with its chart. Nothing if the equation is not of that kind.
std::optional<std::vector<Chart>> flats_of(const Chart& chart, Domain domain, const Search& search);

}  // namespace quadloop
