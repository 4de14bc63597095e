#include "plugin/reasoner/terms/leaves.hpp"

#include <algorithm>

#include "plugin/reasoner/budget/effort.hpp"

namespace quadloop::plugin {

Leaves::Leaves(z3::context& context, const smt2::Aliases* aliases)
    : context_(context),
      aliases_(aliases),
      budget_(tuning::kSpareTerms, never_),
      recogniser_(context, budget_, limits::kPolynomialDegree, aliases) {}

bool Leaves::is_integer(const Polynomial& polynomial) const {
  return std::ranges::all_of(polynomial.terms(), [&](const PolynomialTerm& term) {
    return term.coefficient.is_integer() &&
           std::ranges::all_of(term.monomial, [&](Variable v) { return is_int(v); });
  });
}

std::optional<Polynomial> Leaves::read(const z3::expr& term) {
  try {
    budget_.grant(64);
    return recogniser_.polynomial(term);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

std::optional<Condition> Leaves::read(const smt2::Literal& literal) {
  auto& literals = literals_[literal.positive ? 1 : 0];
  if (const auto known = literals.find(literal.atom); known != literals.end()) return known->second;
  spend(3);
  std::optional<Condition> condition;
  const auto comparison = smt2::comparison_of(literal);
  const auto left = comparison ? read(comparison->left) : std::nullopt;
  if (const auto right = left ? read(comparison->right) : std::nullopt) {
    using smt2::Relation;
    const Relation relation = comparison->relation;
    const Polynomial difference = *right - *left;
    if (relation == Relation::kEqual || relation == Relation::kUnequal) {
      condition = {normalised(difference), relation == Relation::kEqual ? kZero : kNonZero};
    } else {
      condition = tightened({difference, relation == Relation::kLess ? kPositive : kAtLeastZero});
    }
  }
  literals.emplace(literal.atom, condition);
  return condition;
}

Condition Leaves::tightened(const Condition& condition) const {
  const Polynomial varying = condition.polynomial.without_constant();
  if (varying.is_zero()) return condition;
  const Rational scale = 1 / content(varying);
  const Polynomial whole = scaled(varying, scale);
  const Rational constant = condition.polynomial.constant() * scale;
  if (!is_integer(whole)) return {whole + Polynomial(constant), condition.signs};
  const int strict = condition.signs == kPositive ? 1 : 0;
  return {whole + Polynomial(floor_quotient(constant.numerator() - strict, constant.denominator())),
          kAtLeastZero};
}

z3::expr Leaves::product(const Monomial& monomial) const {
  const bool as_int = std::ranges::all_of(monomial, [&](Variable v) { return is_int(v); });
  std::vector<z3::expr> factors;
  for (const Variable v : monomial)
    factors.push_back(!as_int && is_int(v) ? z3::to_real(term(v)) : term(v));
  if (factors.size() == 1) return factors[0];
  const std::vector<Z3_ast> raw(factors.begin(), factors.end());
  return {context_, Z3_mk_mul(context_, static_cast<unsigned>(raw.size()), raw.data())};
}

z3::expr Leaves::write(const Polynomial& polynomial, const Spelling& spell) const {
  spend(1 + 2 * polynomial.size());
  AffineForm form{{}, polynomial.constant()};
  std::vector<z3::expr> monomials;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.empty()) continue;
    form.terms.push_back({static_cast<Variable>(monomials.size()), coefficient});
    monomials.push_back(spell(monomial));
  }
  return smt2::term_of(context_, form, monomials, is_integer(polynomial));
}

z3::expr Leaves::write(const Condition& condition, const Spelling& spell) const {
  const Polynomial whole = primitive(condition.polynomial);
  if (whole.degree() == 0)
    return context_.bool_val(allows(condition.signs, whole.constant().sign()));
  const z3::expr left = write(whole.without_constant(), spell);
  const z3::expr right = smt2::numeral(context_, -whole.constant(), left.is_int());
  switch (condition.signs) {
    case kNegative:
      return !(left >= right);
    case kPositive:
      return !(left <= right);
    case kAtMostZero:
      return left <= right;
    case kAtLeastZero:
      return left >= right;
    case kNonZero:
      return !(left == right);
    case kZero:
      break;
  }
  return left == right;
}

z3::expr Leaves::write(const std::vector<std::vector<Condition>>& cases,
                       const Spelling& spell) const {
  std::vector<z3::expr> alternatives;
  for (const std::vector<Condition>& conditions : cases) {
    std::vector<z3::expr> all;
    all.reserve(conditions.size());
    for (const Condition& condition : conditions) all.push_back(write(condition, spell));
    alternatives.push_back(smt2::conjunction(context_, all));
  }
  return smt2::disjunction(context_, alternatives);
}

z3::expr Leaves::write(const Lemma& lemma, const Spelling& spell) const {
  const z3::expr premises = write(std::vector<std::vector<Condition>>{lemma.premises}, spell);
  return z3::implies(premises, write(lemma.cases, spell));
}

}  // namespace quadloop::plugin
