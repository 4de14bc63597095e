// Factoring that can be stopped, touches no file and shares no state. That rules out FLINT's own
// `fmpz_factor`, whose sieve does all three.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

struct PrimePower {
  Integer prime;
  std::size_t exponent = 0;
};
using Factorisation = std::vector<PrimePower>;

/// Divides the primes below `bound`, at most 2^16, out of a positive `n`.
Factorisation remove_small_primes(Integer& n, std::uint32_t bound);

/// A proper divisor of a composite.
Integer proper_divisor(const Integer& n, Search& search);

/// Numbers whose product is `n`, split as far as gcds with the hints allow.
std::vector<Integer> split_by_gcds(const Integer& n, std::span<const Integer> hints);

/// The factorisation of a non-zero `n`, unless that would mean splitting a number of over a word.
std::optional<Factorisation> factor_easily(const Integer& n, Search& search);

/// The primes of a non-zero `n`, ascending.
Factorisation factor(const Integer& n, Search& search);

}  // namespace quadloop
