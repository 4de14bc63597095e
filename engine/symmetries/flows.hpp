// From a vector field to maps of infinite order with rational, or integer, entries.
#pragma once

#include "quadloop/problem.hpp"
#include "symmetries/square.hpp"

namespace quadloop {

/// exp(tN) and exp(-tN), for the least t that makes them integral.
std::vector<Square> exponentials(const Square& nilpotent);

/// A field, as the commuting sum of a nilpotent one and one that is diagonal over the complex
/// numbers. Both lie in every algebraic Lie algebra that it does.
struct Spectrum {
  explicit Spectrum(const Square& field);

  /// Where the eigenvalues are the roots of one irreducible polynomial.
  struct Block {
    Polynomial factor;
    Square projector;
  };
  Square semisimple, nilpotent;
  std::vector<Block> blocks;
};

/// Maps that stretch each block by a power of one number.
std::vector<Square> scalings(const Spectrum& spectrum, Domain domain);

/// Maps that multiply the blocks of one quadratic field by powers of one of its units. Not all of
/// them need keep what the field does.
std::vector<Square> rotations(const Spectrum& spectrum, Domain domain, Search& search);

}  // namespace quadloop
