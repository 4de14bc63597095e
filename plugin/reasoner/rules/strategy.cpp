#include <array>

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {

std::span<const Rule> strategy() {
  static constexpr auto kRules = std::to_array<Rule>({
      // The later rules read reduced polynomials, whose values are right once this one is silent.
      {"substitution", substitution, 0, 200},
      {"quadrics", quadrics, 1, 4},
      {"modular roots", modular_roots, 1, 4},
      {"all cases", all_cases, 1, 64},
      {"ideals", ideals, 1, 24},
      {"signs", signs, 1, 12},
      {"cofactors", cofactors, 1, 16},
      {"congruences", congruences, 1, 24},
      {"products", products, 1, 12},
      {"squares", squares, 1, 8},
      {"factors", factors, 2, 8},
      {"order", order, 2, 12},
      {"cases", cases, 2, 4},
      {"residues", residues, 2, 128},
      {"coincidences", coincidences, 3, 12},
      {"roots", roots, 3, 8},
      {"hard quadrics", hard_quadrics, 3, 4},
      {"new products", new_products, 3, 12},
      {"tangents", tangents, 4, 16},
  });
  return kRules;
}

}  // namespace quadloop::plugin::rules
