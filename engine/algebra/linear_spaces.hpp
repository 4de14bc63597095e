#pragma once

#include <optional>

#include "quadloop/deadline.hpp"
#include "quadloop/polynomial.hpp"

namespace quadloop {

/// The common zeros of these forms, which may be none.
using LinearSpace = std::vector<AffineForm>;

/// The real zeros of a polynomial as a union of rational linear spaces, if they are one: that is,
/// if it keeps one sign or has a rational factor.
std::optional<std::vector<LinearSpace>> linear_spaces(Quadratic rest, std::size_t variables,
                                                      const Deadline& deadline);

}  // namespace quadloop
