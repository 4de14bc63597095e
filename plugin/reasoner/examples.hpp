#pragma once

#include "plugin/reasoner/situation.hpp"

namespace quadloop::plugin {

/// Proves an "exists" by guessing its example, which is to instantiate the "for all" that denies
/// it.
class Examples {
 public:
  explicit Examples(Slice& slice) : slice_(slice) {}

  /// Adds instances for the path's quantifiers to the slice, and says how many.
  std::size_t instantiate(const Situation& situation);

 private:
  /// A quantifier's body, with new leaves for its variables.
  struct Opened {
    std::vector<Variable> unknowns;
    std::vector<Polynomial> equations;
    bool takes_any_leaf = false;
    std::size_t tries_left = 0;
  };
  Opened open(const z3::expr& quantifier, Leaves& leaves);

  Slice& slice_;
  std::unordered_map<Z3_ast, Opened> opened_;
};

}  // namespace quadloop::plugin
