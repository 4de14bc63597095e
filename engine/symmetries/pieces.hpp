#pragma once

#include "symmetries/variety.hpp"

namespace quadloop {

/// A part of a variety, which may have symmetries that the whole lacks.
struct Piece {
  /// What to add, in the outer variables.
  std::vector<Polynomial> equations;
  /// The higher, the less of the variety is left, and the later it should be tried.
  std::size_t cost = 0;
};

/// The parts on which one factor of an equation vanishes. They cover the variety.
std::vector<Piece> factor_pieces(const Variety& variety);

/// Where an equation is singular. A sum of squares has no other real zeros.
std::vector<Piece> singular_pieces(const Variety& variety);

/// The component through a state, and sections by planes through it.
std::vector<Piece> pieces_through(const Variety& variety, const State& state, Search& search);

}  // namespace quadloop
