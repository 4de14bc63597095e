// Problems from SMT-LIB scripts, and answers as SMT-LIB text.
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

/// Each loop as a list of `init.V` and `next.V` definitions, shaped like a model.
void write_smtlib(std::ostream& out, const Problem& problem, const SynthesisAnswer& answer,
                  const Layout& layout = {});
/// Each solution as a model.
void write_smtlib(std::ostream& out, const Problem& problem, const SolveAnswer& answer,
                  const Layout& layout = {});

}  // namespace quadloop
