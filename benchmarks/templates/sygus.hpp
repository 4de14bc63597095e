// Loop synthesis as a problem of syntax-guided synthesis. We state it, and the solver's own engine
// does all the searching.
#pragma once

#include <optional>
#include <string>

#include "quadloop/problem.hpp"

namespace quadloop::bench {

/// Asks for an affine start and update of each variable such that the equations are inductive and
/// the first three states differ. The grammar has sums of 0, 1, 2 and the variables, halves over
/// the reals, and the given start values; with arbitrary constants cvc5 solves fewer.
std::string sygus_query(const Problem& problem, Domain sort);

std::optional<Loop> loop_of_sygus_answer(const Problem& problem, Domain sort,
                                         std::string_view answer);

}  // namespace quadloop::bench
