// Isotropic vectors of a dense form: a first one, and more from it.
#pragma once

#include <optional>

#include "algebra/matrix.hpp"
#include "algebra/search.hpp"

namespace quadloop {

/// A primitive zero outside the radical, if there is one.
std::optional<Vector> isotropic_vector(const Matrix& form, Search& search);

/// The other zero on the line through the zero u and any w. It is 0 if the whole line is isotropic.
Vector second_zero(const Matrix& form, const Vector& u, Vector w);

/// A primitive zero, from a line through u and a vector with entries up to `radius`.
Vector random_zero(const Matrix& form, const Vector& u, long radius, Search& search);

}  // namespace quadloop
