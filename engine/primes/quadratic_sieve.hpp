#pragma once

#include <optional>

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

constexpr std::size_t kSieveMinBits = 84;
constexpr std::size_t kSieveMaxBits = 232;

/// A proper divisor of a composite of `kSieveMinBits` to `kSieveMaxBits` bits that is no perfect
/// power. Fails rarely, and may then be called again.
std::optional<Integer> quadratic_sieve(const Integer& n, Search& search);

}  // namespace quadloop
