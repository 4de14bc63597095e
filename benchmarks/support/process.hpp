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
};

struct ProcessResult {
  std::string out, err;
  int status = 0;  // as a shell reports it: 128 + the signal for a killed process
  bool timed_out = false;
  double seconds = 0;
  double peak_megabytes = 0;
};

/// Runs a program found on PATH. Whatever it started is killed with it.
ProcessResult run_process(const std::vector<std::string>& command, const std::string& input = "",
                          const ProcessLimits& limits = {});

std::optional<std::string> find_program(const std::string& name);
/// A program of this project, which lies beside the running one.
std::string sibling_program(const std::string& name);

}  // namespace quadloop::bench
