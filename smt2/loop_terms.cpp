#include "quadloop/z3/loop_terms.hpp"

#include <array>

#include "smt2/terms.hpp"

namespace quadloop {

LoopTerms loop_terms(const Loop& loop, const std::vector<z3::expr>& variables) {
  const auto term = [&](const AffineForm& form) {
    return smt2::term_of(variables.at(0).ctx(), form, variables, variables[0].is_int());
  };
  const std::vector<AffineForm> next = next_state(loop);
  LoopTerms terms{variables, {}, {}};
  for (std::size_t v = 0; v < variables.size(); ++v) {
    terms.init.push_back(term(loop.initial.at(v)));
    terms.next.push_back(term(next.at(v)));
  }
  for (const Constraint& constraint : loop.strengthened) {
    const z3::expr zero = term({});
    z3::expr sum = zero;
    for (const auto& [monomial, coefficient] : primitive(constraint).polynomial) {
      z3::expr product = term({{}, coefficient});
      for (const Variable v : monomial) product = product * variables.at(v);
      sum = sum + product;
    }
    const std::array formulas{sum == zero, sum != zero, sum >= zero, sum > zero};
    terms.strengthened.push_back(formulas.at(constraint.relation));
  }
  return terms;
}

}  // namespace quadloop
