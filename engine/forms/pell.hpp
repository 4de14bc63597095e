#pragma once

#include <optional>

#include "algebra/search.hpp"
#include "quadloop/rational.hpp"

namespace quadloop {

/// (trace + root * sqrt(D)) / 2, of norm 1: trace^2 - D root^2 = 4.
struct Unit {
  Rational trace, root;
};

Unit multiply(const Unit& a, const Unit& b, const Integer& discriminant);

/// The least integral unit above 1, for a positive discriminant that is no square. Nothing if it
/// has more than about `max_bits` bits.
std::optional<Unit> fundamental_unit(const Integer& discriminant, std::size_t max_bits,
                                     const Search& search);

/// A rational unit of infinite order and small height, for any non-zero discriminant.
Unit small_rational_unit(const Integer& discriminant);

}  // namespace quadloop
