// Lemma: where equations give the squares of some leaves, a fact A + B times its conjugate A - B
// has the sign that they give it, and is a polynomial without those leaves. This is squaring both
// sides. Valid as a sign rule and an identity. Example: with u*u = a*a + b*b and v*v = c*c + d*d,
// the fact a*c + b*d - u*v > 0 leads to (a*c + b*d)^2 - (a*a + b*b)(c*c + d*d) > 0, which is minus
// a square.
#include <algorithm>

#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/rules/sign_lemmas.hpp"

namespace quadloop::plugin::rules {
namespace {

/// The leaf u, if the equation is c*u*u + p with p free of u.
std::vector<Variable> roots_in(const Polynomial& equation) {
  std::vector<Variable> found;
  for (const Variable v : equation.variables()) {
    const std::vector<Polynomial> parts = equation.coefficients_in(v);
    if (parts.size() == 3 && parts[1].is_zero() && parts[2].degree() == 0) found.push_back(v);
  }
  return found;
}

/// Replaces u*u until u occurs at most linearly, and notes the multiple of the equation that did
/// it.
Polynomial without_square(Polynomial polynomial, Variable u, const Polynomial& equation,
                          Polynomial& cofactor) {
  const Rational scale = 1 / equation.coefficients_in(u)[2].constant();
  for (;;) {
    const std::vector<Polynomial> parts = polynomial.coefficients_in(u);
    if (parts.size() < 3) return polynomial;
    const Polynomial step = parts.back() * Polynomial(Monomial(parts.size() - 3, u), scale);
    cofactor = cofactor + step;
    polynomial = polynomial - step * equation;
  }
}

}  // namespace

void roots(const Situation& situation, Batch& batch) {
  const std::vector<Polynomial>& equations = situation.solved.elimination().residue();
  const std::vector<Condition> facts = situation.facts();
  // Of the leaves that an equation could define, a root is the one that is known not to be
  // negative.
  std::map<Variable, std::size_t> defined;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (const Variable u : roots_in(equations[i])) {
      const bool bounded = std::ranges::any_of(facts, [&](const Condition& fact) {
        return fact.signs != kZero && fact.polynomial.without_constant() == Polynomial::of(u);
      });
      if (bounded && defined.emplace(u, i).second) break;
    }
  }
  for (const auto& [polynomial, signs] : facts) {
    if (signs == kZero || polynomial.size() < 2 || batch.is_full()) continue;
    std::vector<PolynomialTerm> terms = polynomial.terms();
    for (PolynomialTerm& term : terms) {
      if (std::ranges::any_of(term.monomial, [&](Variable v) { return defined.contains(v); }))
        term.coefficient = -term.coefficient;
    }
    const Polynomial conjugate(terms);
    const auto value = situation.model.value(conjugate);
    if (conjugate == polynomial || !value) continue;
    const Polynomial product = polynomial * conjugate;
    const int sign = value->sign() < 0 ? -1 : 1;
    const bool strict = signs == kPositive && !value->is_zero();
    batch.offer(strict ? Lemma{{{polynomial, signs}, {conjugate, only(sign)}},
                               {{{product, only(sign)}}},
                               BySigns()}
                       : weak_sign_lemma(polynomial, 1, conjugate, sign));
    Combination combination;
    Polynomial plain = product;
    for (const auto& [u, i] : defined)
      plain = without_square(plain, u, equations[i], combination.cofactors[i]);
    batch.offer(identity(equations, combination, product - plain));
    complete_squares(scaled(plain, -sign), situation.model, batch);
  }
}

}  // namespace quadloop::plugin::rules
