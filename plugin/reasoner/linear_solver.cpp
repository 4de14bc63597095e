// Z3 has two solvers for linear arithmetic, and on integers each can lose its way where the other
// answers at once. So a check that takes long is begun again on the other, with twice the patience.
// A solver that was cut short is never asked again: Z3 4.8.12 may then refute what has a model.
#include "plugin/reasoner/linear_solver.hpp"

#include <unordered_set>

#include "smt2/terms.hpp"

namespace quadloop::plugin {
namespace {

/// Our work for 8 of Z3's units, without quantifiers and with them.
constexpr Work kGroundRate = 4;
constexpr Work kQuantifiedRate = 5;
/// What a check costs beyond what Z3 counts.
constexpr Work kCheckWork = 150;
constexpr Work kStartWork = 1000;
constexpr Work kFirstPatience = 30'000;
constexpr unsigned kMostInstances = 2000;

}  // namespace

LinearSolver::LinearSolver(z3::context& context, Effort& effort)
    : context_(context), effort_(effort), guards_(context) {
  start();
  paid_ = used_ = resources_used();
}

void LinearSolver::start() {
  z3::params options(context_);
  for (const char* off : {"auto_config", "mbqi", "arith.nl", "ctrl_c"}) options.set(off, false);
  options.set("arith.solver", restarts_ % 2 == 0 ? 2U : 6U);
  options.set("qi.max_instances", kMostInstances);
  options.set("random_seed", restarts_);
  options.set("candidate_models", true);
  solver_.emplace(context_, z3::solver::simple()).set(options);
  limit_ = 0;
  is_spoilt_ = false;
  auto scope = scopes_.begin();
  for (std::size_t i = 0; i <= formulas_.size(); ++i) {
    for (; scope != scopes_.end() && *scope == i; ++scope) solver_->push();
    if (i < formulas_.size()) solver_->add(formulas_[i]);
  }
}

void LinearSolver::add(const z3::expr& formula) {
  formulas_.push_back(formula);
  if (!is_spoilt_) solver_->add(formula);
}

LinearSolver::Scope::Scope(LinearSolver& owner) : owner_(owner) {
  if (!owner_.is_spoilt_) owner_.solver_->push();
  owner_.scopes_.push_back(owner_.formulas_.size());
}

LinearSolver::Scope::~Scope() {
  if (!owner_.is_spoilt_) Z3_solver_pop(owner_.context_, *owner_.solver_, 1);
  while (owner_.formulas_.size() > owner_.scopes_.back()) owner_.formulas_.pop_back();
  owner_.scopes_.pop_back();
}

Work LinearSolver::resources_used() const {
  const z3::stats statistics = solver_->statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    if (statistics.key(i) != "rlimit count") continue;
    return statistics.is_uint(i) ? statistics.uint_value(i)
                                 : static_cast<Work>(statistics.double_value(i));
  }
  return 0;
}

void LinearSolver::assume(const z3::expr& formula) {
  guards_.push_back(smt2::fresh_constant(formula.get_sort()));
  add(z3::implies(guards_.back(), formula));
}

z3::check_result LinearSolver::check() {
  constexpr unsigned kMostRestarts = 12;
  for (;;) {
    const z3::check_result result = check_once();
    if (result != z3::unknown || !scopes_.empty() || restarts_ == kMostRestarts) return result;
    ++restarts_;
  }
}

z3::check_result LinearSolver::check_once() {
  effort_.deadline().spend(is_spoilt_ ? kStartWork + kCheckWork : kCheckWork);
  if (is_spoilt_) start();
  const Work rate = has_quantifiers_ ? kQuantifiedRate : kGroundRate;
  const Work patience = has_quantifiers_ ? effort_.left() : kFirstPatience << restarts_;
  const Work affordable =
      std::min<Work>(std::min(effort_.left(), patience) * 8 / rate + 1, INT32_MAX);
  // Setting an option is slow, so the limit changes only when it is far out.
  if (limit_ > affordable + affordable / 4 || 2 * limit_ < affordable) {
    limit_ = affordable;
    solver_->set("rlimit", static_cast<unsigned>(limit_));
  }
  is_spoilt_ = true;  // also if the check throws
  z3::check_result result = solver_->check(guards_);
  const Work earlier = std::exchange(used_, resources_used());
  if (result == z3::unsat && used_ >= earlier + limit_) result = z3::unknown;
  is_spoilt_ = result == z3::unknown;
  // A proof must not be lost for want of work, so the next check pays for it.
  if (result == z3::unsat) return result;
  if (has_quantifiers_ && result == z3::unknown &&
      solver_->reason_unknown().find("incomplete") != std::string::npos) {
    result = z3::sat;
    is_spoilt_ = false;
  }
  if (result == z3::sat) model_.emplace(solver_->get_model());
  const Work before = std::exchange(paid_, used_);
  effort_.deadline().spend((used_ - std::min(used_, before)) * rate / 8);
  return result;
}

std::vector<std::size_t> LinearSolver::core() const {
  const std::vector<z3::expr> blamed = smt2::to_vector(solver_->unsat_core());
  const std::unordered_set<Z3_ast> lookup(blamed.begin(), blamed.end());
  std::vector<std::size_t> positions;
  for (unsigned i = 0; i < guards_.size(); ++i) {
    if (lookup.contains(guards_[static_cast<int>(i)])) positions.push_back(i);
  }
  return positions;
}

}  // namespace quadloop::plugin
