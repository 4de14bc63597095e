#pragma once

#include <optional>
#include <variant>

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"
#include "quadloop/place.hpp"

namespace quadloop {

/// An isotropic vector, or a place at which there is none.
using VectorOrPlace = std::variant<Vector, Place>;

/// Decides a non-degenerate form of rank 3. This is as hard as factoring its determinant.
VectorOrPlace solve_ternary(const Matrix& gram, Search& search);

/// An isotropic vector of an indefinite form of rank 3, if it has one and its determinant is a
/// prime times small ones.
std::optional<Vector> solve_easy_ternary(const Matrix& gram, Search& search);

}  // namespace quadloop
