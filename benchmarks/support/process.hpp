// Child processes under hard limits, since solvers overrun their own.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace quadloop::bench {

struct ProcessLimits {
  double seconds = 60;
  std::size_t megabytes = 0;  // of address space; 0 for no limit
  /// The clock starts once so many lines are printed, for which the process has ten seconds more.
  std::size_t free_lines = 0;
};

struct ProcessResult {
  std::string out, err;
  int status = 0;  // as a shell reports it: 128 + the signal for a killed process
  bool timed_out = false;
  double seconds = 0;
  double peak_megabytes = 0;
  /// When each of the first lines of output was complete.
  std::vector<double> line_seconds;
};

/// Runs a program found on PATH. Whatever it started is killed with it. `timed_input` is held back
/// until the free lines are seen, so that no work on it can come before the clock starts.
ProcessResult run_process(const std::vector<std::string>& command, const std::string& input = "",
                          const ProcessLimits& limits = {}, const std::string& timed_input = "");

std::optional<std::string> find_program(const std::string& name);
/// A program of this project, which lies beside the running one.
std::string sibling_program(const std::string& name);

}  // namespace quadloop::bench
