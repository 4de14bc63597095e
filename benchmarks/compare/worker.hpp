// quadloop as a child process, under the same limits and with the same warm-up as its peers.
#pragma once

#include <iosfwd>

#include "benchmarks/compare/record.hpp"
#include "benchmarks/compare/task.hpp"

namespace quadloop::bench {

/// The child's side: reads a task, and prints the time and the answer as JSON.
void serve_as_worker(std::istream& in, std::ostream& out);

struct WorkerReply {
  std::string status;  // as in quadloop's JSON, or "timeout"
  std::string json = {};
  /// From the answer of `solve`, in the order of the variables.
  Point point = {};
  double seconds = 0, start_seconds = 0;
};

WorkerReply ask_worker(const Task& task, const Conditions& conditions);

}  // namespace quadloop::bench
