// Problems and loops are plain structs that a caller may have filled in by hand.
#pragma once

#include "quadloop/loop.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Both throw InputError.
void validate(const Problem& problem);
void validate(const Loop& loop, std::size_t variables);

}  // namespace quadloop
