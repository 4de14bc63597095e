#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin {
namespace {

std::optional<Rational> product_value(const Factor& a, const Factor& b, Model& model) {
  Rational sum;
  Meter::spend(12);
  for (std::size_t i = 0; i < a.keys.size(); ++i) {
    Rational row;
    for (std::size_t j = 0; j < b.keys.size(); ++j) {
      const Rational* value = model.value(a.keys[i] + b.keys[j]);
      if (value == nullptr) return std::nullopt;
      row += b.polynomial.terms()[j].coefficient * *value;
    }
    Meter::spend(12 * b.keys.size());
    sum += a.polynomial.terms()[i].coefficient * row;
  }
  return sum;
}

/// A lemma that is false where a, b and their product have these signs, which must not agree.
Lemma refutation(const Polynomial& a, int s, const Polynomial& b, int t, int product) {
  if (product == 0) return {{{a, only(s)}, {b, only(t)}}, {{{a * b, only(s * t)}}}, BySigns()};
  if (s == 0 && t == 0) s = 1;
  return weak_sign_lemma(a, s != 0 ? s : -product * t, b, t != 0 ? t : -product * s);
}

}  // namespace

std::optional<Factor> Factor::of(const Polynomial& polynomial, const Situation& situation) {
  if (polynomial.degree() == 0) return std::nullopt;
  Factor factor{primitive(polynomial), {}, 0};
  const auto value = situation.model.value(factor.polynomial);
  if (!value) return std::nullopt;
  factor.value = *value;
  for (const PolynomialTerm& term : factor.polynomial.terms()) {
    factor.keys.push_back(key_of(term.monomial));
    // The model knows a leaf by its key only once it has been asked.
    if (term.monomial.size() == 1) situation.model.value(term.monomial[0]);
  }
  if (situation.leaves.is_integer(factor.polynomial)) factor.shift = value->sign();
  return factor;
}

std::optional<Factor> Factor::of(const Condition& fact, const Situation& situation) {
  auto factor = of(fact.polynomial, situation);
  if (factor) factor->shift = 0;
  return factor;
}

std::size_t unnamed_in_product(const Factor& a, const Factor& b, const Model& model,
                               std::size_t most) {
  std::size_t count = 0;
  for (const MonomialKey first : a.keys) {
    Meter::spend(8 + 4 * b.keys.size());
    for (const MonomialKey second : b.keys) {
      if (first != 0 && second != 0 && model.monomials().find(first + second) == nullptr &&
          ++count > most)
        return count;
    }
  }
  return count;
}

Lemma weak_sign_lemma(const Polynomial& a, int s, const Polynomial& b, int t) {
  return {{{a, or_zero(s)}, {b, or_zero(t)}}, {{{a * b, or_zero(s * t)}}}, BySigns()};
}

void check_product(const Factor& a, const Factor& b, Model& model, Batch& batch) {
  const auto product = batch.is_full() ? std::nullopt : product_value(a, b, model);
  if (!product || *product == a.value * b.value) return;
  // The most shifted comes first, since its lemma says the most.
  for (const auto& [i, j] : {std::pair(a.shift, b.shift), {a.shift, 0}, {0, b.shift}, {0, 0}}) {
    const int s = (a.value - i).sign();
    const int t = (b.value - j).sign();
    const int sign = (*product - b.value * i - a.value * j + i * j).sign();
    if (sign == s * t) continue;
    // A shifted factor that is zero is best taken to go on in the direction of its shift.
    const int direction = s == 0 && t == 0 ? i : s;
    return batch.offer(
        refutation(a.polynomial - Polynomial(i), direction, b.polynomial - Polynomial(j), t, sign));
  }
}

void check_product(const Polynomial& a, const Polynomial& b, const Situation& situation,
                   Batch& batch) {
  const auto first = Factor::of(a, situation);
  const auto second = first ? Factor::of(b, situation) : std::nullopt;
  if (second) check_product(*first, *second, situation.model, batch);
}

void offer_all_signs(const Factor& a, const Polynomial& k, const Leaves& leaves, Batch& batch) {
  const Polynomial whole = primitive(k);
  const Polynomial shifted = a.polynomial - Polynomial(a.shift);
  const int sign = a.value.sign() < 0 ? -1 : 1;
  for (const int direction : {1, -1}) {
    batch.offer(weak_sign_lemma(shifted, sign, whole, direction));
    if (leaves.is_integer(whole))
      batch.offer(weak_sign_lemma(shifted, sign, whole - Polynomial(direction), direction));
  }
}

}  // namespace quadloop::plugin
