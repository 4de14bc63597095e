#pragma once

#include "loops/moves.hpp"
#include "loops/site.hpp"

namespace quadloop {

/// Inductive moves with an infinite orbit from the start, plainest first. The search stops at the
/// first kind of move that makes `wanted`. Unless the site is linear, none means that the equation
/// has finitely many solutions. Throws LimitExceeded if only moves too long to print are found.
std::vector<Move> find_moves(const Site& site, std::size_t wanted, Search& search);

/// Moves with an infinite orbit in random planes through the start, and along lines through it.
/// Unlike the plain ones, these keep clear of the origin.
std::vector<Move> tilted_moves(const Site& site, Search& search);

/// Cheap moves of every kind, whether or not they move the start, and reflections. These need not
/// be integral.
std::vector<Move> symmetries(const Site& site, Search& search);

/// The same, in planes that hold the direction of variable v.
std::vector<Move> moves_through(const Site& site, Variable v, Search& search);

}  // namespace quadloop
