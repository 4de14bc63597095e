#pragma once

#include <functional>

#include "plugin/reasoner/scenario.hpp"

namespace quadloop::plugin {

enum class Reach {
  /// Each path down from the top of a formula.
  kPaths,
  /// A few hundred combinations of paths through different disjunctions and `ite` terms, with what
  /// `mod` and `div` mean spelt out.
  kCombinations
};

/// Whether `kCombinations` spells out what the term means.
bool is_explained(const z3::expr& term);

/// Follows the paths through the formulas' Boolean structure. At each step it calls `visit` with
/// the number of constraints that were there before, until that returns false. A shared sub-formula
/// is followed only a few times, so the work is linear.
void for_each_scenario(const std::vector<z3::expr>& formulas, ConstraintTable& table, Reach reach,
                       const std::function<bool(const Scenario&, std::size_t)>& visit);

}  // namespace quadloop::plugin
