#pragma once

#include "loops/moves.hpp"
#include "symmetries/variety.hpp"

namespace quadloop {

/// Moves that count one variable up, and then down, with added variables that carry monomials.
struct Lifting {
  /// The k-th added variable carries the k-th of these.
  std::vector<Monomial> monomials;
  std::vector<Move> moves;

  /// The state with values for the added variables, if they are affine in the parameters.
  std::optional<State> extended(State state) const;
};

/// Nothing unless the equations define some variables by `counter` and others, and say no more of
/// it.
std::optional<Lifting> lifting_for(const System& system, Variable counter);

}  // namespace quadloop
