#pragma once

#include "benchmarks/compare/task.hpp"

namespace quadloop::bench {

struct ProblemTable {
  /// Each with its line.
  std::vector<std::pair<std::size_t, Task>> tasks;
  /// What was not understood, each as "line: message".
  std::vector<std::string> warnings;
};

/// Nothing unless a row has a cell `constraints`, between tabs, commas or semicolons. That row
/// names the columns. Throws InputError.
std::optional<ProblemTable> read_problem_table(const std::string& suite, std::string_view text);

}  // namespace quadloop::bench
