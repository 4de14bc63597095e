#include "plugin/reasoner/model/truth.hpp"

namespace quadloop::plugin {

bool is_connective(const z3::expr& term) {
  const Z3_decl_kind kind = smt2::operator_of(term);
  if (kind == Z3_OP_ITE) return term.is_bool();
  if (kind == Z3_OP_EQ) return term.num_args() == 2 && term.arg(0).is_bool();
  return kind == Z3_OP_AND || kind == Z3_OP_OR || kind == Z3_OP_NOT || kind == Z3_OP_IMPLIES;
}

bool Truth::operator()(const z3::expr& formula) {
  for (std::vector<z3::expr> stack{formula}; !stack.empty();) {
    const z3::expr next = stack.back();
    if (values_.contains(next)) {
      stack.pop_back();
    } else if (!is_connective(next)) {
      values_.emplace(next, of_atom(next));
    } else if (const auto needed = settle(next)) {
      stack.push_back(*needed);
    }
  }
  return values_.at(formula);
}

bool Truth::deciding(const z3::expr& formula, unsigned argument) {
  const Z3_decl_kind kind = smt2::operator_of(formula);
  return kind == Z3_OP_OR || (kind == Z3_OP_IMPLIES && argument + 1 == formula.num_args());
}

bool Truth::of_atom(const z3::expr& atom) {
  if (atom.is_quantifier()) return true;
  const auto condition = model_.monomials().leaves().read(smt2::Literal{atom});
  const auto value = condition ? model_.value(condition->polynomial) : std::nullopt;
  return value ? allows(condition->signs, value->sign()) : model_.evaluate(atom).is_true();
}

/// Notes the value, or returns an argument whose value must be found first.
std::optional<z3::expr> Truth::settle(const z3::expr& formula) {
  const Z3_decl_kind kind = smt2::operator_of(formula);
  const bool short_cut = kind == Z3_OP_AND || kind == Z3_OP_OR || kind == Z3_OP_IMPLIES;
  std::vector<bool>& known = partial_[formula];
  bool value = kind == Z3_OP_AND;
  for (auto i = static_cast<unsigned>(known.size()); i < formula.num_args(); ++i) {
    Meter::spend(Meter::kPerUnit / 2);
    const auto argument = values_.find(formula.arg(i));
    if (argument == values_.end()) return formula.arg(i);
    known.push_back(argument->second);
    if (short_cut && argument->second == deciding(formula, i)) {
      value = kind != Z3_OP_AND;
      break;
    }
  }
  if (kind == Z3_OP_NOT) value = !known[0];
  if (kind == Z3_OP_EQ) value = known[0] == known[1];
  if (kind == Z3_OP_ITE) value = known[known[0] ? 1 : 2];
  values_.emplace(formula, value);
  return std::nullopt;
}

}  // namespace quadloop::plugin
