// What the engine can say about a set of formulas. All four fronts of the plugin start here.
#pragma once

#include <z3++.h>

#include <vector>

#include "plugin/reasoner/oracle.hpp"

namespace quadloop::plugin {

struct Findings {
  /// Valid formulas without quantified variables.
  std::vector<z3::expr> lemmas;

  /// For each formula an equivalent one that is easier, or the formula itself.
  std::vector<z3::expr> restated;
  /// Those that gain something under a quantifier, which no lemma can express.
  std::vector<std::size_t> restated_under_quantifiers;
  /// What the lemmas still add to the restated formulas.
  std::vector<z3::expr> lemmas_after_restating;
};

/// Stops with what it has when the oracle's time is up.
Findings examine(const std::vector<z3::expr>& formulas, z3::context& context, Oracle& oracle);

}  // namespace quadloop::plugin
