// The solutions of form(x, y) = n, for a primitive form and n other than 0.
#pragma once

#include <functional>

#include "forms/binary_class.hpp"
#include "primes/factor.hpp"

namespace quadloop {

/// Says whether it wants more. The functions below return false once it does not.
using PairVisitor = std::function<bool(const Pair&)>;

/// For a discriminant that is no square: one solution from each orbit of the automorphisms.
bool visit_classes(BinaryClass& form, const Integer& discriminant, const Integer& n,
                   const Factorisation& primes, const Search& search, const PairVisitor& visit);

/// For a discriminant that is the square of a positive `root`: every solution, up to sign.
bool visit_divisors(const BinaryForm& form, const Integer& root, const Integer& n,
                    const Factorisation& primes, const Search& search, const PairVisitor& visit);

}  // namespace quadloop
