#pragma once

#include <optional>

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

constexpr std::size_t kSmallEcmMaxBits = 254;

/// A proper divisor of an odd composite of at most `kSmallEcmMaxBits` bits. Gives up after the
/// effort that a factor of `factor_bits` bits usually takes.
std::optional<Integer> small_ecm(const Integer& n, std::size_t factor_bits, Search& search);

}  // namespace quadloop
