#include "quadloop/z3/tactic.hpp"

#include <algorithm>

#include "plugin/reasoner/constraints.hpp"
#include "plugin/reasoner/transform.hpp"
#include "quadloop/quadloop.hpp"
#include "smt2/problem_of.hpp"
#include "smt2/terms.hpp"

namespace quadloop {
namespace {

std::vector<z3::expr> formulas_of(const z3::goal& goal) {
  std::vector<z3::expr> formulas;
  for (unsigned i = 0; i < goal.size(); ++i) formulas.push_back(goal[static_cast<int>(i)]);
  return formulas;
}

std::vector<z3::goal> apply(const z3::tactic& tactic, const z3::goal& goal) {
  const z3::apply_result result = tactic(goal);
  std::vector<z3::goal> subgoals;
  for (unsigned i = 0; i < result.size(); ++i) subgoals.push_back(result[static_cast<int>(i)]);
  return subgoals;
}

std::optional<LoopTerms> loop_for(const std::vector<z3::expr>& formulas, const Deadline& deadline) {
  std::vector<z3::expr> constants;
  smt2::visit_subterms(formulas, [&](const z3::expr& term) {
    if (smt2::is_symbol(term) && term.is_arith()) constants.push_back(term);
    return true;
  });
  if (std::ranges::any_of(constants,
                          [&](const z3::expr& c) { return c.is_int() != constants[0].is_int(); }))
    return std::nullopt;
  try {
    const SynthesisAnswer answer =
        synthesise(smt2::problem_of(formulas, constants, deadline), {}, deadline);
    if (const auto* loops = std::get_if<Loops>(&answer))
      return loop_terms(loops->loops[0], constants);
  } catch (const Interrupted&) {
    // The subgoals stand without a loop.
  } catch (const LimitExceeded&) {
  }
  return std::nullopt;
}

std::vector<z3::goal> apply_engine(const z3::goal& goal, plugin::Oracle& oracle) {
  z3::context& context = goal.ctx();
  const std::vector<z3::expr> formulas = formulas_of(goal);
  const plugin::Transformation change = plugin::transform(formulas, context, oracle);
  if (!change.changed && !change.witness) return {goal};
  // A copy keeps the model conversions of the tactics that came before.
  z3::goal subgoal(context, Z3_goal_translate(context, goal, context));
  subgoal.reset();
  if (!change.witness) {
    for (const z3::expr& formula : change.formulas) subgoal.add(formula);
    return apply(z3::tactic(context, "simplify") & z3::tactic(context, "propagate-values"),
                 subgoal);
  }
  // Z3's own elimination of the values gives the subgoal its model conversion.
  for (const z3::expr& equality : change.witness->equalities) subgoal.add(equality);
  for (const z3::expr& formula : formulas) subgoal.add(formula);
  return apply(z3::tactic(context, "propagate-values") & z3::tactic(context, "solve-eqs") &
                   z3::tactic(context, "simplify") & z3::tactic(context, "smt"),
               subgoal);
}

}  // namespace

z3::check_result TacticResult::status() const {
  if (std::ranges::any_of(subgoals, &z3::goal::is_decided_sat)) return z3::sat;
  return std::ranges::all_of(subgoals, &z3::goal::is_decided_unsat) ? z3::unsat : z3::unknown;
}

z3::model TacticResult::model() const {
  const auto decided = std::ranges::find_if(subgoals, &z3::goal::is_decided_sat);
  if (decided == subgoals.end()) throw z3::exception("no subgoal is decided to be satisfiable");
  return decided->convert_model(z3::model(decided->ctx()));
}

TacticResult Tactic::operator()(const z3::goal& goal) const {
  TacticResult result{{goal}, std::nullopt};
  plugin::Oracle oracle;
  bool synthesised = false;
  for (const Step& step : steps_) {
    for (const z3::goal& subgoal : std::exchange(result.subgoals, {})) {
      oracle.allow(step.share);
      for (const z3::goal& next :
           step.theirs ? apply(*step.theirs, subgoal) : apply_engine(subgoal, oracle))
        result.subgoals.push_back(next);
    }
    // The loop is for the caller's goal: earlier steps may have removed some of its variables.
    if (!step.theirs && !std::exchange(synthesised, true))
      result.loop = loop_for(formulas_of(goal), oracle.slice());
  }
  return result;
}

Tactic operator&(Tactic first, const Tactic& second) {
  for (const Tactic::Step& step : second.steps_) first.steps_.push_back(step);
  return first;
}

bool is_quadratic_equality(const z3::goal& goal) {
  const Deadline never;
  plugin::ConstraintTable table(goal.ctx(), never);
  const std::vector<smt2::Literal> literals = smt2::conjuncts(formulas_of(goal));
  if (literals.empty() || literals.size() > 2) return false;
  const plugin::Constraint* first = table.constraint(literals.front());
  const plugin::Constraint* last = table.constraint(literals.back());
  if (first == nullptr || last == nullptr || first->polynomial.products.empty()) return false;
  return first == last ? first->is_equation() : table.equation_of(*first, *last) != nullptr;
}

}  // namespace quadloop
