#pragma once

#include "cli/arguments.hpp"

namespace quadloop::cli {

/// Reads the problems, answers each on standard output, and reports errors on standard error.
ExitStatus run(const Arguments& arguments);

}  // namespace quadloop::cli
