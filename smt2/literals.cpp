#include "smt2/literals.hpp"

#include <unordered_set>

#include "smt2/terms.hpp"

namespace quadloop::smt2 {

std::vector<z3::expr> pairs_of(const z3::expr& formula) {
  constexpr unsigned kMostArguments = 16;
  std::vector<z3::expr> pairs;
  if (operator_of(formula) != Z3_OP_DISTINCT || formula.num_args() < 3 ||
      formula.num_args() > kMostArguments || !formula.arg(0).is_arith())
    return pairs;
  for (unsigned j = 1; j < formula.num_args(); ++j) {
    for (unsigned i = 0; i < j; ++i) pairs.push_back(formula.arg(i) == formula.arg(j));
  }
  return pairs;
}

std::vector<Literal> conjuncts(const std::vector<z3::expr>& formulas) {
  std::vector<Literal> found;
  std::vector<Literal> stack;
  for (auto formula = formulas.rbegin(); formula != formulas.rend(); ++formula)
    stack.push_back({*formula, true});
  std::unordered_set<std::uint64_t> seen;
  while (!stack.empty()) {
    const auto [formula, positive] = stack.back();
    stack.pop_back();
    if (!seen.insert(std::uint64_t{formula.id()} * 2 + (positive ? 1 : 0)).second) continue;
    const Z3_decl_kind kind = operator_of(formula);
    if (kind == Z3_OP_ITE && !z3::eq(unwrapped(formula), formula)) {
      stack.push_back({unwrapped(formula), positive});
    } else if (kind == Z3_OP_NOT || kind == Z3_OP_LABEL) {
      stack.push_back({formula.arg(0), positive == (kind == Z3_OP_LABEL)});
    } else if (positive ? kind == Z3_OP_AND : kind == Z3_OP_OR || kind == Z3_OP_IMPLIES) {
      for (unsigned i = formula.num_args(); i-- > 0;) {
        const bool premise = kind == Z3_OP_IMPLIES && i + 1 < formula.num_args();
        stack.push_back({formula.arg(i), positive || premise});
      }
    } else if (const auto pairs = pairs_of(formula); positive && !pairs.empty()) {
      for (const z3::expr& pair : pairs) stack.push_back({pair, false});
    } else if (kind != (positive ? Z3_OP_TRUE : Z3_OP_FALSE)) {
      found.push_back({formula, positive});
    }
  }
  return found;
}

std::optional<Comparison> comparison_of(const Literal& literal) {
  const z3::expr& atom = literal.atom;
  const Z3_decl_kind kind = operator_of(atom);
  const bool equality = kind == Z3_OP_EQ || kind == Z3_OP_DISTINCT;
  const bool upper = kind == Z3_OP_LE || kind == Z3_OP_LT;
  if (!equality && !upper && kind != Z3_OP_GE && kind != Z3_OP_GT) return std::nullopt;
  if (atom.num_args() != 2 || !atom.arg(0).is_arith()) return std::nullopt;
  if (equality)
    return Comparison{
        atom.arg(0), atom.arg(1),
        (kind == Z3_OP_EQ) == literal.positive ? Relation::kEqual : Relation::kUnequal};
  const bool strict = (kind == Z3_OP_LT || kind == Z3_OP_GT) == literal.positive;
  const unsigned smaller = upper == literal.positive ? 0 : 1;
  return Comparison{atom.arg(smaller), atom.arg(1 - smaller),
                    strict ? Relation::kLess : Relation::kAtMost};
}

}  // namespace quadloop::smt2
