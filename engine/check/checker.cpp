#include "check/checker.hpp"

#include <algorithm>

#include "check/induction.hpp"
#include "check/orbit.hpp"

namespace quadloop {
namespace {

bool satisfies(const Problem& problem, const State& state) {
  return std::ranges::all_of(problem.equations, [&](const Quadratic& equation) {
    return substitute(equation, state).is_zero();
  });
}

/// Along a recurrence of order k, a quadratic obeys one of order k(k+1)/2: so many states decide.
std::optional<std::size_t> first_bad_step(const Problem& problem, const Loop& loop,
                                          std::size_t order, const Deadline& deadline) {
  State state = loop.initial;
  for (std::size_t step = 0; step < order * (order + 1) / 2; ++step, advance(loop, state)) {
    deadline.poll();
    if (!satisfies(problem, state)) return step;
  }
  return std::nullopt;
}

std::string inadmissibility(const Problem& problem, const Loop& loop) {
  const auto is_integral = [](const AffineForm& form) { return content(form).is_integer(); };
  if (problem.domain == Domain::kInteger &&
      !(std::ranges::all_of(loop.initial, is_integral) &&
        std::ranges::all_of(loop.update, is_integral, &Assignment::value))) {
    return "the loop has a fraction, and the domain is the integers";
  }
  if (!std::ranges::all_of(loop.initial, &SparseVector::empty, &AffineForm::terms)) {
    return "a start value depends on a variable";
  }
  return "";
}

}  // namespace

bool is_solution(const Problem& problem, const Point& point) {
  return point.size() == problem.variables.size() &&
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
  verdict.fault = inadmissibility(problem, loop);
  verdict.admissible = verdict.fault.empty();
  const std::optional<bool> kept =
      satisfies(problem, loop.initial) ? keeps_equations(problem, loop.update, deadline) : false;
  verdict.inductive = kept == true;
  const auto bad_step =
      verdict.inductive ? std::nullopt : first_bad_step(problem, loop, shape.order, deadline);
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
