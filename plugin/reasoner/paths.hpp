#pragma once

#include <functional>

#include "plugin/reasoner/scenario.hpp"

namespace quadloop::plugin {

/// Follows the paths through the formulas' Boolean structure. At each step it calls `visit` with the
/// number of constraints that were there before, until that returns false. A shared sub-formula is
/// followed only a few times, so the work is linear.
void for_each_scenario(const std::vector<z3::expr>& formulas, ConstraintTable& table, const std::function<bool(const Scenario&, std::size_t)>& visit);

}  // namespace quadloop::plugin
