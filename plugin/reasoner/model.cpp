#include "plugin/reasoner/model.hpp"

#include <algorithm>

#include "plugin/reasoner/effort.hpp"

namespace quadloop::plugin {

z3::expr Model::evaluate(const z3::expr& term) const {
  spend(3);
  return model_.eval(abstraction_.image(term), true);
}

Rational Model::number(const z3::expr& image) const {
  spend(3);
  const z3::expr value = model_.eval(image, true);
  if (smt2::operator_of(value) != Z3_OP_ANUM) throw UnusableModel();
  return Rational::parse(Z3_get_numeral_string(value.ctx(), value)).value();
}

const Rational& Model::value(Variable leaf) {
  const Monomial alone{leaf};
  const auto known = values_.find(key_of(alone));
  if (known != values_.end()) return known->second;
  return values_.emplace(key_of(alone), number(abstraction_.name(alone))).first->second;
}

const Rational* Model::value(MonomialKey key) {
  if (const auto known = values_.find(key); known != values_.end()) return &known->second;
  const Monomial* monomial = abstraction_.find(key);
  if (monomial == nullptr) return nullptr;
  return &values_.emplace(key, number(abstraction_.name(*monomial))).first->second;
}

std::optional<Rational> Model::value(const Polynomial& polynomial) {
  Meter::spend(16 + 16 * polynomial.size());
  Rational sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const Rational* named = monomial.size() == 1 ? &value(monomial[0]) : value(key_of(monomial));
    if (named == nullptr) return std::nullopt;
    sum += coefficient * *named;
  }
  return sum;
}

bool Model::is_right(const Monomial& monomial) {
  Rational product = 1;
  for (const Variable v : monomial) product *= value(v);
  const Rational* named = value(key_of(monomial));
  return named == nullptr || *named == product;
}

bool Model::satisfies(const Condition& condition) {
  const auto number = value(condition.polynomial);
  return number && allows(condition.signs, number->sign());
}

bool Model::satisfies(const std::vector<std::vector<Condition>>& cases) {
  return std::ranges::any_of(cases, [&](const std::vector<Condition>& conditions) {
    return std::ranges::all_of(conditions, [&](const Condition& one) { return satisfies(one); });
  });
}

}  // namespace quadloop::plugin
