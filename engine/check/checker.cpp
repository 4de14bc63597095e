#include "check/checker.hpp"

#include <algorithm>

#include "algebra/orbit_span.hpp"
#include "check/induction.hpp"
#include "check/orbit.hpp"
#include "check/step.hpp"
#include "check/systems.hpp"
#include "polynomials/facts.hpp"
#include "quadloop/limits.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

bool satisfies(const Problem& problem, const State& state) {
  return std::ranges::all_of(problem.equations, [&](const Quadratic& equation) {
    return substitute(equation, state).is_zero();
  });
}

/// Along a recurrence of order k, a quadratic obeys one of order k(k+1)/2: so many states decide.
std::optional<std::size_t> first_bad_step(const Problem& problem, const Loop& loop,
                                          const Deadline& deadline) {
  State state = loop.initial;
  // Most broken loops fail at once, and then the order is not needed.
  for (std::size_t step = 0, steps = 3; step < steps; ++step, advance(loop, state)) {
    deadline.poll();
    if (!satisfies(problem, state)) return step;
    if (step != 2) continue;
    const std::size_t order = recurrence_order(loop, deadline);
    steps = order * (order + 1) / 2;
  }
  return std::nullopt;
}

std::string inadmissibility(const Problem& problem, const Loop& loop) {
  if (problem.domain == Domain::kInteger && !is_integral(loop))
    return "the loop has a fraction, and the domain is the integers";
  const auto about = [&](Variable v, const char* fault) {
    return "the variable " + excerpt(problem.variables[v]) + fault;
  };
  for (Variable v = 0; v < loop.initial.size(); ++v) {
    if (problem.is_parameter(v) && loop.initial[v] != AffineForm::of(v))
      return about(v, " is a parameter, and has a start value");
    for (const Term& term : loop.initial[v].terms) {
      if (!problem.is_parameter(term.variable))
        return about(term.variable, " is no parameter, and a start value depends on it");
    }
  }
  for (const auto& [v, value] : loop.update) {
    if (problem.is_parameter(v) && value != AffineForm::of(v))
      return about(v, " is a parameter, and is assigned");
  }
  for (const auto& [v, value] : problem.given_start()) {
    if (loop.initial[v] != value) return about(v, " does not have its given start value");
  }
  const auto is_exit = [&](const Constraint& guard) {
    const auto [polynomial, relation] = Fact::of(negated(guard));
    const Polynomial wanted(problem.until->polynomial);
    const bool is_symmetric =
        relation == SideCondition::kZero || relation == SideCondition::kNotZero;
    return relation == problem.until->relation && normalised(polynomial) == normalised(wanted) &&
           (is_symmetric || wanted.is_zero() ||
            polynomial.term(0).coefficient.sign() == wanted.term(0).coefficient.sign());
  };
  if (problem.until && !(loop.guard && is_exit(*loop.guard)))
    return "the guard is not the negation of the exit condition";
  return "";
}

/// A variable that is not a function of the problem's could make any orbit infinite.
std::string undefined_auxiliary(const Problem& problem, const Loop& loop) {
  const std::size_t own = problem.variables.size();
  for (Variable v = static_cast<Variable>(own); v < loop.initial.size(); ++v) {
    const auto defines = [&](const Constraint& claim) {
      const Polynomial equation(claim.polynomial);
      const Polynomial slope = equation.derivative(v);
      return claim.relation == SideCondition::kZero && !slope.is_zero() && slope.degree() == 0 &&
             std::ranges::all_of(equation.variables(),
                                 [&](Variable w) { return w < own || w == v; });
    };
    if (std::ranges::none_of(loop.strengthened, defines))
      return "the variable " + excerpt(loop.auxiliaries[v - own]) +
             " is not the problem's, and no strengthened equation defines it";
  }
  return "";
}

/// All that does not depend on the constraints.
Verdict first_look(const Problem& problem, const Loop& loop, const Deadline& deadline) {
  Verdict verdict;
  OrbitShape shape = orbit_shape(loop, deadline);
  verdict.infinite = shape.infinite;
  if (!loop.guard) verdict.finite_when = std::move(shape.finite_when);
  verdict.fault = loop.auxiliaries.empty()
                      ? inadmissibility(problem, loop)
                      : inadmissibility(problem.extended_for({&loop, 1}), loop);
  if (verdict.fault.empty()) verdict.fault = undefined_auxiliary(problem, loop);
  verdict.admissible = verdict.fault.empty();
  return verdict;
}

/// Quadratic equations have a decision procedure. Returns whether it applies.
bool judge_quadratics(const Problem& problem, const Loop& loop, Verdict& verdict,
                      const Deadline& deadline) {
  if (!has_only_quadratics(problem) || loop.guard || !loop.auxiliaries.empty()) return false;
  const std::optional<bool> kept =
      satisfies(problem, loop.initial) ? keeps_equations(problem, loop.update, deadline) : false;
  if (!kept) return false;
  verdict.inductive = *kept;
  const auto bad_step = verdict.inductive ? std::nullopt : first_bad_step(problem, loop, deadline);
  verdict.invariant = !bad_step;
  if (bad_step) {
    verdict.fault = *bad_step == 0 ? "the start does not satisfy the equations"
                                   : "the equations fail after step " + std::to_string(*bad_step);
  } else if (!verdict.infinite && verdict.admissible) {
    verdict.fault = "the orbit is finite";
  }
  return true;
}

}  // namespace

bool meets_conditions(const Problem& problem, const Point& point) {
  if (problem.conditions.empty()) return true;
  Point values = point;
  for (const auto& [dividend, modulus] : problem.remainders)
    values.emplace_back(mod(evaluate(dividend, values).numerator(), modulus));
  return std::ranges::all_of(problem.conditions, [&](const SideCondition& condition) {
    return admits(condition.relation, evaluate(condition.polynomial, values).sign());
  });
}

bool are_families_right(const Problem& problem, const Solutions& solutions) {
  const auto is_right = [&](const Parametrisation& family) {
    const Polynomial denominator(family.denominator);
    const std::vector<Polynomial> values(family.values.begin(), family.values.end());
    return std::ranges::all_of(problem.equations, [&](const Quadratic& equation) {
      Polynomial sum = scaled(denominator, equation.affine.constant);
      for (const auto& [v, weight] : equation.affine.terms)
        sum = sum + scaled(values.at(v), weight);
      sum = sum * denominator;
      for (const auto& [v, w, weight] : equation.products)
        sum = sum + scaled(values.at(v) * values.at(w), weight);
      return sum.is_zero();
    });
  };
  const auto is_linear_and_right = [&](const Parametrisation& family) {
    State state;
    for (const Quadratic& value : family.values) state.push_back(value.affine);
    return satisfies(problem, state);
  };
  for (const Parametrisation& family : solutions.families) {
    const bool is_linear = family.denominator == Parametrisation().denominator &&
                           std::ranges::all_of(family.values, [](const Quadratic& value) {
                             return value.products.empty();
                           });
    if (!(is_linear ? is_linear_and_right(family) : is_right(family))) return false;
  }
  if (!solutions.orbits) return true;
  for (const Point& start : solutions.orbits->starts) {
    // Five points fix a conic, so an affine map that keeps six on it keeps the conic.
    for (const auto* update : {&solutions.orbits->update, &solutions.orbits->inverse}) {
      const Loop loop{state_of(start), *update};
      State state = loop.initial;
      for (int step = &start == &solutions.orbits->starts[0] ? 0 : 4; step < 6;
           ++step, advance(loop, state)) {
        if (!satisfies(problem, state)) return false;
      }
    }
  }
  return true;
}

bool is_solution(const Problem& problem, const Point& point) {
  return point.size() == problem.variables.size() &&
         std::ranges::all_of(
             problem.start,
             [&](const Term& given) { return point[given.variable] == given.coefficient; }) &&
         (problem.domain == Domain::kRational ||
          std::ranges::all_of(point, &Rational::is_integer)) &&
         std::ranges::all_of(
             problem.equations,
             [&](const Quadratic& equation) { return evaluate(equation, point).is_zero(); }) &&
         meets_conditions(problem, point);
}

bool has_only_quadratics(const Problem& problem) {
  const auto is_assumption = [&](const Quadratic& equation) {
    return is_about_parameters(terms_of(equation), problem);
  };
  return problem.higher.empty() && problem.conditions.empty() && !problem.until &&
         (problem.parameters.empty() || std::ranges::none_of(problem.equations, is_assumption));
}

CheckAnswer judge(const Problem& problem, const Loop& loop, const Deadline& deadline) {
  Verdict verdict = first_look(problem, loop, deadline);
  CheckAnswer answer = judge_quadratics(problem, loop, verdict, deadline)
                           ? CheckAnswer(std::move(verdict))
                           : judge_system(problem, loop, std::move(verdict), deadline);
  const auto* found = std::get_if<Verdict>(&answer);
  if (found == nullptr || !found->valid() || loop.strengthened.empty()) return answer;
  return judge_claims(problem, loop, *found, deadline);
}

std::optional<Loop> certified(const Problem& problem, Loop loop, const Deadline& deadline) {
  Verdict verdict = first_look(problem, loop, deadline);
  if (!verdict.admissible || !(verdict.infinite || loop.guard)) return std::nullopt;
  const bool is_decided =
      loop.strengthened.empty() && judge_quadratics(problem, loop, verdict, deadline);
  if (is_decided && !verdict.invariant) return std::nullopt;
  if (is_decided && !verdict.inductive && problem.variables.size() > limits::kSystemVariables) {
    for (const AffineForm& form : span_equations(loop, deadline))
      verdict.strengthened.push_back({terms_of({{}, primitive(form)})});
  } else if (!verdict.inductive && !certify(problem, loop, verdict, deadline)) {
    return std::nullopt;
  }
  loop.inductive = verdict.inductive;
  loop.inductive_is_decided = is_decided || verdict.inductive;
  loop.finite_when = std::move(verdict.finite_when);
  loop.strengthened = std::move(verdict.strengthened);
  loop.decreases = std::move(verdict.decreases);
  if (!undefined_auxiliary(problem, loop).empty()) return std::nullopt;
  return loop;
}

}  // namespace quadloop
