#pragma once

#include <optional>

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"

namespace quadloop {

/// Looks for a small integer point x, with non-zero gradient, on (x, 1) * gram * (x, 1) = 0. It
/// tries about `budget` values for all coordinates but one and solves for that one. Finding
/// nothing proves nothing.
std::optional<Vector> small_point(const Matrix& gram, std::size_t budget, const Search& search);

/// The same search for an isotropic vector of a form.
std::optional<Vector> small_isotropic_vector(const Matrix& gram, std::size_t budget,
                                             const Search& search);

/// A budget that is small beside the cost of the general algorithm.
std::size_t small_budget(const Matrix& gram);

}  // namespace quadloop
