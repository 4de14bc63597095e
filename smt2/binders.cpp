#include "smt2/binders.hpp"

#include <map>
#include <unordered_set>

#include "algebra/meter.hpp"
#include "smt2/terms.hpp"

namespace quadloop::smt2 {

unsigned index_of(const z3::expr& variable) { return Z3_get_index_value(variable.ctx(), variable); }

z3::expr variable(unsigned index, const z3::sort& sort) {
  return {sort.ctx(), Z3_mk_bound(sort.ctx(), index, sort)};
}

std::vector<z3::expr> free_variables(const z3::expr& term) {
  std::map<unsigned, z3::sort> sorts;
  std::unordered_set<std::uint64_t> seen;
  for (std::vector<std::pair<z3::expr, unsigned>> open{{term, 0}}; !open.empty();) {
    const auto [part, bound] = open.back();
    open.pop_back();
    Meter::spend(Meter::kPerUnit / 4);
    if (!seen.insert(std::uint64_t{bound} << 32 | part.id()).second) continue;
    if (part.is_var() && index_of(part) >= bound)
      sorts.emplace(index_of(part) - bound, part.get_sort());
    const bool binds = part.is_quantifier();
    const unsigned inside = bound + (binds ? Z3_get_quantifier_num_bound(part.ctx(), part) : 0);
    for (const z3::expr& inner : parts_of(part)) open.emplace_back(inner, inside);
    for (const auto& pattern : binds ? patterns_of(part) : Patterns()) {
      for (const z3::expr& inner : pattern) open.emplace_back(inner, inside);
    }
  }
  std::vector<z3::expr> variables;
  variables.reserve(sorts.size());
  for (const auto& [index, sort] : sorts) variables.push_back(variable(index, sort));
  return variables;
}

Patterns patterns_of(const z3::expr& quantifier) {
  z3::context& context = quantifier.ctx();
  Patterns patterns(Z3_get_quantifier_num_patterns(context, quantifier));
  for (unsigned i = 0; i < patterns.size(); ++i) {
    Z3_pattern pattern = Z3_get_quantifier_pattern_ast(context, quantifier, i);
    for (unsigned j = 0; j < Z3_get_pattern_num_terms(context, pattern); ++j)
      patterns[i].emplace_back(context, Z3_get_pattern(context, pattern, j));
  }
  return patterns;
}

Binder Binder::of(const z3::expr& quantifier) {
  z3::context& context = quantifier.ctx();
  Binder binder{quantifier.is_forall(),
                {},
                patterns_of(quantifier),
                {},
                Z3_get_quantifier_weight(context, quantifier)};
  for (unsigned i = Z3_get_quantifier_num_bound(context, quantifier); i-- > 0;)
    binder.sorts.emplace_back(context, Z3_get_quantifier_bound_sort(context, quantifier, i));
  for (unsigned i = 0; i < Z3_get_quantifier_num_no_patterns(context, quantifier); ++i)
    binder.no_patterns.emplace_back(context,
                                    Z3_get_quantifier_no_pattern_ast(context, quantifier, i));
  return binder;
}

z3::expr Binder::over(const z3::expr& body) const {
  z3::context& context = body.ctx();
  const std::vector<Z3_sort> outermost_first(sorts.rbegin(), sorts.rend());
  std::vector<Z3_symbol> names;
  for (std::size_t i = 0; i < sorts.size(); ++i)
    names.push_back(Z3_mk_int_symbol(context, static_cast<int>(i)));
  std::vector<z3::ast> held;
  std::vector<Z3_pattern> made;
  for (const std::vector<z3::expr>& pattern : patterns) {
    const std::vector<Z3_ast> terms(pattern.begin(), pattern.end());
    made.push_back(Z3_mk_pattern(context, static_cast<unsigned>(terms.size()), terms.data()));
    context.check_error();
    held.emplace_back(context, Z3_pattern_to_ast(context, made.back()));
  }
  const std::vector<Z3_ast> barred(no_patterns.begin(),
                                   made.empty() ? no_patterns.end() : no_patterns.begin());
  Z3_symbol none = Z3_mk_string_symbol(context, "");
  Z3_ast quantifier = Z3_mk_quantifier_ex(
      context, is_forall, weight, none, none, static_cast<unsigned>(made.size()), made.data(),
      static_cast<unsigned>(barred.size()), barred.data(), static_cast<unsigned>(sorts.size()),
      outermost_first.data(), names.data(), body);
  context.check_error();
  return {context, quantifier};
}

z3::expr substituted(const z3::expr& term, const std::vector<z3::expr>& values) {
  Meter::spend(8 * Meter::kPerUnit);
  return z3::expr(term).substitute(to_z3(term.ctx(), values));
}

}  // namespace quadloop::smt2
