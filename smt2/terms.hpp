// Helpers on Z3 terms. None recurses on the depth of a term, and each sees a shared sub-term once.
#pragma once

#include <z3++.h>

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop::smt2 {

/// The operator at the top of a term; uninterpreted for a variable or a quantifier.
Z3_decl_kind operator_of(Z3_context context, Z3_ast term);
inline Z3_decl_kind operator_of(const z3::expr& term) { return operator_of(term.ctx(), term); }
bool is_polynomial_operator(Z3_decl_kind kind);
/// t for (ite c t t), and any other term itself.
z3::expr unwrapped(const z3::expr& term);
/// A constant without an interpretation.
bool is_symbol(const z3::expr& term);

/// The arguments of an application, or the body of a quantifier.
std::vector<z3::expr> parts_of(const z3::expr& term);
/// The same, but none for a quantifier.
std::vector<z3::expr> arguments_of(const z3::expr& term);
z3::expr with_parts(const z3::expr& term, const std::vector<z3::expr>& parts);

/// `visit` says whether to go on into the term's parts.
void visit_subterms(std::vector<z3::expr> roots, const std::function<bool(const z3::expr&)>& visit);

bool has_subterm(const std::vector<z3::expr>& roots,
                 const std::function<bool(const z3::expr&)>& wanted);

/// A table that keeps its terms alive. It goes by their numbers and never by their addresses, which
/// differ from run to run: Z3 gives the numbers of freed terms to new ones, so even the order in
/// which a table lets go of its terms steers later searches.
struct TermHash {
  std::size_t operator()(const z3::ast& term) const { return Z3_get_ast_id(term.ctx(), term); }
};
struct SameTerm {
  bool operator()(const z3::ast& a, const z3::ast& b) const { return Z3_ast(a) == Z3_ast(b); }
};
template <class Value, class Key = z3::expr>
using ByTerm = std::unordered_map<Key, Value, TermHash, SameTerm>;

/// Maps terms from the leaves up, and remembers what each became.
class Rewriter {
 public:
  /// The terms whose images `build` needs, and the image of a term given theirs.
  using Parts = std::function<std::vector<z3::expr>(const z3::expr&)>;
  using Build = std::function<z3::expr(const z3::expr&, const std::vector<z3::expr>&)>;
  Rewriter(Parts parts, Build build) : parts_(std::move(parts)), build_(std::move(build)) {}

  z3::expr operator()(const z3::expr& root);

 private:
  Parts parts_;
  Build build_;
  ByTerm<z3::expr> done_;
};

z3::expr conjunction(z3::context& context, const std::vector<z3::expr>& formulas);
z3::expr disjunction(z3::context& context, const std::vector<z3::expr>& formulas);
std::vector<z3::expr> to_vector(const z3::expr_vector& terms);
z3::expr_vector to_z3(z3::context& context, const std::vector<z3::expr>& terms);
/// Their names hold a bar, as no symbol of SMT-LIB can.
z3::expr fresh_constant(const z3::sort& sort);
z3::func_decl fresh_function(const std::vector<z3::expr>& arguments, const z3::sort& range);
z3::expr applied(const z3::func_decl& function, const std::vector<z3::expr>& arguments);

z3::expr numeral(z3::context& context, const Rational& value, bool as_int);
/// The form with `variables[v]` for v. It is an Int if `as_int`, which needs integer coefficients.
z3::expr term_of(z3::context& context, const AffineForm& form,
                 const std::vector<z3::expr>& variables, bool as_int);

/// The top of a term, cut off to fit in a message.
std::string sketch(const z3::expr& term);

}  // namespace quadloop::smt2
