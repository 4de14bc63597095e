// The checks on the two kinds of step that involve a computation: a lemma, and a product that is
// multiplied out. They know nothing of Z3 or of the rules, and multiply by themselves, term by
// term. A lemma of number theory has no proof to check, and is called trusted.
#include "plugin/reasoner/kernel/checks.hpp"

#include <algorithm>
#include <utility>

#include "algebra/meter.hpp"

namespace quadloop::plugin {
namespace {

using Products = std::vector<std::pair<Polynomial, Polynomial>>;

using Sum = std::map<Monomial, Rational>;

Sum sum_of(const Polynomial& polynomial) {
  Sum sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) sum[monomial] += coefficient;
  return sum;
}

void add_product(Sum& total, const Sum& left, const Sum& right) {
  Meter::spend(64 * left.size() * right.size());
  for (const auto& [first, a] : left) {
    for (const auto& [second, b] : right) {
      Monomial product;
      std::ranges::merge(first, second, std::back_inserter(product));
      const auto term = total.try_emplace(std::move(product)).first;
      if ((term->second += a * b).is_zero()) total.erase(term);
    }
  }
}

bool is_sum_of(const Polynomial& total, const Products& products) {
  Sum sum;
  for (const auto& [left, right] : products) add_product(sum, sum_of(left), sum_of(right));
  return sum == sum_of(total);
}

bool follows_by_signs(const Condition& a, const Condition& b, const Condition& product) {
  for (const int first : {-1, 0, 1}) {
    for (const int second : {-1, 0, 1}) {
      if (allows(a.signs, first) && allows(b.signs, second) &&
          !allows(product.signs, first * second))
        return false;
    }
  }
  return is_sum_of(product.polynomial, {{a.polynomial, b.polynomial}});
}

bool follows_by_identity(const std::vector<Condition>& premises, const ByIdentity& proof,
                         const Condition& sum) {
  if (premises.size() != proof.cofactors.size()) return false;
  Signs possible = kZero;
  Products products;
  for (std::size_t i = 0; i < premises.size(); ++i) {
    if (possible != kZero) return false;
    possible = premises[i].signs;
    if (possible != kZero && proof.cofactors[i] != Polynomial(1)) return false;
    products.emplace_back(premises[i].polynomial, proof.cofactors[i]);
  }
  return (possible & ~sum.signs) == 0 && is_sum_of(sum.polynomial, products);
}

bool follows(const Lemma& lemma) {
  const auto& [premises, cases, proof] = lemma;
  if (cases.size() != 1 || cases[0].size() != 1) return false;
  const Condition& conclusion = cases[0][0];
  if (const auto* square = std::get_if<BySquare>(&proof)) {
    return allows(conclusion.signs, 0) && allows(conclusion.signs, 1) &&
           is_sum_of(conclusion.polynomial, {{square->root, square->root}});
  }
  if (const auto* sum = std::get_if<ByIdentity>(&proof))
    return follows_by_identity(premises, *sum, conclusion);
  return premises.size() == 2 && follows_by_signs(premises[0], premises[1], conclusion);
}

}  // namespace

Standing standing_of(const Lemma& lemma) {
  if (std::holds_alternative<ByNumberTheory>(lemma.proof)) return Standing::kTrusted;
  return follows(lemma) ? Standing::kProved : Standing::kRefused;
}

bool multiplies_out_to(const Circuit& circuit, const Polynomial& polynomial) {
  const Sum one{{{}, 1}};
  std::vector<Sum> values;
  for (const auto& [kind, input, operands] : circuit) {
    Sum value = kind == Gate::Kind::kProduct ? one : sum_of(input);
    for (const std::size_t operand : operands) {
      if (operand >= values.size()) return false;
      add_product(value, kind == Gate::Kind::kProduct ? std::exchange(value, {}) : one,
                  values[operand]);
    }
    values.push_back(std::move(value));
  }
  return !values.empty() && values.back() == sum_of(polynomial);
}

}  // namespace quadloop::plugin
