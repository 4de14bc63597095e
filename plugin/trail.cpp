#include "plugin/trail.hpp"

#include <z3_version.h>

#include <algorithm>

#include "plugin/reasoner/numbers/systems.hpp"
#include "plugin/reasoner/rules/rules.hpp"

namespace quadloop::plugin {

bool Trail::is_ours(const z3::expr& assertion) const {
  return smt2::operator_of(assertion) == Z3_OP_EQ && watched_.contains(assertion.arg(0));
}

#if Z3_MAJOR_VERSION * 100 + Z3_MINOR_VERSION < 412

bool Trail::is_supported() { return false; }
void Trail::watch(const std::vector<z3::expr>& /*formulas*/, Work /*work*/) {}

#else

namespace {

/// Even a valid lemma changes Z3's search, so one check gets only so many, about so many equations.
constexpr std::size_t kMostLemmas = 64;
constexpr std::size_t kMostWatched = 256;

}  // namespace

bool Trail::is_supported() { return true; }

/// A pop takes our assertions with it, so the proxies that are left tell.
std::unordered_set<Z3_ast> Trail::still_watched() const {
  std::unordered_set<Z3_ast> equations;
  smt2::visit_subterms(smt2::to_vector(solver_.assertions()), [&](const z3::expr& term) {
    if (const auto found = watched_.find(term); found != watched_.end())
      equations.insert(found->second.equation);
    return term.is_bool() && !term.is_quantifier();
  });
  return equations;
}

void Trail::watch(const std::vector<z3::expr>& formulas, Work work) {
  work_left_ = work;
  lemmas_left_ = kMostLemmas;
  const std::unordered_set<Z3_ast> old = still_watched();
  std::vector<z3::expr> equations;
  bool has_quadratic = false;
  smt2::visit_subterms(formulas, [&](const z3::expr& term) {
    const auto fact =
        smt2::operator_of(term) == Z3_OP_EQ ? leaves_.read(smt2::Literal{term}) : std::nullopt;
    const std::size_t degree = fact ? fact->polynomial.degree() : 0;
    has_quadratic = has_quadratic || degree == 2;
    if ((degree == 1 || degree == 2) && !old.contains(term) &&
        old.size() + equations.size() < kMostWatched)
      equations.push_back(term);
    return !term.is_quantifier();
  });
  if (!has_quadratic) return;
  for (const z3::expr& equation : equations) watch_equation(equation);
}

void Trail::watch_equation(const z3::expr& equation) {
  z3::context& context = solver_.ctx();
  const z3::expr proxy = smt2::fresh_constant(context.bool_sort());
  Z3_solver_propagate_register(context, solver_, proxy);
  // This is the first, or a reset of the solver has dropped the callbacks.
  if (Z3_get_error_code(context) != Z3_OK) {
    attach();
    Z3_solver_propagate_register(context, solver_, proxy);
    context.check_error();
  }
  watched_.emplace(proxy, Watched{proxy, equation});
  solver_.add(proxy == equation);
}

void Trail::attach() {
  trail_.clear();
  scopes_.clear();
  // A copy of the solver calls back with null, and so gets no lemmas.
  Z3_solver_propagate_init(
      solver_.ctx(), solver_, this,
      [](void* self, Z3_solver_callback) {
        if (auto* trail = static_cast<Trail*>(self)) trail->scopes_.push_back(trail->trail_.size());
      },
      [](void* self, Z3_solver_callback, unsigned levels) {
        if (auto* trail = static_cast<Trail*>(self)) trail->pop(levels);
      },
      [](void*, Z3_context) -> void* { return nullptr; });
  solver_.check_error();
  Z3_solver_propagate_fixed(
      solver_.ctx(), solver_,
      [](void* self, Z3_solver_callback callback, Z3_ast proxy, Z3_ast value) {
        if (auto* trail = static_cast<Trail*>(self)) trail->fixed(callback, proxy, value);
      });
  solver_.check_error();
}

void Trail::pop(unsigned levels) {
  if (levels == 0) return;
  const std::size_t kept = scopes_.size() - std::min<std::size_t>(levels, scopes_.size());
  trail_.resize(levels > scopes_.size() ? 0 : scopes_[kept]);
  scopes_.resize(kept);
}

void Trail::fixed(Z3_solver_callback callback, Z3_ast proxy, Z3_ast value) {
  const auto found = watched_.find(proxy);
  if (found == watched_.end() || Z3_get_bool_value(solver_.ctx(), value) != Z3_L_TRUE) return;
  const Polynomial equation = leaves_.read(smt2::Literal{found->second.equation})->polynomial;
  trail_.emplace_back(equation, proxy);
  if (work_left_ == 0 || lemmas_left_ == 0) return;
  Effort effort(work_left_);
  try {
    std::vector<Polynomial> assigned;
    assigned.reserve(trail_.size());
    for (const auto& [polynomial, reason] : trail_) assigned.push_back(polynomial);
    for (const Lemma& lemma : rules::solve_quadrics(linked_to(equation, assigned, 2), leaves_,
                                                    oracle_, effort, work_left_))
      propagate(callback, lemma);
  } catch (const std::exception&) {
    // Nothing may be thrown through Z3, and a lemma that is not given does no harm.
  }
  work_left_ = effort.left();
}

void Trail::propagate(Z3_solver_callback callback, const Lemma& lemma) {
  if (lemmas_left_ == 0) return;
  --lemmas_left_;
  std::vector<Z3_ast> reasons;
  reasons.reserve(lemma.premises.size());
  for (const Condition& premise : lemma.premises)
    reasons.push_back(std::ranges::find(trail_, premise.polynomial, &Assigned::first)->second);
  // Z3 takes a consequence as it is, and its arithmetic expects simplified atoms.
  const z3::expr consequence = leaves_.write(lemma.cases, leaves_.products()).simplify();
  consequences_.emplace(consequence, consequence);
  Z3_solver_propagate_consequence(solver_.ctx(), callback, static_cast<unsigned>(reasons.size()),
                                  reasons.data(), 0, nullptr, nullptr, consequence);
}

#endif

}  // namespace quadloop::plugin
