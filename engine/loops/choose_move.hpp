#pragma once

#include <optional>

#include "algebra/search.hpp"
#include "loops/moves.hpp"

namespace quadloop {

/// The plainest move with an infinite orbit from a solution. From a smooth point there is one
/// whenever there are two variables. An equation without a linear part gets a move without a
/// translation.
std::optional<Move> choose_move(const SparseForm& equation, const Point& start, Search& search);

}  // namespace quadloop
