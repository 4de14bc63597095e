// The engine fixes the leaves of one quadratic at a time. Z3 simplifies what is left and, once that
// is linear, solves it. Z3 is never given a nonlinear goal here: it could not be stopped.
#include "plugin/reasoner/witness.hpp"

#include <algorithm>

#include "algebra/meter.hpp"
#include "plugin/reasoner/candidates.hpp"
#include "plugin/reasoner/paths.hpp"
#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

constexpr std::size_t kScenarios = 16;
constexpr std::size_t kGuessesPerScenario = 200;
constexpr std::size_t kSolverCalls = 24;
constexpr std::size_t kDepth = 64;
constexpr unsigned kSolverMilliseconds = 100;

/// In a simplified formula: an operand that would have to be a number for it to be linear.
std::optional<z3::expr> nonlinear_operand(const z3::expr& formula) {
  std::optional<z3::expr> found;
  smt2::visit_subterms({formula}, [&](const z3::expr& term) {
    const Z3_decl_kind kind = smt2::operator_of(term);
    const bool quotient =
        kind == Z3_OP_DIV || kind == Z3_OP_IDIV || kind == Z3_OP_MOD || kind == Z3_OP_REM;
    if (found || (kind != Z3_OP_MUL && kind != Z3_OP_POWER && !quotient)) return !found;
    std::vector<z3::expr> operands = smt2::parts_of(term);
    if (quotient) operands = {operands[1]};
    std::vector<z3::expr> varying;
    std::ranges::remove_copy_if(operands, std::back_inserter(varying),
                                [](const z3::expr& operand) { return operand.is_numeral(); });
    if (varying.size() > (kind == Z3_OP_MUL ? 1U : 0U)) found.emplace(varying[0]);
    return !found;
  });
  return found;
}

/// Z3 unfolds a recursive function at a number without limit. Z3 4.8 shows one as uninterpreted
/// with a parameter, and later versions as internal or the kind after that.
bool may_recurse(const z3::expr& formula) {
  bool found = false;
  smt2::visit_subterms({formula}, [&](const z3::expr& term) {
    const Z3_decl_kind kind = smt2::operator_of(term);
    found =
        found ||
        (term.is_app() && kind >= Z3_OP_INTERNAL &&
         (kind != Z3_OP_UNINTERPRETED || Z3_get_decl_num_parameters(term.ctx(), term.decl()) > 0));
    return !found;
  });
  return found;
}

// NOLINTBEGIN(misc-no-recursion): limited by kDepth
class WitnessSearch {
 public:
  WitnessSearch(const z3::expr& goal, Oracle& oracle)
      : goal_(goal), context_(goal.ctx()), oracle_(oracle) {}

  std::optional<Witness> run() && {
    try {
      solve_quadratics(goal_);
    } catch (const Interrupted&) {
      // Out of time: there is no witness.
    } catch (const LimitExceeded&) {
    }
    return std::move(witness_);
  }

 private:
  bool done() const { return witness_ || solver_calls_ >= kSolverCalls; }

  /// Returns whether the formula has a quadratic equation.
  bool solve_quadratics(const z3::expr& formula) {
    ConstraintTable table(context_, oracle_.deadline());
    std::size_t attempts = 0;
    for_each_scenario(
        {formula}, table, Reach::kPaths, [&](const Scenario& scenario, std::size_t /*old*/) {
          const auto& constraints = scenario.constraints();
          const auto equation = std::ranges::find_if(constraints, [](const Constraint* c) {
            return c->is_equation() && !c->polynomial.products.empty();
          });
          if (equation == constraints.end()) return true;
          std::size_t guesses = 0;

          try {
            const Deadline limit = oracle_.slice();
            const Meter meter(limit);
            for_each_candidate(scenario.around(**equation), table, limit,
                               [&](const std::vector<z3::expr>& leaves, const Point& point) {
                                 try_values(formula, leaves, point);
                                 return !done() &&
                                        ++guesses < (depth_ == 0 ? kGuessesPerScenario : 8);
                               });
          } catch (const Interrupted&) {
            oracle_.deadline().poll();
          }
          return ++attempts < kScenarios && !done();
        });
    return attempts > 0;
  }

  void try_values(const z3::expr& formula, const std::vector<z3::expr>& leaves,
                  const Point& point) {
    oracle_.deadline().poll();
    z3::expr_vector from(context_);
    z3::expr_vector to(context_);
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      from.push_back(leaves[i]);
      to.push_back(smt2::numeral(context_, point[i], leaves[i].is_int()));
    }
    const std::size_t earlier = equalities_.size();
    std::vector<z3::expr> rest{z3::expr(formula).substitute(from, to)};
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      const z3::expr value = to[static_cast<int>(i)];
      // Deeper down, a compound leaf may be one of the simplifier's own making.
      if (smt2::is_symbol(leaves[i]) || depth_ == 0) equalities_.push_back(leaves[i] == value);
      if (smt2::is_symbol(leaves[i])) continue;
      std::vector<z3::expr> parts;
      for (z3::expr part : smt2::parts_of(leaves[i])) parts.push_back(part.substitute(from, to));
      rest.push_back(smt2::with_parts(leaves[i], parts) == value);
    }
    ++depth_;
    finish(smt2::conjunction(context_, rest).simplify());
    --depth_;
    while (equalities_.size() > earlier) equalities_.pop_back();
  }

  void finish(const z3::expr& rest) {
    if (rest.is_false() || depth_ > kDepth) return;
    const auto operand = nonlinear_operand(rest);
    if (!operand) return solve_linear(rest);
    if (solve_quadratics(rest)) return;
    std::optional<z3::expr> symbol;
    smt2::visit_subterms({*operand}, [&](const z3::expr& part) {
      if (!symbol && part.is_arith() && smt2::is_symbol(part)) symbol.emplace(part);
      return !symbol;
    });
    for (const long guess : {1L, 0L, -1L, 2L, 1'000'003L, -1'000'003L}) {
      if (symbol && !done() && ++blind_guesses_ < kGuessesPerScenario)
        try_values(rest, {*symbol}, {guess});
    }
  }

  void solve_linear(const z3::expr& rest) {
    z3::model model(context_);
    if (!rest.is_true()) {
      ++solver_calls_;
      z3::solver solver(context_, z3::solver::simple());
      solver.set("timeout", kSolverMilliseconds);
      solver.set("ctrl_c", false);
      solver.add(rest);
      if (solver.check() != z3::sat) return;
      const z3::model found = solver.get_model();
      model = found;
    }
    for (const z3::expr& equality : equalities_) {
      const unsigned side = equality.arg(0).is_numeral() ? 1 : 0;
      if (!smt2::is_symbol(equality.arg(side))) continue;
      z3::func_decl constant = equality.arg(side).decl();
      z3::expr value = equality.arg(1 - side);
      model.add_const_interp(constant, value);
    }
    if (model.eval(goal_, true).is_true()) witness_.emplace(Witness{equalities_, model});
  }

  z3::expr goal_;
  z3::context& context_;
  Oracle& oracle_;
  std::vector<z3::expr> equalities_;
  std::size_t depth_ = 0;
  std::size_t solver_calls_ = 0;
  std::size_t blind_guesses_ = 0;
  std::optional<Witness> witness_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::optional<Witness> find_witness(const std::vector<z3::expr>& formulas, z3::context& context,
                                    Oracle& oracle) {
  const z3::expr goal = smt2::conjunction(context, formulas);
  if (smt2::has_quantifier(formulas) || may_recurse(goal)) return std::nullopt;
  return WitnessSearch(goal, oracle).run();
}

}  // namespace quadloop::plugin
