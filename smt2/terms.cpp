#include "smt2/terms.hpp"

#include <algorithm>
#include <unordered_set>

#include "algebra/meter.hpp"

namespace quadloop::smt2 {
namespace {

// NOLINTNEXTLINE(misc-no-recursion): at most `depth` levels
std::string sketch(const z3::expr& term, int depth) {
  if (term.is_quantifier()) return term.is_exists() ? "(exists ...)" : "(forall ...)";
  if (term.is_numeral()) return term.to_string();
  if (!term.is_app()) return "...";
  if (operator_of(term) == Z3_OP_TO_REAL && term.arg(0).is_numeral())
    return term.arg(0).to_string();
  if (term.num_args() == 0) return term.decl().name().str();
  std::string text = "(" + term.decl().name().str();
  for (unsigned i = 0; i < term.num_args(); ++i) {
    if (depth == 0 || i == 6) return text + " ...)";
    text += " " + sketch(unwrapped(term.arg(i)), depth - 1);
  }
  return text + ")";
}

}  // namespace

Z3_decl_kind operator_of(Z3_context context, Z3_ast term) {
  if (!Z3_is_app(context, term)) return Z3_OP_UNINTERPRETED;
  return Z3_get_decl_kind(context, Z3_get_app_decl(context, Z3_to_app(context, term)));
}

bool is_polynomial_operator(Z3_decl_kind kind) {
  return kind == Z3_OP_ADD || kind == Z3_OP_SUB || kind == Z3_OP_UMINUS || kind == Z3_OP_TO_REAL ||
         kind == Z3_OP_MUL || kind == Z3_OP_DIV || kind == Z3_OP_POWER;
}

z3::expr unwrapped(const z3::expr& term) {
  // Moving into a z3::expr leaks a reference in Z3 4.8.12, which frees a deep leak in quadratic
  // time.
  Z3_ast inner = term;
  const auto argument = [&](unsigned i) {
    return Z3_get_app_arg(term.ctx(), Z3_to_app(term.ctx(), inner), i);
  };
  while (operator_of(term.ctx(), inner) == Z3_OP_ITE && argument(1) == argument(2))
    inner = argument(1);
  return {term.ctx(), inner};
}

bool is_symbol(const z3::expr& term) {
  return term.is_const() && operator_of(term) == Z3_OP_UNINTERPRETED;
}

std::vector<z3::expr> parts_of(const z3::expr& term) {
  if (term.is_quantifier()) return {term.body()};
  std::vector<z3::expr> parts;
  const unsigned count = term.is_app() ? term.num_args() : 0;
  parts.reserve(count);
  for (unsigned i = 0; i < count; ++i) parts.push_back(term.arg(i));
  return parts;
}

std::vector<z3::expr> arguments_of(const z3::expr& term) {
  return term.is_quantifier() ? std::vector<z3::expr>() : parts_of(term);
}

z3::expr with_parts(const z3::expr& term, const std::vector<z3::expr>& parts) {
  const std::vector<z3::expr> old = parts_of(term);
  if (std::ranges::equal(old, parts,
                         [](const z3::expr& a, const z3::expr& b) { return z3::eq(a, b); }))
    return term;
  const std::vector<Z3_ast> raw(parts.begin(), parts.end());
  Z3_ast updated = Z3_update_term(term.ctx(), term, static_cast<unsigned>(raw.size()), raw.data());
  term.check_error();
  return {term.ctx(), updated};
}

void visit_subterms(std::vector<z3::expr> roots,
                    const std::function<bool(const z3::expr&)>& visit) {
  std::unordered_set<Z3_ast> seen;
  const std::vector<z3::expr> held = roots;
  std::ranges::reverse(roots);
  while (!roots.empty()) {
    const z3::expr term = roots.back();
    roots.pop_back();
    Meter::spend(Meter::kPerUnit / 4);
    if (!seen.insert(term).second || !visit(term)) continue;
    const std::vector<z3::expr> parts = parts_of(term);
    roots.insert(roots.end(), parts.rbegin(), parts.rend());
  }
}

bool has_subterm(const std::vector<z3::expr>& roots,
                 const std::function<bool(const z3::expr&)>& wanted) {
  bool found = false;
  visit_subterms(roots, [&](const z3::expr& term) { return !(found = found || wanted(term)); });
  return found;
}

z3::expr Rewriter::operator()(const z3::expr& root) {
  std::vector<std::pair<z3::expr, std::optional<std::vector<z3::expr>>>> stack{{root, {}}};
  while (!stack.empty()) {
    const z3::expr term = stack.back().first;
    if (done_.contains(term)) {
      stack.pop_back();
    } else if (auto& parts = stack.back().second) {
      Meter::spend(Meter::kPerUnit);
      std::vector<z3::expr> images;
      for (const z3::expr& part : *parts) images.push_back(done_.at(part));
      done_.emplace(term, build_(term, images));
    } else {
      const std::vector<z3::expr> needed = parts.emplace(parts_(term));
      for (auto part = needed.rbegin(); part != needed.rend(); ++part)
        stack.emplace_back(*part, std::nullopt);
    }
  }
  return done_.at(root);
}

z3::expr conjunction(z3::context& context, const std::vector<z3::expr>& formulas) {
  return formulas.empty()       ? context.bool_val(true)
         : formulas.size() == 1 ? formulas[0]
                                : z3::mk_and(to_z3(context, formulas));
}

z3::expr disjunction(z3::context& context, const std::vector<z3::expr>& formulas) {
  return formulas.empty()       ? context.bool_val(false)
         : formulas.size() == 1 ? formulas[0]
                                : z3::mk_or(to_z3(context, formulas));
}

std::vector<z3::expr> to_vector(const z3::expr_vector& terms) {
  std::vector<z3::expr> vector;
  vector.reserve(terms.size());
  for (const z3::expr& term : terms) vector.push_back(term);
  return vector;
}

z3::expr_vector to_z3(z3::context& context, const std::vector<z3::expr>& terms) {
  z3::expr_vector vector(context);
  for (const z3::expr& term : terms) vector.push_back(term);
  return vector;
}

z3::expr fresh_constant(const z3::sort& sort) {
  return {sort.ctx(), Z3_mk_fresh_const(sort.ctx(), "quadloop|", sort)};
}

z3::func_decl fresh_function(const std::vector<z3::expr>& arguments, const z3::sort& range) {
  std::vector<Z3_sort> domain;
  domain.reserve(arguments.size());
  for (const z3::expr& argument : arguments) domain.push_back(Z3_get_sort(range.ctx(), argument));
  return {range.ctx(),
          Z3_mk_fresh_func_decl(range.ctx(), "quadloop|", static_cast<unsigned>(domain.size()),
                                domain.data(), range)};
}

z3::expr applied(const z3::func_decl& function, const std::vector<z3::expr>& arguments) {
  return function(static_cast<unsigned>(arguments.size()), arguments.data());
}

z3::expr numeral(z3::context& context, const Rational& value, bool as_int) {
  return as_int ? context.int_val(value.str().c_str()) : context.real_val(value.str().c_str());
}

z3::expr term_of(z3::context& context, const AffineForm& form,
                 const std::vector<z3::expr>& variables, bool as_int) {
  std::vector<z3::expr> summands;
  for (const auto& [v, weight] : form.terms) {
    const z3::expr variable =
        !as_int && variables[v].is_int() ? z3::to_real(variables[v]) : variables[v];
    summands.push_back(weight.is_one() ? variable : numeral(context, weight, as_int) * variable);
  }
  if (summands.empty() || !form.constant.is_zero())
    summands.push_back(numeral(context, form.constant, as_int));
  return summands.size() == 1 ? summands[0] : z3::sum(to_z3(context, summands));
}

std::string sketch(const z3::expr& term) { return sketch(term, 3); }

}  // namespace quadloop::smt2
