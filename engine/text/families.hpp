// How the writers spell a family of solutions.
#pragma once

#include "quadloop/answer.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// t, or s and t, or t1, t2 and so on; with underscores until none is a variable's name.
std::vector<std::string> parameter_names(const Parametrisation& family, const Problem& problem);

/// Infix text, such as "5*t - 1" or "(2*t)/(t^2 + 1)".
std::string value_text(const Parametrisation& family, Variable v,
                       const std::vector<std::string>& parameters);

}  // namespace quadloop
