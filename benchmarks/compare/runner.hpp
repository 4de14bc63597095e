#pragma once

#include "benchmarks/compare/methods.hpp"

namespace quadloop::bench {

/// Runs each method on each task that it applies to, unless the journal has that already. Progress
/// goes to standard error.
void run_comparison(const std::vector<Task>& tasks, const std::vector<Method>& methods,
                    const Conditions& conditions, Journal& journal);

}  // namespace quadloop::bench
