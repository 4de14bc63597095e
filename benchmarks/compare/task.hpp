#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "quadloop/problem.hpp"

namespace quadloop::bench {

struct Task {
  enum class Kind { kLoop, kGoal, kPoint };

  std::string suite, name;
  Kind kind = Kind::kLoop;
  /// Infix text; for a goal, SMT-LIB declarations and assertions.
  std::string text;
  /// By their names on quadloop's command line.
  std::vector<std::pair<std::string, std::string>> options = {};
  /// Whether there is a loop, a model or a zero, where that is known.
  std::optional<bool> positive = std::nullopt;
  /// What grows in a family.
  std::size_t size = 0;

  Problem problem() const;
  /// Tells apart tasks of one name whose content has changed.
  std::string fingerprint() const;
};

/// Whether the peers can be asked: there are equations and nothing else, and none is an assumption.
bool is_system_of_equations(const Problem& problem);

struct SuiteInfo {
  std::string_view name, description;
};
std::vector<SuiteInfo> built_in_suites();

/// A built-in suite, or a user's file or folder. Throws InputError.
std::vector<Task> load_suite(const std::string& name_or_path, std::uint64_t seed);

}  // namespace quadloop::bench
