// The goal is negated, and a contradiction sought. Sums and products of what is not negative are
// not negative, nor are squares. With each monomial taken for an unknown, whether some of these add
// up to 0 > 0 is a linear program (Farkas; Handelman for the products).
#include "check/implication.hpp"

#include <algorithm>
#include <set>

#include "algebra/share.hpp"
#include "algebra/simplex.hpp"

namespace quadloop {
namespace {

using enum SideCondition::Relation;

constexpr std::uint64_t kRefutationWork = 40'000;
constexpr std::size_t kMostSplits = 3;
constexpr std::size_t kMostProducts = 500;
/// Up to so many variables, the squares of their sums and differences are tried.
constexpr std::size_t kFewVariables = 5;

/// 2x > 1 becomes x - 1 >= 0.
Fact rounded(const Fact& fact) {
  const Polynomial varying = fact.polynomial.without_constant();
  if (varying.is_zero()) return fact;
  const Rational scale = content(varying);
  const Rational constant = fact.polynomial.constant() / scale;
  Integer floor = floor_quotient(constant.numerator(), constant.denominator());
  if (fact.relation == kPositive && constant.is_integer()) floor -= 1;
  return {scaled(varying, 1 / scale) + Polynomial(floor), kNotNegative};
}

class Refutation {
 public:
  Refutation(Consequences& equations, Domain domain, const Deadline& deadline)
      : equations_(equations), is_integer_(domain == Domain::kInteger), deadline_(deadline) {}

  /// Each of the first few p != 0 is split into p > 0 and p < 0.
  bool refutes(const Facts& facts) {
    Facts known;
    std::vector<Polynomial> nonzero;
    for (const auto& [polynomial, relation] : facts) {
      if (relation == kNotZero && nonzero.size() < kMostSplits) nonzero.push_back(polynomial);
      if (relation == kNotZero) continue;
      known.push_back(prepared({polynomial, relation == kPositive ? kPositive : kNotNegative}));
      if (relation == kZero) known.push_back(prepared({-polynomial, kNotNegative}));
    }
    for (unsigned signs = 0; signs < 1U << nonzero.size(); ++signs) {
      Facts in_case = known;
      for (std::size_t i = 0; i < nonzero.size(); ++i)
        in_case.push_back(prepared({(signs >> i & 1) != 0 ? -nonzero[i] : nonzero[i], kPositive}));
      if (!sum_to_nonsense(in_case) && !sum_to_nonsense(with_products(in_case))) return false;
    }
    return true;
  }

 private:
  Fact prepared(Fact fact) {
    if (is_integer_) fact = rounded(fact);
    fact.polynomial = equations_.reduced(fact.polynomial);
    return is_integer_ ? rounded(fact) : fact;
  }

  /// Whether positive multiples add up to 0 > 0.
  bool sum_to_nonsense(Facts facts) const {
    facts.push_back({Polynomial(1), kPositive});
    std::map<Monomial, SparseVector> by_monomial;
    std::vector<bool> is_strict;
    for (const auto& [polynomial, relation] : facts) {
      for (const auto& [monomial, coefficient] : polynomial.terms())
        by_monomial[monomial].push_back({static_cast<Variable>(is_strict.size()), coefficient});
      is_strict.push_back(relation == kPositive);
    }
    std::vector<SparseVector> forms;
    forms.reserve(by_monomial.size());
    for (auto& entry : by_monomial) forms.push_back(std::move(entry.second));
    return has_positive_solution(std::move(forms), is_strict, deadline_);
  }

  Facts squares_for(const std::vector<Polynomial>& polynomials) const {
    std::set<Variable> variables;
    std::set<Polynomial> bases;
    for (const Polynomial& polynomial : polynomials) {
      if (polynomial.degree() < 2) continue;
      for (const Variable v : polynomial.variables()) {
        variables.insert(v);
        if (polynomial.degree() == 2) bases.insert(normalised(polynomial.derivative(v)));
      }
    }
    Facts squares;
    for (const Variable v : variables) {
      const Polynomial x = Polynomial::of(v);
      bases.insert(x);
      for (const Rational sign : {1, -1}) {
        bases.insert(x + Polynomial(sign));
        if (is_integer_) squares.push_back({x * (x + Polynomial(sign)), kNotNegative});
        for (const Variable w : variables) {
          if (w > v && variables.size() <= kFewVariables) bases.insert(x + Polynomial({w}, sign));
        }
      }
    }
    for (const Polynomial& base : bases) squares.push_back({base * base, kNotNegative});
    return squares;
  }

  /// No product has a higher degree than the facts or the equations have.
  Facts with_products(const Facts& facts) {
    std::vector<Polynomial> polynomials = equations_.residue();
    for (const Fact& fact : facts) polynomials.push_back(fact.polynomial);
    std::size_t degree = 0;
    for (const Polynomial& polynomial : polynomials) degree = std::max(degree, polynomial.degree());
    const Facts factors = joined(facts, squares_for(polynomials));
    Facts all = factors;
    // Factors are taken in ascending order, so that each product is made once.
    std::vector<std::size_t> last_factor;
    for (std::size_t i = 0; i < factors.size(); ++i) last_factor.push_back(i);
    for (std::size_t i = 0; i < all.size() && all.size() < kMostProducts; ++i) {
      for (std::size_t j = last_factor[i]; j < factors.size(); ++j) {
        const std::size_t left = all[i].polynomial.degree();
        const std::size_t right = factors[j].polynomial.degree();
        if (left == 0 || right == 0 || left + right > degree) continue;
        const bool is_strict = all[i].relation == kPositive && factors[j].relation == kPositive;
        all.push_back(
            {all[i].polynomial * factors[j].polynomial, is_strict ? kPositive : kNotNegative});
        last_factor.push_back(j);
      }
    }
    for (Fact& fact : all) fact.polynomial = equations_.reduced(fact.polynomial);
    return all;
  }

  Consequences& equations_;
  bool is_integer_;
  const Deadline& deadline_;
};

}  // namespace

bool follows(const Fact& goal, Consequences& equations, const Facts& inequalities, Domain domain,
             const Deadline& deadline) {
  if (goal.polynomial.degree() == 0 && goal.holds_at({})) return true;
  if (goal.is_equation()) {
    if (equations.include(goal.polynomial)) return true;
    if (inequalities.empty()) return false;
  }
  // What the equations prepare is kept, so it must not be cut short by the limit below.
  equations.residue();
  bool is_proved = false;
  Search search(deadline, 0);
  try_within(search, kRefutationWork, [&](Search& own) {
    is_proved = Refutation(equations, domain, own.deadline())
                    .refutes(joined({goal.negation()}, inequalities));
  });
  return is_proved;
}

}  // namespace quadloop
