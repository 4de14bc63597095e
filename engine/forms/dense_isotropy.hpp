#pragma once

#include "forms/ternary.hpp"

namespace quadloop {

/// The paper's isIsotropic and findIsotropic in one, for a small non-degenerate form.
VectorOrPlace solve_form(const Matrix& gram, Search& search);

}  // namespace quadloop
