// Loop synthesis as a problem of syntax-guided synthesis. We state it, and the solver's own engine
// does all the searching.
#pragma once

#include <optional>
#include <string>

#include "quadloop/problem.hpp"

namespace quadloop::bench {

/// Asks for an affine start and update of each variable such that the equations are inductive and
/// the first three states differ.
std::string sygus_query(const Problem& problem);

std::optional<Loop> loop_of_sygus_answer(const Problem& problem, std::string_view answer);

}  // namespace quadloop::bench
