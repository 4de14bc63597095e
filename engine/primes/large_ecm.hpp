#pragma once

#include "algebra/search.hpp"
#include "quadloop/integer.hpp"

namespace quadloop {

/// A proper divisor of an odd composite, from GMP-ECM's curves with a bound that grows from
/// `smooth_bound`. Only the deadline ends a fruitless search.
Integer large_ecm(const Integer& n, std::uint64_t smooth_bound, Search& search);

}  // namespace quadloop
