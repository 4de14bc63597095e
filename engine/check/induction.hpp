#pragma once

#include <optional>

#include "quadloop/deadline.hpp"
#include "quadloop/loop.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Whether the update keeps the equations from every real state that satisfies them. The answer is
/// absent only for some systems of several independent quadratics.
std::optional<bool> keeps_equations(const Problem& problem, const std::vector<Assignment>& update,
                                    const Deadline& deadline);

}  // namespace quadloop
