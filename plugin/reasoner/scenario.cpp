#include "plugin/reasoner/scenario.hpp"

#include <algorithm>
#include <unordered_set>

namespace quadloop::plugin {
namespace {

constexpr std::size_t kLinkedEquations = 200;
constexpr std::size_t kPerLeaf = 64;
constexpr std::size_t kVisitsPerFormula = 4;
/// Extra visits for all formulas together, with which a small goal has all its paths followed.
constexpr std::size_t kSpareVisits = 2000;

std::span<const Constraint* const> latest(const std::vector<const Constraint*>& constraints) {
  return std::span(constraints).last(std::min(constraints.size(), kPerLeaf));
}

}  // namespace

void Scenario::push(const Constraint& constraint) {
  constraints_.push_back(&constraint);
  nonlinear_ += constraint.nonlinear ? 1 : 0;
  for (const Variable v : constraint.leaves) by_leaf_[v].push_back(&constraint);
}

void Scenario::assume(const Constraint& constraint) {
  push(constraint);
  if (constraint.leaves.empty()) return;
  for (const Constraint* other : latest(by_leaf_[constraint.leaves[0]])) {
    if (const Constraint* equation = table_.equation_of(constraint, *other)) return push(*equation);
  }
}

void Scenario::truncate(std::size_t size) {
  for (; constraints_.size() > size; constraints_.pop_back()) {
    nonlinear_ -= constraints_.back()->nonlinear ? 1U : 0U;
    for (const Variable v : constraints_.back()->leaves) by_leaf_[v].pop_back();
  }
}

Scenario::Neighbourhood Scenario::around(const Constraint& seed) const {
  Neighbourhood found;
  (seed.is_equation() ? found.equations : found.others).push_back(&seed);
  std::unordered_set<const Constraint*> seen{&seed};
  std::unordered_set<Variable> reached(seed.leaves.begin(), seed.leaves.end());
  std::vector<Variable> queue = seed.leaves;
  for (std::size_t next = 0; next < queue.size() && found.equations.size() < kLinkedEquations;
       ++next) {
    const auto users = by_leaf_.find(queue[next]);
    if (users == by_leaf_.end()) continue;
    for (const Constraint* constraint : latest(users->second)) {
      if (!seen.insert(constraint).second) continue;
      (constraint->is_equation() ? found.equations : found.others).push_back(constraint);
      for (const Variable v : constraint->leaves) {
        if (constraint->is_equation() && reached.insert(v).second) queue.push_back(v);
      }
    }
  }
  return found;
}

void for_each_scenario(const std::vector<z3::expr>& formulas, ConstraintTable& table,
                       const std::function<bool(const Scenario&, std::size_t)>& visit) {
  struct Branch {
    std::vector<smt2::Literal> literals;
    std::size_t inherited;
  };
  std::vector<Branch> stack{{{}, 0}};
  for (const z3::expr& formula : formulas) stack[0].literals.push_back({formula, true});
  std::map<std::pair<Z3_ast, bool>, std::size_t> visits;
  std::size_t spare = kSpareVisits;
  Scenario scenario(table);
  while (!stack.empty()) {
    const Branch branch = std::move(stack.back());
    stack.pop_back();
    scenario.truncate(branch.inherited);
    std::vector<smt2::Literal> compound;
    for (const smt2::Literal& literal : smt2::conjuncts(branch.literals)) {
      std::size_t& count = visits[{literal.atom, literal.positive}];
      if (++count == 1) table.budget().grant(8 * kVisitsPerFormula);
      table.budget().spend(0);
      if (const Constraint* constraint = table.constraint(literal)) {
        scenario.assume(*constraint);
      } else if (count <= kVisitsPerFormula || (spare > 0 && spare-- > 0)) {
        compound.push_back(literal);
      }
    }
    const std::size_t size = scenario.constraints().size();
    if (size > branch.inherited && scenario.has_nonlinear() && !visit(scenario, branch.inherited))
      return;
    for (auto literal = compound.rbegin(); literal != compound.rend(); ++literal) {
      auto cases = smt2::cases_of(*literal);
      for (auto next = cases.rbegin(); next != cases.rend(); ++next)
        stack.push_back({std::move(*next), size});
    }
  }
}

}  // namespace quadloop::plugin
