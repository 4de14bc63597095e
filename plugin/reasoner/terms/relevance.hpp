#pragma once

#include <z3++.h>

#include <vector>

namespace quadloop::plugin {

/// The formulas, with `true` in place of each that no chain of shared symbols links to a product.
/// A short list, or one without a product, comes back whole.
std::vector<z3::expr> without_unrelated(std::vector<z3::expr> formulas);

}  // namespace quadloop::plugin
