#include "answers/brief.hpp"

#include "polynomials/substitution.hpp"

namespace quadloop {

Brief::Brief(const Problem& asked, const SearchOptions& asked_options, Search& search)
    : problem(asked),
      options(asked_options),
      wanted(asked),
      system{asked.variables.size(), asked.parameters, asked.domain,
             equations_in(wanted.invariant)} {
  for (const auto& [v, value] : problem.given_start())
    given.push_back(Polynomial::of(v) - Polynomial(value));
  std::vector<Polynomial> assumed = equations_in(wanted.assumptions);
  std::erase_if(assumed, [](const Polynomial& equation) { return equation.degree() > 1; });
  if (!assumed.empty()) {
    const Elimination definitions = definitions_in(assumed);
    for (auto* equations : {&system.equations, &given}) {
      for (Polynomial& equation : *equations) equation = definitions.reduced(equation);
    }
  }
  variety = variety_of(system, search);
}

std::optional<Problem> Brief::quadratic_part() const {
  Problem part{problem.variables, {}, problem.domain, problem.parameters, problem.start, {}};
  part.parametric_start = problem.parametric_start;
  for (const Polynomial& equation : system.equations) {
    if (equation.degree() > 2) return std::nullopt;
    part.equations.push_back(equation.quadratic());
  }
  return part;
}

}  // namespace quadloop
