// Lemma: m*k, m*(k - 1) and m*(k + 1) have the signs of their factors. So a multiple of m that lies
// strictly between -m and m is zero, and k is too.
// Valid as a sign rule. The art is in k: a fact, or a combination of facts, is split as m*k + rest,
// and it is of use where the rest is constant or small.
// Example: in (m*k + a) mod m = a mod m, the remainders are m*k + a - m*p and a - m*q. Both lie in
// [0, m), and they differ by m*(k - p + q).
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"
#include "plugin/reasoner/rules/splits.hpp"

namespace quadloop::plugin::rules {
namespace {

/// Pairs of facts whose rests cancel.
void add_pairs(const std::vector<Split>& splits, std::vector<Polynomial>& found) {
  std::map<Polynomial, std::vector<Polynomial>> by_rest;
  for (const auto& [rest, cofactor] : splits) {
    if (rest.is_zero()) continue;
    const Rational scale = 1 / rest.terms()[0].coefficient;
    const Polynomial own = scaled(cofactor, scale);
    std::vector<Polynomial>& partners = by_rest[scaled(rest, scale)];
    if (partners.size() == tuning::kCofactorPartners ||
        std::ranges::find(partners, own) != partners.end())
      continue;
    for (const Polynomial& partner : partners) found.push_back(own - partner);
    partners.push_back(own);
  }
}

std::vector<Polynomial> cofactors_of(const Polynomial& modulus, const Situation& situation) {
  std::vector<Split> splits;
  bool any = false;
  for (const Polynomial& fact : smallest_first(modulus, situation)) {
    const Division& division = situation.divide(fact, modulus);
    splits.push_back({division.remainder.without_constant(), division.quotients[0]});
    any = any || division.quotients[0].degree() > 0;
  }
  std::vector<Polynomial> found;
  if (!any) return found;
  RestEchelon echelon;
  for (const Split& split : splits) {
    if (const auto cofactor = echelon.add(split)) found.push_back(*cofactor);
  }
  add_pairs(splits, found);
  for (const Split& split : splits) found.push_back(split.tag);
  return found;
}

}  // namespace

void cofactors(const Situation& situation, Batch& batch) {
  for (const Polynomial& modulus : situation.multipliers()) {
    const auto m = batch.is_full() ? std::nullopt : Factor::of(modulus, situation);
    if (!m) continue;
    std::set<Polynomial> seen;
    for (const Polynomial& cofactor : cofactors_of(modulus, situation)) {
      if (cofactor.degree() == 0 || !seen.insert(normalised(cofactor)).second) continue;
      if (const auto k = Factor::of(cofactor, situation)) {
        const std::size_t before = batch.lemmas().size();
        check_product(*m, *k, situation.model, batch);
        // The next model would only try another sign of k.
        if (batch.lemmas().size() > before && before < tuning::kCofactorsInFull)
          offer_all_signs(*m, cofactor, situation.leaves, batch);
      } else if (!batch.is_full() && cofactor.size() <= 4) {
        offer_all_signs(*m, cofactor, situation.leaves, batch);
      }
    }
  }
}

}  // namespace quadloop::plugin::rules
