#pragma once

#include "plugin/reasoner/budget/tuning.hpp"
#include "plugin/reasoner/terms/leaves.hpp"

namespace quadloop::plugin {

using Values = std::map<Variable, Rational>;

/// Guesses values for the leaves of a quadratic equation and of the linear ones around it. Each
/// guess meets the other facts on those leaves. `visit` says whether it wants more. The
/// caller allows about the share for it all.
void for_each_candidate(const Polynomial& equation, const std::vector<Condition>& facts,
                        const Leaves& leaves, const Deadline& deadline, Work share,
                        const std::function<bool(const Values&)>& visit);

}  // namespace quadloop::plugin
