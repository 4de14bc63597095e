#pragma once

#include "symmetries/variety.hpp"

namespace quadloop {

/// A proof that no affine loop has an infinite orbit among the solutions of a system without
/// parameters. Its kind is `kNoSolution`, `kFinitelyMany` or `kRigidCurve`.
std::optional<Reason> refusal_for(const System& system, Search& search);

}  // namespace quadloop
