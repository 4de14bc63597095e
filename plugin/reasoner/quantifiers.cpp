#include "plugin/reasoner/quantifiers.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "plugin/reasoner/effort.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

using smt2::operator_of;

unsigned variables_of(const z3::expr& quantifier) {
  return Z3_get_quantifier_num_bound(quantifier.ctx(), quantifier);
}

unsigned index_of(const z3::expr& variable) { return Z3_get_index_value(variable.ctx(), variable); }

bool covers(const z3::expr& term, unsigned variables) {
  std::set<unsigned> found;
  bool nested = false;
  smt2::visit_subterms({term}, [&](const z3::expr& part) {
    if (part.is_var()) found.insert(index_of(part));
    nested = nested || part.is_quantifier();
    return !nested;
  });
  return !nested && found.size() == variables;
}

/// f(x, y), with each variable once.
bool is_head(const z3::expr& term, unsigned variables) {
  return term.is_app() && operator_of(term) == Z3_OP_UNINTERPRETED &&
         term.num_args() == variables &&
         std::ranges::all_of(smt2::parts_of(term), &z3::expr::is_var) && covers(term, variables);
}

std::vector<z3::expr> pattern_terms(const z3::expr& quantifier) {
  z3::context& context = quantifier.ctx();
  std::vector<z3::expr> terms;
  for (unsigned i = 0; i < Z3_get_quantifier_num_patterns(context, quantifier); ++i) {
    Z3_pattern pattern = Z3_get_quantifier_pattern_ast(context, quantifier, i);
    for (unsigned j = 0; j < Z3_get_pattern_num_terms(context, pattern); ++j)
      terms.emplace_back(context, Z3_get_pattern(context, pattern, j));
  }
  return terms;
}

}  // namespace

Binding fresh_binding(const z3::expr& quantifier) {
  z3::context& context = quantifier.ctx();
  Binding binding;
  for (unsigned i = variables_of(quantifier); i-- > 0;)
    binding.push_back(
        smt2::fresh_constant({context, Z3_get_quantifier_bound_sort(context, quantifier, i)}));
  return binding;
}

z3::expr body_at(const z3::expr& quantifier, const Binding& binding) {
  spend(8);
  return quantifier.body().substitute(smt2::to_z3(quantifier.ctx(), binding));
}

z3::expr instance_of(const z3::expr& quantifier, const Binding& binding) {
  const z3::expr body = body_at(quantifier, binding);
  return quantifier.is_forall() ? z3::implies(quantifier, body) : z3::implies(!quantifier, !body);
}

z3::expr example_of(const z3::expr& quantifier) {
  const z3::expr body = body_at(quantifier, fresh_binding(quantifier));
  return quantifier.is_forall() ? z3::implies(!quantifier, !body) : z3::implies(quantifier, body);
}

bool wants_example(const z3::expr& quantifier) {
  return quantifier.is_exists() ||
         (Z3_get_quantifier_num_patterns(quantifier.ctx(), quantifier) == 0 &&
          smt2::has_subterm({quantifier}, smt2::is_symbol));
}

bool can_trigger(const z3::expr& term) {
  const Z3_decl_kind kind = operator_of(term);
  return term.is_app() && term.num_args() > 0 &&
         (kind == Z3_OP_UNINTERPRETED || kind == Z3_OP_SELECT || kind == Z3_OP_MOD ||
          kind == Z3_OP_IDIV);
}

std::vector<z3::expr> triggers_of(const z3::expr& quantifier) {
  std::vector<z3::expr> candidates = pattern_terms(quantifier);
  if (candidates.empty()) {
    smt2::visit_subterms({quantifier.body()}, [&](const z3::expr& term) {
      if (can_trigger(term)) candidates.push_back(term);
      return !term.is_quantifier();
    });
  }
  std::erase_if(candidates, [&](const z3::expr& term) {
    return !can_trigger(term) || !covers(term, variables_of(quantifier));
  });
  return candidates;
}

std::optional<Binding> match(const z3::expr& trigger, const z3::expr& term) {
  std::map<unsigned, z3::expr> values;
  for (std::vector<std::pair<z3::expr, z3::expr>> open{{trigger, term}}; !open.empty();) {
    const auto [pattern, ground] = open.back();
    open.pop_back();
    Meter::spend(Meter::kPerUnit / 4);
    if (pattern.is_var()) {
      if (!z3::eq(pattern.get_sort(), ground.get_sort()) ||
          !z3::eq(values.emplace(index_of(pattern), ground).first->second, ground))
        return std::nullopt;
    } else if (!z3::eq(pattern, ground)) {
      if (!ground.is_app() || !z3::eq(pattern.decl(), ground.decl()) ||
          pattern.num_args() != ground.num_args())
        return std::nullopt;
      for (unsigned i = 0; i < pattern.num_args(); ++i)
        open.emplace_back(pattern.arg(i), ground.arg(i));
    }
  }
  Binding binding;
  for (const auto& [index, value] : values) binding.push_back(value);
  return binding;
}

bool defines(const z3::expr& quantifier, const z3::expr& trigger) {
  if (!is_head(trigger, trigger.num_args())) return false;
  bool implies = false, is_implied = false, recursive = false;
  smt2::visit_subterms({quantifier.body()}, [&](const z3::expr& term) {
    if (!term.is_app()) return false;
    const bool is_equation = operator_of(term) == Z3_OP_EQ;
    // Boogie writes an equivalence as two implications.
    if ((is_equation || operator_of(term) == Z3_OP_IMPLIES) && term.num_args() == 2) {
      implies = implies || z3::eq(term.arg(0), trigger);
      is_implied = is_implied || z3::eq(term.arg(is_equation ? 0 : 1), trigger);
    }
    recursive = recursive || (z3::eq(term.decl(), trigger.decl()) && !z3::eq(term, trigger));
    return true;
  });
  return implies && is_implied && !recursive;
}

std::optional<Macro> Macro::of(const z3::expr& axiom) {
  if (!axiom.is_quantifier() || !axiom.is_forall() || operator_of(axiom.body()) != Z3_OP_EQ ||
      axiom.body().num_args() != 2)
    return std::nullopt;
  const auto is_foreign = [](const z3::expr& part) {
    const Z3_decl_kind kind = operator_of(part);
    return !part.is_var() && kind != Z3_OP_ANUM && kind != Z3_OP_MOD && kind != Z3_OP_IDIV &&
           !smt2::is_polynomial_operator(kind);
  };
  for (const unsigned side : {0U, 1U}) {
    const z3::expr head = axiom.body().arg(side);
    const z3::expr body = axiom.body().arg(1 - side);
    if (head.is_arith() && z3::eq(head.get_sort(), body.get_sort()) &&
        is_head(head, variables_of(axiom)) && !smt2::has_subterm({body}, is_foreign))
      return Macro{head, body};
  }
  return std::nullopt;
}

z3::expr Macro::at(const z3::expr& application) const {
  spend(4);
  return z3::expr(body).substitute(smt2::to_z3(head.ctx(), match(head, application).value()));
}

}  // namespace quadloop::plugin
