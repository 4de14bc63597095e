#include "plugin/reasoner/abstraction.hpp"

#include <algorithm>

#include "plugin/reasoner/meanings.hpp"

namespace quadloop::plugin {
namespace {

using smt2::operator_of;

/// A term with more monomials than this stays one unknown.
constexpr std::size_t kMostMonomials = 2000;

/// Z3 4.8 shows a recursive function as uninterpreted, with a parameter.
bool is_kept(const z3::expr& term) {
  const Z3_decl_kind kind = operator_of(term);
  switch (kind) {
    case Z3_OP_UNINTERPRETED:
      return Z3_get_decl_num_parameters(term.ctx(), term.decl()) == 0;
    case Z3_OP_MUL:
    case Z3_OP_DIV:
      return !is_nonlinear_operation(term);
    case Z3_OP_ANUM:
    case Z3_OP_LE:
    case Z3_OP_GE:
    case Z3_OP_LT:
    case Z3_OP_GT:
    case Z3_OP_ADD:
    case Z3_OP_SUB:
    case Z3_OP_UMINUS:
    case Z3_OP_TO_REAL:
    case Z3_OP_SELECT:
    case Z3_OP_STORE:
    case Z3_OP_CONST_ARRAY:
    case Z3_OP_BNUM:
    case Z3_OP_DT_CONSTRUCTOR:
    case Z3_OP_DT_RECOGNISER:
    case Z3_OP_DT_IS:
    case Z3_OP_DT_ACCESSOR:
      return true;
    default:
      return kind >= Z3_OP_TRUE && kind <= Z3_OP_IMPLIES;
  }
}

}  // namespace

MonomialKey key_of(const Monomial& monomial) {
  static const Deadline never;
  MonomialKey key = 0;
  for (const Variable v : monomial) key += Search(never, v).random();
  return key;
}

Abstraction::Abstraction(Leaves& leaves)
    : leaves_(leaves),
      images_([this](const z3::expr& term) { return parts(term); },
              [this](const z3::expr& term, const std::vector<z3::expr>& images) {
                return build(term, images);
              }) {}

const Monomial* Abstraction::find(MonomialKey key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : &found->second;
}

z3::expr Abstraction::name(const Monomial& monomial) {
  if (monomial.size() == 1) return images_(leaves_.term(monomial[0]));
  if (const auto known = names_.find(monomial); known != names_.end()) return known->second;
  z3::context& context = leaves_.context();
  const bool is_int = std::ranges::all_of(monomial, [&](Variable v) { return leaves_.is_int(v); });
  monomials_.push_back(monomial);
  by_key_.emplace(key_of(monomial), monomial);
  for (const Variable v : monomial) by_key_.emplace(key_of({v}), Monomial{v});
  const z3::expr fresh = smt2::fresh_constant(is_int ? context.int_sort() : context.real_sort());
  return names_.emplace(monomial, fresh).first->second;
}

/// Nothing for a term that is a leaf, as a quotient by a variable is.
std::optional<Polynomial> Abstraction::as_product(const z3::expr& term) {
  if (!smt2::is_polynomial_operator(operator_of(term)) || !is_nonlinear_operation(term))
    return std::nullopt;
  auto polynomial = leaves_.read(term);
  if (!polynomial || polynomial->size() > kMostMonomials ||
      (term.is_int() && !leaves_.is_integer(*polynomial)) ||
      (polynomial->degree() == 1 && z3::eq(leaves_.term(polynomial->term(0).monomial[0]), term)))
    return std::nullopt;
  return polynomial;
}

std::vector<z3::expr> Abstraction::parts(const z3::expr& term) {
  const auto polynomial = as_product(term);
  if (!polynomial) return smt2::arguments_of(term);
  std::vector<z3::expr> factors;
  for (const Variable v : polynomial->variables()) factors.push_back(leaves_.term(v));
  return factors;
}

z3::expr Abstraction::build(const z3::expr& term, const std::vector<z3::expr>& images) {
  if (term.is_quantifier()) {
    z3::expr name =
        is_taken_as_true(term) ? term.ctx().bool_val(true) : smt2::fresh_constant(term.get_sort());
    // The other direction asks for an example, which the slice has named already.
    links_.push_back(term.is_lambda()   ? name == term
                     : term.is_forall() ? z3::implies(name, term)
                                        : z3::implies(!name, !term));
    hides_meaning_ = true;
    return name;
  }
  if (const auto polynomial = as_product(term)) {
    const z3::expr sum = leaves_.write(*polynomial, names());
    return sum.is_int() && term.is_real() ? z3::to_real(sum) : sum;
  }
  return is_kept(term) ? smt2::with_parts(term, images) : uninterpreted(term, images);
}

z3::expr Abstraction::uninterpreted(const z3::expr& term, const std::vector<z3::expr>& images) {
  z3::context& context = term.ctx();
  std::vector<unsigned> key{term.decl().id()};
  std::vector<Z3_sort> domain;
  for (const z3::expr& image : images) {
    key.push_back(image.get_sort().id());
    domain.push_back(image.get_sort());
  }
  auto function = functions_.find(key);
  if (function == functions_.end()) {
    const z3::sort range = term.get_sort();
    const z3::func_decl fresh(
        context, Z3_mk_fresh_func_decl(context, "quadloop", static_cast<unsigned>(domain.size()),
                                       domain.data(), range));
    function = functions_.emplace(key, fresh).first;
  }
  z3::expr application = function->second(smt2::to_z3(context, images));
  if (is_nonlinear_operation(term)) return application;
  links_.push_back(application == smt2::with_parts(term, images));
  hides_meaning_ = hides_meaning_ || !meaning_of(term);
  return application;
}

}  // namespace quadloop::plugin
