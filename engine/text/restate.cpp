#include <unordered_map>

#include "quadloop/options.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

using Positions = std::unordered_map<std::string_view, Variable>;

Positions positions_of(const std::vector<std::string>& names, const std::string& option) {
  Positions positions;
  for (const std::string& name : names) {
    if (!positions.emplace(name, positions.size()).second)
      throw InputError("option " + option + ": " + excerpt(name) + " is given twice");
  }
  return positions;
}

void reorder(Problem& problem, const std::vector<std::string>& order) {
  const Positions positions = positions_of(order, "vars");
  std::vector<bool> occurs(problem.variables.size());
  for (const Quadratic& equation : problem.equations) {
    for (const Term& term : equation.affine.terms) occurs[term.variable] = true;
    for (const Product& term : equation.products) occurs[term.first] = occurs[term.second] = true;
  }
  std::vector<Variable> renaming;
  for (const std::string& name : problem.variables) {
    const auto found = positions.find(name);
    if (found == positions.end() && occurs[renaming.size()])
      throw InputError("option vars: " + excerpt(name) +
                       " occurs in the problem and is not listed");
    renaming.push_back(found == positions.end() ? 0 : found->second);
  }
  for (Quadratic& equation : problem.equations) equation = renamed(std::move(equation), renaming);
  problem.variables = order;
}

}  // namespace

Problem restate(Problem problem, const ProblemOptions& options) {
  if (options.variables) reorder(problem, *options.variables);
  problem.domain = options.domain.value_or(problem.domain);
  return problem;
}

}  // namespace quadloop
