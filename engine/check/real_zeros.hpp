#pragma once

#include <optional>

#include "quadloop/deadline.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

/// Whether all `targets` vanish wherever all `equations` do, over the reals. The answer is absent
/// only if several independent quadratics remain once the linear equations are solved.
std::optional<bool> vanish_on_real_zeros(std::vector<Quadratic> targets,
                                         std::vector<Quadratic> equations, std::size_t variables,
                                         const Deadline& deadline);

}  // namespace quadloop
