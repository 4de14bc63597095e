#pragma once

#include "loops/walk.hpp"
#include "plugin/reasoner/scenario.hpp"

namespace quadloop::plugin {

/// Guesses values for the leaves of one quadratic equation and the linear ones around it. Each
/// guess meets the neighbourhood's other constraints on those leaves. Returns false if `visit`
/// stopped it.
bool for_each_candidate(
    const Scenario::Neighbourhood& around, ConstraintTable& table, const Deadline& deadline,
    const std::function<bool(const std::vector<z3::expr>& leaves, const Point&)>& visit);

}  // namespace quadloop::plugin
