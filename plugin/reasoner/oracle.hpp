// The engine, behind a memory and a time limit for each question.
#pragma once

#include <chrono>
#include <unordered_map>

#include "algebra/linear_spaces.hpp"
#include "quadloop/problem.hpp"

namespace quadloop::plugin {

using Seconds = std::chrono::duration<double>;

class Oracle {
 public:
  using Spaces = std::vector<LinearSpace>;

  /// Starts the clock for one check.
  void allow(Seconds share);
  /// Expires with the share.
  const Deadline& deadline() const { return deadline_; }
  /// For one question, so that a hard one leaves time for others.
  Deadline slice() const;

  /// As `quadloop::describe`. Nothing, if time or a limit ran out.
  const std::optional<Spaces>& describe(const Problem& problem);

 private:
  Seconds share_{0};
  std::chrono::steady_clock::time_point start_;
  Deadline deadline_;
  std::unordered_map<std::string, std::optional<Spaces>> descriptions_;
};

}  // namespace quadloop::plugin
