#include "check/step.hpp"

#include <algorithm>

namespace quadloop {

bool is_integral(const Loop& loop) {
  const auto has_integers = [](const AffineForm& form) {
    return form.constant.is_integer() &&
           std::ranges::all_of(form.terms, &Rational::is_integer, &Term::coefficient);
  };
  return std::ranges::all_of(loop.initial, has_integers) &&
         std::ranges::all_of(loop.update, has_integers, &Assignment::value);
}

Step::Step(const Loop& loop, Facts assumptions, Domain domain, Search& search)
    : loop_(loop),
      assumptions_(std::move(assumptions)),
      domain_(is_integral(loop) ? domain : Domain::kRational),
      search_(search),
      start_(loop.initial),
      next_(next_state(loop)) {}

bool Step::implies(const Facts& facts, const Fact& goal) {
  const Facts all = joined(facts, assumptions_);
  const std::vector<Polynomial> equations = equations_in(all);
  Consequences& known = consequences_.try_emplace(equations, equations, search_).first->second;
  return follows(goal, known, inequalities_in(all), domain_, search_.deadline());
}

bool Step::implies_in_body(const Facts& facts, const Fact& goal) {
  return implies(loop_.guard ? joined({Fact::of(*loop_.guard)}, facts) : facts, goal);
}

bool Step::holds_at_start(const Fact& fact) {
  return implies({}, {start_(fact.polynomial), fact.relation});
}

bool Step::keeps(const Facts& facts, const Fact& goal) {
  if (implies_in_body(facts, {after(goal.polynomial), goal.relation})) return true;
  Facts equations;
  std::ranges::copy_if(facts, std::back_inserter(equations), &Fact::is_equation);
  return !goal.is_equation() && !equations.empty() && implies(equations, goal);
}

bool Step::is_inductive(const Facts& facts) {
  return std::ranges::all_of(facts, [&](const Fact& fact) { return holds_at_start(fact); }) &&
         std::ranges::all_of(facts, [&](const Fact& fact) { return keeps(facts, fact); });
}

bool Step::lowers(const Facts& facts, const Polynomial& measure) {
  const Polynomial surplus = measure - after(measure) - Polynomial(1);
  return implies_in_body(facts, {surplus, SideCondition::kNotNegative}) &&
         implies_in_body(facts, {measure, SideCondition::kNotNegative});
}

}  // namespace quadloop
