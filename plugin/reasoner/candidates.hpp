#pragma once

#include "plugin/reasoner/leaves.hpp"

namespace quadloop::plugin {

using Values = std::map<Variable, Rational>;

/// Guesses values for the leaves of a quadratic equation and of the linear ones around it. Each
/// guess meets the other facts on those leaves. `visit` says whether it wants more.
void for_each_candidate(const Polynomial& equation, const std::vector<Condition>& facts,
                        const Leaves& leaves, const Deadline& deadline,
                        const std::function<bool(const Values&)>& visit);

}  // namespace quadloop::plugin
