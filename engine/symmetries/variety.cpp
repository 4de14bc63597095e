#include "symmetries/variety.hpp"

#include <algorithm>

#include "polynomials/span.hpp"
#include "polynomials/substitution.hpp"

namespace quadloop {

std::vector<Variable> System::locals() const {
  std::vector<Variable> found;
  for (Variable v = 0; v < variables; ++v) {
    if (!std::ranges::binary_search(parameters, v)) found.push_back(v);
  }
  return found;
}

System System::with(const std::vector<Polynomial>& more) const {
  System larger = *this;
  larger.equations.insert(larger.equations.end(), more.begin(), more.end());
  return larger;
}

Polynomial Variety::inside(const Polynomial& polynomial) const {
  return Substitution(chart.embedding)(polynomial);
}

Polynomial Variety::outside(const Polynomial& polynomial) const {
  return Substitution(chart.coordinates)(polynomial);
}

std::vector<Polynomial> Variety::splitting() const {
  const auto split = [](const std::vector<Polynomial>& equations) {
    for (const Polynomial& equation : equations) {
      const auto factors = equation.factors_within(Polynomial::kLarge);
      if (factors && !factors->empty() && factors->front().degree() < equation.degree())
        return *factors;
    }
    return std::vector<Polynomial>();
  };
  std::vector<Polynomial> factors = split(system.equations);
  if (system.equations.size() < 2) return factors;
  if (factors.empty()) factors = split(ideal.basis());
  if (factors.empty()) factors = split(definitions_in(system.equations).residue());
  return factors;
}

std::optional<Variety> variety_of(const System& system, Search& search) {
  Problem linear{
      std::vector<std::string>(system.variables), {}, system.domain, system.parameters, {}, {}};
  Variety variety{{system.variables, {}, system.parameters, {}, {}}, system, Groebner({}, search)};
  const auto take_linear = [&](const std::vector<Polynomial>& equations) {
    const std::size_t before = linear.equations.size();
    for (const Polynomial& equation : equations) {
      if (equation.degree() <= 1) linear.equations.push_back(variety.outside(equation).quadratic());
    }
    return linear.equations.size() > before;
  };
  for (;;) {
    variety.system.equations = Span(variety.system.equations).members();
    if (!take_linear(variety.system.equations)) {
      variety.ideal = Groebner(variety.system.equations, search);
      if (!take_linear(variety.ideal.basis())) return variety;
    }
    auto charted = chart_of(linear, search.deadline());
    if (!std::holds_alternative<Chart>(charted)) return std::nullopt;
    variety.chart = std::get<Chart>(std::move(charted));
    variety.system = {variety.chart.dimension, variety.chart.parameters, system.domain, {}};
    std::ranges::transform(system.equations, std::back_inserter(variety.system.equations),
                           Substitution(variety.chart.embedding));
  }
}

}  // namespace quadloop
