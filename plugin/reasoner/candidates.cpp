#include "plugin/reasoner/candidates.hpp"

#include <algorithm>

#include "solutions/solutions_of.hpp"

namespace quadloop::plugin {
namespace {

using smt2::Relation;

constexpr std::size_t kSeeds = 4000;
constexpr std::size_t kWalkSteps = 120;

Rational violation(Relation relation, const Rational& value) {
  switch (relation) {
    case Relation::kEqual:
      return abs(value);
    case Relation::kUnequal:
      return value.is_zero() ? 1 : 0;
    case Relation::kAtMost:
      return value.sign() > 0 ? value : 0;
    case Relation::kLess:
      break;
  }
  return value.sign() >= 0 ? value + 1 : 0;
}

Guide guide_for(const Scenario::Neighbourhood& around, const LocalSystem& system,
                const std::vector<z3::expr>& leaves) {
  Guide guide{{}, 4, kWalkSteps};
  std::vector<std::pair<Relation, Quadratic>> sides;
  for (const auto* constraints : {&around.others, &around.equations}) {
    for (const Constraint* side : *constraints) {
      if (!std::ranges::includes(system.leaves, side->leaves) ||
          (side->is_equation() &&
           (side->polynomial.products.empty() || side == around.equations[0])))
        continue;
      sides.emplace_back(side->relation, system.localised(side->polynomial));
      guide.bits = std::max(guide.bits, side->polynomial.affine.constant.bits());
    }
  }
  std::vector<Variable> integers;
  for (Variable v = 0; v < leaves.size(); ++v) {
    if (leaves[v].is_int()) integers.push_back(v);
  }
  guide.penalty = [sides, integers](const Point& point) {
    Rational total;
    for (const auto& [relation, polynomial] : sides)
      total += violation(relation, evaluate(polynomial, point));
    for (const Variable v : integers) total += point[v].is_integer() ? 0 : 1;
    return total;
  };
  return guide;
}

bool walk_solutions(const Problem& problem, const Guide& guide, const Deadline& deadline,
                    const PointVisitor& visit) {
  const auto charted = chart_of(problem, deadline);
  const auto* chart = std::get_if<Chart>(&charted);
  if (chart == nullptr) return true;
  const SparseForm form(chart->equation, chart->dimension);
  Search search(deadline, 0);
  // One solution comes quickly and usually leads to a witness. Only then are more worth finding.
  for (const std::size_t seeds : {std::size_t{1}, kSeeds}) {
    const SolutionSet set = solutions_of(form, problem.domain, seeds, search);
    if (seeds > 1 && set.points.size() <= 1) break;
    if (!walk(*chart, problem.domain, set, guide, search, visit)) return false;
    if (set.points.empty() || set.complete || problem.domain == Domain::kRational) break;
  }
  return true;
}

}  // namespace

bool for_each_candidate(
    const Scenario::Neighbourhood& around, ConstraintTable& table, const Deadline& deadline,
    const std::function<bool(const std::vector<z3::expr>& leaves, const Point&)>& visit) {
  std::vector<const Constraint*> equations = around.equations;
  if (const LocalSystem all = table.system_of(equations);
      std::holds_alternative<Unknown>(chart_of(all.problem, deadline))) {
    std::erase_if(equations, [&](const Constraint* other) {
      return other != around.equations[0] && !other->polynomial.products.empty();
    });
  }
  LocalSystem system = table.system_of(equations);
  const std::vector<z3::expr> leaves = table.terms_of(system.leaves);
  const Guide guide = guide_for(around, system, leaves);
  const PointVisitor offer = [&](const Point& point) { return visit(leaves, point); };
  const auto integers = static_cast<std::size_t>(std::ranges::count_if(leaves, &z3::expr::is_int));
  for (const Domain domain : {Domain::kInteger, Domain::kRational}) {
    if (integers == (domain == Domain::kInteger ? 0 : leaves.size())) continue;
    system.problem.domain = domain;
    if (!walk_solutions(system.problem, guide, deadline, offer)) return false;
  }
  return true;
}

}  // namespace quadloop::plugin
