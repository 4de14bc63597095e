// Lemma: those of `substitution` and `quadrics`, with more equations among the premises. Two leaves
// that are multiplied and have one value are taken to be equal, since arrays, datatypes and axioms
// can force that without any comparison that says so.
// Valid as those lemmas are. If it was chance, the next model tells the leaves apart.
// Example: a*a = 2*b*(select (store h i b) i) is refuted as a*a = 2*b*b is.

#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin::rules {

void coincidences(const Situation& situation, Batch& batch) {
  const auto is_opaque = [&](Variable v) {
    const z3::expr term = situation.leaves.term(v);
    const Z3_decl_kind kind = situation.leaves.operator_of(term);
    return term.num_args() > 0 &&
           (kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT || kind == Z3_OP_DT_ACCESSOR);
  };
  Path path;
  path.monomials = situation.monomials();
  std::set<Variable> multiplied;
  for (const Monomial& monomial : path.monomials)
    multiplied.insert(monomial.begin(), monomial.end());
  std::map<Rational, Variable> by_value;
  for (const Variable v : multiplied) {
    const Variable first = by_value.try_emplace(situation.model.value(v), v).first->second;
    if (first != v && (is_opaque(first) || is_opaque(v)))
      path.facts.push_back({Polynomial::of(first) - Polynomial::of(v), kZero});
  }
  if (path.facts.empty()) return;
  for (const Polynomial& equation : situation.solved.elimination().residue())
    path.facts.push_back({equation, kZero});
  const Situation narrowed = situation.on(std::move(path));
  quadrics(narrowed, batch);
  substitution(narrowed, batch);
}

}  // namespace quadloop::plugin::rules
