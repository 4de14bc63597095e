// Lemma: a fact times a monomial has the sign that they give it. The art is in the monomials: two
// or three facts are cross-multiplied so that a product cancels in their sum, as in Fourier and
// Motzkin's elimination. A sum is of use if it is m*k plus a rest, and the model has k of the wrong
// sign. Valid as sign rules. Example: n*k <= R times x, and q*R <= x*k times n, add up to R*(x -
// q*n) >= 0. So q*n <= x.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {
namespace {

/// A sum of facts that are not negative, each times a term that is not negative in the model.
struct Chain {
  Polynomial sum;
  std::vector<std::pair<const Polynomial*, Polynomial>> links;
};

Monomial common_part(const Monomial& a, const Monomial& b) { return without(a, without(a, b)); }

class Cancellation {
 public:
  Cancellation(const Situation& situation, Batch& batch) : situation_(situation), batch_(batch) {
    for (const auto& [polynomial, signs] : situation.facts()) {
      if (polynomial.size() > tuning::kCancelledTerms) continue;
      facts_.push_back(polynomial);
      if (signs == kZero) facts_.push_back(-polynomial);
    }
    std::stable_partition(facts_.begin(), facts_.end(),
                          [](const Polynomial& fact) { return fact.degree() > 1; });
  }

  void run() {
    for (const Polynomial& fact : facts_) {
      if (fact.degree() > 1) open_.emplace(0, Chain{fact, {{&fact, Polynomial(1)}}});
    }
    while (!open_.empty() && !batch_.is_full() && seen_.size() < tuning::kCancellations) {
      const Chain chain = std::move(open_.extract(open_.begin()).mapped());
      for (const Polynomial& fact : facts_) {
        const bool is_linked =
            std::ranges::any_of(chain.links, [&](const auto& link) { return link.first == &fact; });
        if (!is_linked && (fact.degree() > 1 || chain.links.size() > 1)) extend(chain, fact);
      }
    }
  }

 private:
  Rational value_of(const Monomial& monomial) const {
    Rational product = 1;
    for (const Variable v : monomial) product *= situation_.model.value(v);
    return product;
  }
  int sign_of(const Monomial& monomial) const { return value_of(monomial) < 0 ? -1 : 1; }
  bool is_named(const Monomial& monomial) const {
    return monomial.size() < 2 || situation_.model.monomials().find(key_of(monomial)) != nullptr;
  }

  void extend(const Chain& chain, const Polynomial& fact) {
    for (const auto& [a, its_weight] : chain.sum.terms()) {
      Meter::spend(32 * fact.size());
      if (a.size() < 2) break;
      for (const auto& [b, weight] : fact.terms()) {
        const Monomial u = without(b, a), v = without(a, b);
        if (b.size() < fact.degree() || u.size() == b.size() || u.size() > 1 ||
            chain.sum.degree() + u.size() > tuning::kCancelledDegree ||
            its_weight.sign() * sign_of(u) == weight.sign() * sign_of(v))
          continue;
        const Polynomial first(u, abs(weight) * sign_of(u)),
            second(v, abs(its_weight) * sign_of(v));
        Chain longer{chain.sum * first + fact * second, chain.links};
        if (longer.sum.degree() < 2 || !seen_.insert(primitive(longer.sum)).second) continue;
        for (auto& link : longer.links) link.second = link.second * first;
        longer.links.emplace_back(&fact, second);
        consider(std::move(longer));
      }
    }
  }

  void consider(Chain chain) {
    std::optional<Monomial> common;
    std::size_t unnamed = 0;
    for (const auto& [monomial, coefficient] : chain.sum.terms()) {
      if (is_named(monomial)) continue;
      common = common ? common_part(*common, monomial) : monomial;
      ++unnamed;
    }
    if (!common) {
      if (situation_.model.value(chain.sum).value_or(0) < 0) offer(chain);
    } else if (!refutes(chain, *common)) {
      for (const Variable v : std::set(common->begin(), common->end())) {
        if (common->size() > 1 && refutes(chain, {v})) return;
      }
    }
    if (chain.links.size() < tuning::kCancelledFacts)
      open_.emplace(chain.links.size() * 2 + unnamed + chain.sum.size(), std::move(chain));
  }

  /// The sum is m*k + rest. If the model has m*k + rest < 0 for the mere signs of m and k, offers
  /// what shows that.
  bool refutes(const Chain& chain, const Monomial& m) {
    if (m.empty() || batch_.is_full()) return false;
    const Polynomial factor(m, sign_of(m));
    const Division division = divide(chain.sum, factor);
    const Polynomial& k = division.quotients[0];
    const auto cofactor = situation_.model.value(k),
               rest = situation_.model.value(division.remainder);
    const Rational size = abs(value_of(m));
    if (k.degree() == 0 || !cofactor || !rest || *cofactor > 0 || size.is_zero() ||
        *rest >= (*cofactor < 0 ? size : Rational(0)))
      return false;
    offer(chain);
    offer_sign_of(factor);
    batch_.offer(weak_sign_lemma(factor, 1, k, -1));
    const Polynomial whole = primitive(k);
    if (situation_.leaves.is_integer(whole)) {
      batch_.offer(weak_sign_lemma(factor, 1, whole + Polynomial(1), -1));
    } else {
      batch_.offer({{{factor, kPositive}, {k, kNegative}}, {{{factor * k, kNegative}}}, BySigns()});
    }
    return true;
  }

  void offer(const Chain& chain) {
    for (const auto& [fact, multiplier] : chain.links) {
      if (multiplier.degree() == 0) continue;
      offer_sign_of(primitive(multiplier));
      batch_.offer(weak_sign_lemma(*fact, 1, primitive(multiplier), 1));
    }
  }

  /// That a product of leaves is positive, or zero, for the signs that they have.
  void offer_sign_of(const Polynomial& term) {
    for (Monomial rest = first_of(term); rest.size() > 1;) {
      const Monomial last{rest.back()};
      rest.pop_back();
      const Polynomial a(rest, sign_of(rest)), b(last, sign_of(last));
      batch_.offer(weak_sign_lemma(a, 1, b, 1));
      batch_.offer({{{a, kPositive}, {b, kPositive}}, {{{a * b, kPositive}}}, BySigns()});
    }
  }

  const Situation& situation_;
  Batch& batch_;
  std::vector<Polynomial> facts_;
  std::multimap<std::size_t, Chain> open_;  // the simplest first
  std::set<Polynomial> seen_;
};

}  // namespace

void cancellation(const Situation& situation, Batch& batch) {
  Cancellation(situation, batch).run();
}

}  // namespace quadloop::plugin::rules
