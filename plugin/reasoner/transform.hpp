#pragma once

#include "plugin/reasoner/witness.hpp"

namespace quadloop::plugin {

/// The time that the engine gets for one check, unless the caller says otherwise.
constexpr Seconds kDefaultShare{0.6};

/// What both tactics do to a goal.
struct Transformation {
  /// An equivalent for each formula, in order, and then valid lemmas.
  std::vector<z3::expr> formulas;
  std::optional<Witness> witness;
  bool changed = false;
};

Transformation transform(const std::vector<z3::expr>& formulas, z3::context& context,
                         Oracle& oracle);

}  // namespace quadloop::plugin
