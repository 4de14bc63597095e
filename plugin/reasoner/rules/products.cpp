// Lemma: the product of two facts, or of a fact and something that is multiplied, has the sign that
// they give it. `products` takes pairs whose monomials all have names, and `new_products` a few
// that need one or two more.
// Valid as a sign rule.
// Example: i >= 0 and e - m >= 1 give i*e - i*m >= i.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {
namespace {

/// The facts, and then the multipliers.
std::vector<Factor> pool_of(const Situation& situation) {
  std::vector<Factor> pool;
  for (const Condition& fact : situation.facts()) {
    auto factor =
        pool.size() < tuning::kFactsMultiplied ? Factor::of(fact, situation) : std::nullopt;
    if (factor) pool.push_back(std::move(*factor));
  }
  for (const Polynomial& multiplier : situation.multipliers()) {
    if (auto factor = Factor::of(multiplier, situation)) pool.push_back(std::move(*factor));
  }
  return pool;
}

}  // namespace

void products(const Situation& situation, Batch& batch) {
  const std::vector<Factor> pool = pool_of(situation);
  for (std::size_t j = 0; j < pool.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) check_product(pool[i], pool[j], situation.model, batch);
  }
}

void new_products(const Situation& situation, Batch& batch) {
  std::size_t degree = 0;
  for (const Condition& fact : situation.facts())
    degree = std::max(degree, fact.polynomial.degree());
  const std::vector<Factor> pool = pool_of(situation);
  // Fewest new monomials first, then the lowest degree, then the most old monomials.
  std::vector<std::tuple<std::size_t, std::size_t, long, std::size_t, std::size_t>> pairs;
  for (std::size_t j = 0; j < pool.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) {
      const Polynomial& a = pool[i].polynomial;
      const Polynomial& b = pool[j].polynomial;
      const std::size_t unnamed =
          unnamed_in_product(pool[i], pool[j], situation.model, tuning::kNewMonomials);
      if (unnamed == 0 || unnamed > tuning::kNewMonomials || a.degree() + b.degree() > degree + 1)
        continue;
      const auto varying = [](const Factor& factor) {
        return static_cast<long>(factor.keys.size()) - (factor.keys.back() == 0 ? 1 : 0);
      };
      const long named = varying(pool[i]) * varying(pool[j]) - static_cast<long>(unnamed);
      if (named > 0) pairs.emplace_back(unnamed, a.degree() + b.degree(), -named, j, i);
    }
  }
  std::ranges::sort(pairs);
  for (const auto& [unnamed, total_degree, named, j, i] : pairs) {
    const auto side = [](const Factor& factor) { return factor.value.sign() < 0 ? -1 : 1; };
    if (batch.is_full()) break;
    batch.offer(
        weak_sign_lemma(pool[i].polynomial, side(pool[i]), pool[j].polynomial, side(pool[j])));
  }
}

}  // namespace quadloop::plugin::rules
