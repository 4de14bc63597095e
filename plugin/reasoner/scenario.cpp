#include "plugin/reasoner/scenario.hpp"

#include <algorithm>
#include <unordered_set>

namespace quadloop::plugin {
namespace {

constexpr std::size_t kLinkedEquations = 200;
constexpr std::size_t kPerLeaf = 64;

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

}  // namespace quadloop::plugin
