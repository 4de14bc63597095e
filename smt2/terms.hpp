// Helpers on Z3 terms. None recurses on the depth of a term, and each sees a shared sub-term once.
#pragma once

#include <z3++.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "quadloop/polynomial.hpp"

namespace quadloop::smt2 {

/// The operator at the top of a term; uninterpreted for a variable or a quantifier.
Z3_decl_kind operator_of(Z3_context context, Z3_ast term);
inline Z3_decl_kind operator_of(const z3::expr& term) { return operator_of(term.ctx(), term); }
bool is_polynomial_operator(Z3_decl_kind kind);
/// A constant without an interpretation.
bool is_symbol(const z3::expr& term);

/// The arguments of an application, or the body of a quantifier.
std::vector<z3::expr> parts_of(const z3::expr& term);
z3::expr with_parts(const z3::expr& term, const std::vector<z3::expr>& parts);

/// `visit` says whether to go on into the term's parts.
void visit_subterms(std::vector<z3::expr> roots, const std::function<bool(const z3::expr&)>& visit);

bool has_quantifier(const std::vector<z3::expr>& formulas);
/// Replaces the outermost sub-terms for which `replacement` has one, under binders too. Labels
/// are dropped: they name parts of the original, and some tactics misread them.
z3::expr rewrite(const z3::expr& root,
                 const std::function<std::optional<z3::expr>(const z3::expr&)>& replacement);

z3::expr conjunction(z3::context& context, const std::vector<z3::expr>& formulas);
z3::expr disjunction(z3::context& context, const std::vector<z3::expr>& formulas);
std::vector<z3::expr> to_vector(const z3::expr_vector& terms);

z3::expr numeral(z3::context& context, const Rational& value, bool as_int);
/// The form with `variables[v]` for v. It is an Int if `as_int`, which needs integer coefficients.
z3::expr term_of(z3::context& context, const AffineForm& form,
                 const std::vector<z3::expr>& variables, bool as_int);

/// The top of a term, cut off to fit in a message.
std::string sketch(const z3::expr& term);

/// An axiom "for all x, y: f(x, y) = arithmetic in x and y", as Dafny states its operators.
struct Definition {
  z3::expr head, body;

  static std::optional<Definition> of(const z3::expr& axiom);
  z3::expr instance(const z3::expr& application) const;
};

}  // namespace quadloop::smt2
