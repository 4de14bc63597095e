// The entry points: search, then let the checker confirm what was found.
#include "quadloop/quadloop.hpp"

#include <algorithm>
#include <stdexcept>

#include "check/checker.hpp"
#include "loops/choose_move.hpp"
#include "solutions/rational_points.hpp"

namespace quadloop {
namespace {

std::string numbers_at(const Place& place) {
  return place.is_real() ? "the real numbers" : "the " + place.str() + "-adic numbers";
}

Refuted no_solution(const Place& place) {
  return {{ReasonKind::kNoSolution,
           "there is no solution in " + numbers_at(place) + ", so no rational one", place}};
}

template <class Answer, class Job>
Answer answer_with(const Problem& problem, Job job) {
  if (problem.unsupported) return Unknown{{ReasonKind::kUnsupported, *problem.unsupported}};
  try {
    return job();
  } catch (const Interrupted& interruption) {
    return Unknown{{ReasonKind::kTimeout, interruption.what()}};
  }
}

std::optional<Unknown> out_of_scope(const Problem& problem) {
  if (problem.domain == Domain::kInteger)
    return Unknown{{ReasonKind::kUnsupported, "the integer domain is not supported"}};
  if (problem.equations.size() > 1)
    return Unknown{{ReasonKind::kUnsupported, "more than one equation is not supported"}};
  return std::nullopt;
}

SparseForm form_of(const Problem& problem) {
  return {problem.equations.empty() ? Quadratic() : primitive(problem.equations[0]),
          problem.variables.size()};
}

Point stepped(SingularSpace space) {
  for (const auto& [v, x] : space.direction.value_or(SparseVector())) space.origin[v] += x;
  return std::move(space.origin);
}

}  // namespace

SynthesisAnswer synthesise(const Problem& problem, const SearchOptions& options,
                           const Deadline& deadline) {
  return answer_with<SynthesisAnswer>(problem, [&]() -> SynthesisAnswer {
    if (auto unknown = out_of_scope(problem)) return *unknown;
    Search search(deadline, options.seed);
    const SparseForm form = form_of(problem);
    const RationalPoints points = rational_points(form, search);
    if (const auto* none = std::get_if<NoPoint>(&points)) return no_solution(none->place);
    Point start;
    std::optional<Move> move;
    if (const auto* space = std::get_if<SingularSpace>(&points)) {
      if (!space->direction) {
        return Refuted{{ReasonKind::kFinitelyMany,
                        "there is just one solution, even in " + numbers_at(space->place),
                        space->place}};
      }
      const bool cone = form.row(form.last()).empty();
      start = cone ? stepped(*space) : space->origin;
      move = cone ? choose_move(form, start, search) : along(*space->direction, {{}, 1});
    } else {
      start = std::get<SmoothPoint>(points).point;
      if (start.size() == 1)
        return Refuted{
            {ReasonKind::kFinitelyMany, "an equation in one variable has at most two solutions"}};
      move = choose_move(form, start, search);
    }
    Loop loop{state_of(start), as_update(std::move(move.value())), true};
    const auto verdict = std::get<Verdict>(judge(problem, loop, deadline));
    if (!verdict.valid() || !verdict.inductive)
      throw std::logic_error("the checker rejected a loop: " + verdict.fault);
    Loops loops;
    loops.loops.push_back(std::move(loop));
    return loops;
  });
}

SolveAnswer solve(const Problem& problem, const SearchOptions& options, const Deadline& deadline) {
  return answer_with<SolveAnswer>(problem, [&]() -> SolveAnswer {
    if (auto unknown = out_of_scope(problem)) return *unknown;
    Search search(deadline, options.seed);
    const RationalPoints points = rational_points(form_of(problem), search);
    if (const auto* none = std::get_if<NoPoint>(&points)) return no_solution(none->place);
    const auto* space = std::get_if<SingularSpace>(&points);
    const Point point = space != nullptr ? stepped(*space) : std::get<SmoothPoint>(points).point;
    if (!is_solution(problem, point)) throw std::logic_error("the checker rejected a point");
    return Solutions{{point}};
  });
}

CheckAnswer check(const Problem& problem, const Loop& loop, const Deadline& deadline) {
  return answer_with<CheckAnswer>(problem, [&] { return judge(problem, loop, deadline); });
}

}  // namespace quadloop
