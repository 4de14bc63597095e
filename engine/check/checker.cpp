#include "check/checker.hpp"

#include <algorithm>

#include "check/induction.hpp"
#include "check/orbit.hpp"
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
  const auto is_integral = [](const AffineForm& form) {
    return form.constant.is_integer() &&
           std::ranges::all_of(form.terms, &Rational::is_integer, &Term::coefficient);
  };
  if (problem.domain == Domain::kInteger &&
      !(std::ranges::all_of(loop.initial, is_integral) &&
        std::ranges::all_of(loop.update, is_integral, &Assignment::value))) {
    return "the loop has a fraction, and the domain is the integers";
  }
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
  for (const auto& [v, value] : problem.start) {
    if (loop.initial[v] != AffineForm{{}, value})
      return about(v, " does not have its given start value");
  }
  return "";
}

}  // namespace

bool is_solution(const Problem& problem, const Point& point) {
  return point.size() == problem.variables.size() &&
         std::ranges::all_of(
             problem.start,
             [&](const Term& given) { return point[given.variable] == given.coefficient; }) &&
         (problem.domain == Domain::kRational ||
          std::ranges::all_of(point, &Rational::is_integer)) &&
         std::ranges::all_of(problem.equations, [&](const Quadratic& equation) {
           return evaluate(equation, point).is_zero();
         });
}

CheckAnswer judge(const Problem& problem, const Loop& loop, const Deadline& deadline) {
  Verdict verdict;
  const OrbitShape shape = orbit_shape(loop, deadline);
  verdict.infinite = shape.infinite;
  verdict.finite_when = shape.finite_when;
  verdict.fault = inadmissibility(problem, loop);
  verdict.admissible = verdict.fault.empty();
  const std::optional<bool> kept =
      satisfies(problem, loop.initial) ? keeps_equations(problem, loop.update, deadline) : false;
  verdict.inductive = kept == true;
  const auto bad_step = verdict.inductive ? std::nullopt : first_bad_step(problem, loop, deadline);
  verdict.invariant = !bad_step;
  if (bad_step) {
    verdict.fault = *bad_step == 0 ? "the start does not satisfy the equations"
                                   : "the equations fail after step " + std::to_string(*bad_step);
  } else if (!kept) {
    return Unknown{{ReasonKind::kUnsupported,
                    std::string("the invariant holds and the orbit is ") +
                        (shape.infinite ? "infinite" : "finite") +
                        ", but inductiveness is not decided for two independent quadratics"}};
  } else if (!verdict.infinite && verdict.admissible) {
    verdict.fault = "the orbit is finite";
  }
  return verdict;
}

}  // namespace quadloop
