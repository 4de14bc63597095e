// The methods under comparison. All get the same problems and limits, and meet the same judge.
#pragma once

#include <functional>

#include "benchmarks/compare/solvers.hpp"
#include "benchmarks/compare/task.hpp"

namespace quadloop::bench {

struct Method {
  std::string name;  // "quadloop", "z3", "coefficient/real/z3", ...
  std::function<bool(const Task&)> applies;
  std::function<Attempt(const Task&, const Conditions&)> run;
};

/// Those whose programs are installed.
std::vector<Method> methods_for(const Programs& programs);

/// Writes each template query of a task as a file. Returns how many.
std::size_t export_queries(const Task& task, const std::filesystem::path& folder);

}  // namespace quadloop::bench
