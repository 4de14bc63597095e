#include "symmetries/starts.hpp"

#include <algorithm>

#include "polynomials/substitution.hpp"

namespace quadloop {
namespace {

System states_on(const Variety& variety, const std::vector<Polynomial>& outer) {
  if (!variety.state_equations) variety.state_equations = states_of(variety.system).equations;
  System extra = variety.system;
  extra.equations.clear();
  for (const Polynomial& equation : outer) extra.equations.push_back(variety.inside(equation));
  System states = states_of(extra);
  states.equations.insert(states.equations.begin(), variety.state_equations->begin(),
                          variety.state_equations->end());
  return states;
}

}  // namespace

// The unknowns are the constants of all locals, then their coefficients of the first parameter, and
// so on. While substituting, the parameters come after those.
System states_of(const System& system) {
  if (system.parameters.empty()) return system;
  const std::vector<Variable> locals = system.locals();
  System states{locals.size() * (system.parameters.size() + 1), {}, system.domain, {}};
  if (system.equations.empty()) return states;
  std::vector<Variable> parameters;
  std::vector<Polynomial> images(system.variables);
  for (const Variable v : system.parameters) {
    parameters.push_back(static_cast<Variable>(states.variables + parameters.size()));
    images[v] = Polynomial::of(parameters.back());
  }
  for (Variable i = 0; i < locals.size(); ++i) {
    std::vector<PolynomialTerm> terms{{{i}, 1}};
    for (const Variable parameter : parameters)
      terms.push_back({{static_cast<Variable>(i + terms.size() * locals.size()), parameter}, 1});
    images[locals[i]] = Polynomial(terms);
  }
  const Substitution general(std::move(images));
  for (const Polynomial& equation : system.equations) {
    for (const auto& entry : coefficients_by(general(equation), parameters))
      states.equations.push_back(entry.second);
  }
  return states;
}

Starts::Starts(const Variety& variety, const std::vector<Polynomial>& extra, Search& search)
    : Starts(variety, states_on(variety, extra), search) {}

Starts::Starts(const Variety& variety, const System& states, Search& search)
    : variety_(variety), points_(states.equations, states.variables, states.domain, search) {}

std::span<const State> Starts::first(std::size_t count, std::size_t guesses) {
  const System& system = variety_.system;
  const std::vector<Variable> locals = system.locals();
  while (found_.size() < count) {
    const auto point = points_.next(guesses);
    if (!point) break;
    State state = identity_map(system.variables);
    for (std::size_t i = 0; i < locals.size(); ++i) {
      AffineForm& value = state[locals[i]] = {{}, (*point)[i]};
      for (std::size_t k = 0; k < system.parameters.size(); ++k)
        value.terms.push_back({system.parameters[k], (*point)[i + (k + 1) * locals.size()]});
      collect(value.terms);
    }
    found_.push_back(variety_.chart.lifted(std::move(state)));
  }
  return std::span(found_).first(std::min(count, found_.size()));
}

}  // namespace quadloop
