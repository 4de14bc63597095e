// Moves without a translation, beyond those that fix the origin as they stand.
#pragma once

#include <optional>

#include "loops/moves.hpp"
#include "loops/site.hpp"

namespace quadloop {

/// The `reading_cost` of about 300 digits.
constexpr std::size_t kReadableCost = 4000;

/// A move in the chart's coordinates, as a move of the problem's variables.
Move lifted(const Chart& chart, Move move);

/// A linear form that is 1 on the common zeros of the equations, if those miss the origin.
std::optional<AffineForm> unit_on(const std::vector<AffineForm>& equations);

/// The move with `unit` in place of the number 1. Over the integers a power of it may be needed,
/// and there is nothing if that is too long to read.
std::optional<Move> homogenised(const Move& move, const AffineForm& unit, std::size_t variables,
                                Domain domain, const Search& search);

/// For a parabola through the origin, the map that stretches it along itself.
std::optional<Move> parabola_scaling(const Site& site);

/// Doubles the start, if its whole line through the origin solves the equation.
std::optional<Move> ray_scaling(const Site& site);

}  // namespace quadloop
