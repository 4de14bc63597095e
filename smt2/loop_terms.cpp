#include "quadloop/z3/loop_terms.hpp"

#include "smt2/terms.hpp"

namespace quadloop {

LoopTerms loop_terms(const Loop& loop, const std::vector<z3::expr>& variables) {
  const auto term = [&](const AffineForm& form) {
    return smt2::term_of(variables.at(0).ctx(), form, variables, variables[0].is_int());
  };
  std::vector<AffineForm> next = identity_map(variables.size());
  for (const auto& [v, value] : loop.update) next.at(v) = value;
  LoopTerms terms{variables, {}, {}};
  for (std::size_t v = 0; v < variables.size(); ++v) {
    terms.init.push_back(term(loop.initial.at(v)));
    terms.next.push_back(term(next[v]));
  }
  return terms;
}

}  // namespace quadloop
