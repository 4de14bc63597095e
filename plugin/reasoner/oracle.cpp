#include "plugin/reasoner/oracle.hpp"

#include <algorithm>

#include "algebra/meter.hpp"
#include "answers/describe.hpp"
#include "quadloop/write.hpp"

namespace quadloop::plugin {
namespace {

/// A longer disjunction of points would burden Z3 more than it helps.
constexpr std::size_t kMostPoints = 512;
constexpr std::size_t kRemembered = 20'000;

}  // namespace

void Oracle::allow(Seconds share) {
  share_ = share;
  start_ = std::chrono::steady_clock::now();
  deadline_ = Deadline::after(share);
  if (descriptions_.size() > kRemembered) descriptions_.clear();
}

Deadline Oracle::slice() const {
  const Seconds left = share_ - (std::chrono::steady_clock::now() - start_);
  return Deadline::after(std::min(left, share_ / 3));
}

const std::optional<Oracle::Spaces>& Oracle::describe(const Problem& problem) {
  deadline_.poll();
  std::string key =
      (problem.domain == Domain::kInteger ? "Z" : "R") + std::to_string(problem.variables.size());
  for (const Quadratic& equation : problem.equations)
    key += ";" + to_infix(equation, problem.variables);
  const auto [entry, is_new] = descriptions_.try_emplace(std::move(key));
  if (!is_new) return entry->second;
  const Deadline limit = slice();
  Search search(limit, 0);
  try {
    const Meter meter(limit);
    entry->second = quadloop::describe(problem, kMostPoints, search);
  } catch (const Interrupted&) {
    // Remembered as hopeless, so that a thousand checks do not each wait for it.
  } catch (const LimitExceeded&) {
  }
  return entry->second;
}

}  // namespace quadloop::plugin
