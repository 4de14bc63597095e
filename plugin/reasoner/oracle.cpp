#include "plugin/reasoner/oracle.hpp"

#include "answers/describe.hpp"
#include "quadloop/write.hpp"

namespace quadloop::plugin {
namespace {

/// A longer disjunction of points would burden Z3 more than it helps.
constexpr std::size_t kMostPoints = 512;

}  // namespace

const std::optional<Oracle::Spaces>& Oracle::describe(const Problem& problem, Effort& effort,
                                                      Work share) {
  std::string key =
      (problem.domain == Domain::kInteger ? "Z" : "R") + std::to_string(problem.variables.size());
  for (const Quadratic& equation : problem.equations)
    key += ";" + to_infix(equation, problem.variables);
  spend(1 + key.size() / 16);
  const auto [entry, is_new] = answers_.try_emplace(std::move(key));
  Answer& answer = entry->second;
  if (answer.final || share < 2 * answer.tried) return answer.spaces;
  open_ += is_new ? 1 : 0;
  answer.tried = share;
  answer.final = effort.within(share, [&] {
    spend(30);
    Search search(effort.deadline(), 0);
    answer.spaces = quadloop::describe(problem, kMostPoints, search);
  });
  open_ -= answer.final ? 1 : 0;
  return answer.spaces;
}

}  // namespace quadloop::plugin
