// The entry points. Whatever cuts a search short becomes an unknown answer here.
#include "quadloop/quadloop.hpp"

#include <algorithm>
#include <stdexcept>

#include "algebra/meter.hpp"
#include "answers/find_loops.hpp"
#include "answers/list_solutions.hpp"
#include "answers/validate.hpp"
#include "check/checker.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {
namespace {

template <class Answer, class Job>
Answer answer_with(const Problem& problem, const Deadline& deadline, Job job) {
  if (problem.unsupported) return Unknown{{ReasonKind::kUnsupported, *problem.unsupported}};
  validate(problem);
  try {
    const Meter meter(deadline);
    return job();
  } catch (const Interrupted& interruption) {
    return Unknown{{ReasonKind::kTimeout, interruption.what()}};
  } catch (const LimitExceeded& limit) {
    return Unknown{{ReasonKind::kLimit, limit.what()}};
  } catch (const std::logic_error& fault) {
    return Unknown{{ReasonKind::kIncomplete,
                    std::string("internal error, please report it: ") + fault.what()}};
  }
}

void require_count(std::size_t count, std::size_t most) {
  if (count == 0 || count > most)
    throw InputError("option count: expected a number from 1 to " + std::to_string(most));
}

}  // namespace

SynthesisAnswer synthesise(const Problem& problem, const SearchOptions& options,
                           const Deadline& deadline) {
  require_count(options.count, limits::kLoops);
  return answer_with<SynthesisAnswer>(problem, deadline, [&] {
    Search search(deadline, options.seed);
    SearchOptions wanted = options;
    wanted.linear = options.linear || problem.augmented;
    return find_loops(problem, wanted, search);
  });
}

SolveAnswer solve(const Problem& problem, const SearchOptions& options, const Deadline& deadline) {
  require_count(options.count, limits::kListedNumbers);
  return answer_with<SolveAnswer>(problem, deadline, [&] {
    Search search(deadline, options.seed);
    SolveAnswer answer = list_solutions(problem, options.count, options.all, search);
    const auto* solutions = std::get_if<Solutions>(&answer);
    for (std::size_t i = 0; solutions != nullptr && i < solutions->points.size(); ++i) {
      deadline.poll();
      if (!is_solution(problem, solutions->points[i]))
        throw std::logic_error("the checker rejected a point");
    }
    return answer;
  });
}

CheckAnswer check(const Problem& problem, const Loop& loop, const Deadline& deadline) {
  return answer_with<CheckAnswer>(problem, deadline, [&] {
    validate(loop, problem.variables.size());
    return judge(problem, loop, deadline);
  });
}

}  // namespace quadloop
