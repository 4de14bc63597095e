#include "polynomials/facts.hpp"

#include <algorithm>
#include <functional>

#include "algebra/echelon.hpp"

namespace quadloop {

Facts facts_of(std::span<const Constraint> constraints) {
  Facts facts;
  std::ranges::transform(constraints, std::back_inserter(facts), Fact::of);
  return facts;
}

Facts joined(Facts first, const Facts& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<Polynomial> equations_in(const Facts& facts) {
  std::vector<Polynomial> equations;
  for (const Fact& fact : facts) {
    if (fact.is_equation()) equations.push_back(fact.polynomial);
  }
  return equations;
}

Facts inequalities_in(Facts facts) {
  std::erase_if(facts, std::mem_fn(&Fact::is_equation));
  return facts;
}

bool is_about_parameters(const std::vector<PolynomialTerm>& polynomial, const Problem& problem) {
  bool has_variable = false;
  for (const PolynomialTerm& term : polynomial) {
    for (const Variable v : term.monomial) {
      if (!problem.is_parameter(v)) return false;
      has_variable = true;
    }
  }
  return has_variable;
}

Specification::Specification(const Problem& problem) {
  for (Fact& fact : facts_of(problem.constraints())) {
    Facts& kind = is_about_parameters(fact.polynomial.terms(), problem) ? assumptions : invariant;
    kind.push_back(std::move(fact));
  }
  const Deadline metered_elsewhere;
  Echelon linear(metered_elsewhere,
                 [](const Term& term) { return static_cast<long>(term.coefficient.bits()); });
  for (const Polynomial& equation : equations_in(assumptions)) {
    if (equation.degree() == 1) linear.add(normalised(equation).quadratic().affine);
  }
  if (linear.rank() > 0) assumed_values = linear.solution(problem.variables.size());
}

}  // namespace quadloop
