#include "plugin/reasoner/witness.hpp"

#include <algorithm>
#include <set>

#include "plugin/reasoner/effort.hpp"

namespace quadloop::plugin {
namespace {

/// Z3 4.8 shows a recursive function as uninterpreted with a parameter, and later versions as
/// internal or the kind after that.
bool may_recurse(const z3::expr& term) {
  return term.is_app() && smt2::operator_of(term) >= Z3_OP_INTERNAL &&
         Z3_get_decl_num_parameters(term.ctx(), term.decl()) > 0;
}

}  // namespace

Vocabulary::Vocabulary(const std::vector<z3::expr>& formulas) {
  smt2::visit_subterms(formulas, [&](const z3::expr& term) {
    if (smt2::is_symbol(term)) symbols_.insert(term);
    has_recursion_ = has_recursion_ || may_recurse(term);
    return true;
  });
}

bool Vocabulary::covers(const z3::expr& term) const {
  return !smt2::has_subterm({term}, [&](const z3::expr& part) {
    return smt2::is_symbol(part) && !symbols_.contains(part);
  });
}

std::optional<Witness> witness_of(const Path& path, Model& model, const Vocabulary& vocabulary) {
  if (vocabulary.has_recursion()) return std::nullopt;
  const Leaves& leaves = model.abstraction().leaves();
  // Off the path only a constant is sure to have a value that it can have.
  std::set<Variable> chosen;
  for (const Monomial& monomial : path.monomials) chosen.insert(monomial.begin(), monomial.end());
  for (const Monomial& monomial : model.abstraction().monomials())
    std::ranges::copy_if(monomial, std::inserter(chosen, chosen.end()),
                         [&](Variable v) { return smt2::is_symbol(leaves.term(v)); });
  Witness witness;
  for (const Variable v : chosen) {
    if (vocabulary.covers(leaves.term(v)))
      witness.equalities.push_back(
          leaves.term(v) == smt2::numeral(leaves.context(), model.value(v), leaves.is_int(v)));
  }
  if (witness.equalities.empty() && !path.monomials.empty()) return std::nullopt;
  witness.solves_equation = std::ranges::any_of(path.facts, [](const Condition& fact) {
    return fact.signs == kZero && fact.polynomial.degree() > 1;
  });
  return witness;
}

std::optional<z3::model> confirm(const std::vector<z3::expr>& formulas, const Witness& witness,
                                 z3::context& context) {
  z3::solver solver(context, z3::solver::simple());
  z3::params options(context);
  // Z3's nonlinear arithmetic does not heed the resource limit.
  options.set("arith.nl", false);
  options.set("ctrl_c", false);
  options.set("rlimit", static_cast<unsigned>(kDefaultWork));
  solver.set(options);
  for (const z3::expr& equality : witness.equalities) solver.add(equality);
  for (const z3::expr& formula : formulas) solver.add(formula);
  return solver.check() == z3::sat ? std::optional(solver.get_model()) : std::nullopt;
}

}  // namespace quadloop::plugin
