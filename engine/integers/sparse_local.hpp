#pragma once

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

/// A prime at which a primitive equation in any number of variables has no p-adic integer solution.
/// Gives up at a prime where a substitution would pass the limit on terms.
std::optional<Place> obstructing_prime(const SparseForm& equation, Search& search);

}  // namespace quadloop
