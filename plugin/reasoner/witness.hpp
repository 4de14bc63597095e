#pragma once

#include <z3++.h>

#include <optional>
#include <vector>

#include "plugin/reasoner/oracle.hpp"

namespace quadloop::plugin {

struct Witness {
  /// Values that leave nothing nonlinear to solve. They follow from nothing, so they may be
  /// assumed for one check, but never asserted.
  std::vector<z3::expr> equalities;
  /// Z3 evaluates every formula to true in it.
  z3::model model;
};

/// Looks for a model of quantifier-free formulas that have a quadratic equation. Finding none
/// proves nothing.
std::optional<Witness> find_witness(const std::vector<z3::expr>& formulas, z3::context& context,
                                    Oracle& oracle);

}  // namespace quadloop::plugin
