#pragma once

#include "quadloop/deadline.hpp"
#include "quadloop/loop.hpp"

namespace quadloop {

/// A basis of the affine forms that vanish on every state of the loop, whatever its parameters are.
std::vector<AffineForm> span_equations(const Loop& loop, const Deadline& deadline);

}  // namespace quadloop
