// SMT-LIB leaves every division by zero open, so each meaning of a division starts "unless the
// divisor is 0". Its `mod` is never negative, and Z3's `rem` is `mod` with the divisor's sign.
#include "plugin/reasoner/meanings.hpp"

#include "smt2/literals.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

z3::expr euclidean_division(const z3::expr& a, const z3::expr& m) {
  const z3::expr remainder = z3::mod(a, m);
  const z3::expr sum = a == m * (a / m) + remainder;
  return z3::implies(m > 0, sum && remainder >= 0 && remainder < m) &&
         z3::implies(m < 0, sum && remainder >= 0 && remainder < -m);
}

z3::expr either(const z3::expr& condition, const z3::expr& term, const z3::expr& first,
                const z3::expr& second) {
  return z3::ite(condition, term == first, term == second);
}

/// Z3 4.8 has no public name for this operator, and a user's own `abs` must not pass for it.
bool is_abs(const z3::expr& term) {
  const Z3_decl_kind kind = smt2::operator_of(term);
  return term.num_args() == 1 && (kind == Z3_OP_INTERNAL || kind < Z3_OP_STORE) &&
         Z3_get_decl_num_parameters(term.ctx(), term.decl()) == 0 &&
         term.decl().name().str() == "abs";
}

}  // namespace

std::optional<z3::expr> meaning_of(const z3::expr& term) {
  if (!term.is_app() || term.num_args() == 0) return std::nullopt;
  const Z3_decl_kind kind = smt2::operator_of(term);
  const z3::expr a = term.arg(0);
  if (kind == Z3_OP_ITE && term.is_arith()) return either(a, term, term.arg(1), term.arg(2));
  if (!a.is_arith()) return std::nullopt;
  const auto whole_part = [&] { return z3::expr(a.ctx(), Z3_mk_real2int(a.ctx(), a)); };
  if (kind == Z3_OP_IS_INT && a.is_real()) return term == (a == z3::to_real(whole_part()));
  if (kind == Z3_OP_TO_INT && a.is_real())
    return z3::to_real(term) <= a && a < z3::to_real(term) + 1;
  if (is_abs(term)) return either(a >= 0, term, a, -a);
  if (const auto pairs = smt2::pairs_of(term); !pairs.empty())
    return term == !smt2::disjunction(term.ctx(), pairs);
  if (term.num_args() != 2 || !z3::eq(a.get_sort(), term.arg(1).get_sort())) return std::nullopt;
  const z3::expr m = term.arg(1);
  if (kind == Z3_OP_DIV && a.is_real() && !m.is_numeral())
    return z3::implies(m != 0, a == m * term);
  if (!a.is_int()) return std::nullopt;
  if (kind == Z3_OP_IDIV || kind == Z3_OP_MOD) return euclidean_division(a, m);
  if (kind == Z3_OP_REM)
    return z3::implies(m > 0, term == z3::mod(a, m)) && z3::implies(m < 0, term == -z3::mod(a, m));
  return std::nullopt;
}

}  // namespace quadloop::plugin
