#pragma once

#include "check/consequences.hpp"
#include "polynomials/facts.hpp"

namespace quadloop {

/// Whether the goal holds at every point where the equations and the inequalities do: at every real
/// one, or in the integer domain at every integer one. True is a proof, and false proves nothing.
bool follows(const Fact& goal, Consequences& equations, const Facts& inequalities, Domain domain,
             const Deadline& deadline);

}  // namespace quadloop
