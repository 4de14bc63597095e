#pragma once

#include "loops/move_pool.hpp"

namespace quadloop {

/// The search that is complete, for when no plain move exists: from a singular start, or over the
/// integers. Throws LimitExceeded if there are moves, and all that it tries are too long.
void offer_distant_moves(MovePool& pool);

}  // namespace quadloop
