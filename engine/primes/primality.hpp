#pragma once

#include <vector>

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

/// The primes below a bound, by the sieve of Eratosthenes.
std::vector<std::uint32_t> primes_below(std::uint32_t bound);
/// The primes below 2^16.
const std::vector<std::uint32_t>& small_primes();

/// The Baillie-PSW test: a proof below 2^64, and with no known exception above.
bool is_prime(const Integer& n, const Search& search);

}  // namespace quadloop
