// Problems from SMT-LIB scripts. `write_smtlib`, which needs no Z3, comes with the other writers.
#pragma once

#include <iosfwd>
#include <string_view>

#include "quadloop/quadloop.hpp"

namespace quadloop {

/// Whether the text begins with an SMT-LIB command or comment, rather than an infix equation.
bool is_smtlib(std::string_view script);

/// The conjunction of a script's assertions, over its declared Int or Real constants. Throws
/// InputError.
Problem parse_smtlib(std::string_view script, const Deadline& deadline = {});

}  // namespace quadloop
