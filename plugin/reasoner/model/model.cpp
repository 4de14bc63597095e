#include "plugin/reasoner/model/model.hpp"

#include <algorithm>

#include "plugin/reasoner/budget/effort.hpp"

namespace quadloop::plugin {

/// Z3 forgets the values of subterms whenever it is asked to complete the model, so that comes
/// last.
z3::expr Model::evaluate(const z3::expr& term) const {
  spend(3);
  z3::expr value = model_.eval(term, false);
  const bool is_value = value.is_numeral() || value.is_true() || value.is_false() ||
                        (value.is_const() && smt2::operator_of(value) == Z3_OP_INTERNAL);
  return is_value ? value : model_.eval(value, true);
}

Rational Model::number(const z3::expr& term) const {
  const z3::expr value = evaluate(term);
  if (smt2::operator_of(value) != Z3_OP_ANUM) throw UnusableModel();
  return Rational::parse(Z3_get_numeral_string(value.ctx(), value)).value();
}

const Rational& Model::value(Variable leaf) {
  const Monomial alone{leaf};
  const auto known = values_.find(key_of(alone));
  if (known != values_.end()) return known->second;
  return values_.emplace(key_of(alone), number(monomials_->name(alone))).first->second;
}

const Rational* Model::value(MonomialKey key) {
  if (const auto known = values_.find(key); known != values_.end()) return &known->second;
  const Monomial* monomial = monomials_->find(key);
  if (monomial == nullptr) return nullptr;
  return &values_.emplace(key, number(monomials_->name(*monomial))).first->second;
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
