// Z3 has two solvers for linear arithmetic, and on integers each can lose its way where the other
// answers at once. So after a check that takes too long we go over to the other, with twice the
// patience. A solver that was cut short is never asked again: Z3 4.8.12 may then refute what has a
// model.
#include "plugin/reasoner/solver/backend.hpp"

#include <unordered_set>

#include "smt2/terms.hpp"

namespace quadloop::plugin {

Backend::Backend(z3::context& context, Effort& effort, Steering steering)
    : context_(context), effort_(effort), steering_(std::move(steering)), guards_(context) {}

void Backend::start() {
  z3::params options(context_);
  // Cuts by Hermite's normal form take long, and Z3 does not count them.
  for (const char* off : {"auto_config", "mbqi", "arith.nl", "arith.enable_hnf", "ctrl_c"})
    options.set(off, false);
  options.set("arith.solver", failures_ % 2 == 0 ? 6U : 2U);
  options.set("random_seed", failures_);
  options.set("candidate_models", true);
  if (!reach_ || reach_->heeds_relevance) {
    steering_.add_to(options);
  } else {
    options.set("relevancy", 0U);
  }
  solver_.emplace(context_, z3::solver::simple()).set(options);
  set_limits();
  counts_ = counts();
  is_spoilt_ = false;
  auto scope = scopes_.begin();
  for (std::size_t i = 0; i <= formulas_.size(); ++i) {
    for (; scope != scopes_.end() && *scope == i; ++scope) solver_->push();
    if (i < formulas_.size()) solver_->add(formulas_[i]);
  }
}

void Backend::set_limits() {
  constexpr unsigned kMostDoublings = 20;
  const Work patience = reach_ ? reach_->patience : tuning::kGroundPatience;
  // A check that reaches the second of these has spent the budget, so it changes no search.
  limit_ =
      std::min<Work>({(patience << std::min(failures_, kMostDoublings)) / width_,
                      effort_.left() * 100 / (width_ * tuning::kResourcesWork) + 100, INT32_MAX});
  z3::params limits(context_);
  limits.set("rlimit", static_cast<unsigned>(limit_));
  limits.set("qi.lazy_threshold", static_cast<double>(depth()));
  solver_->set(limits);
}

void Backend::reach(const Reach& reach) {
  is_spoilt_ = is_spoilt_ || !reach_ || reach_->heeds_relevance != reach.heeds_relevance;
  reach_ = reach;
  if (!is_spoilt_) set_limits();
}

void Backend::add(const z3::expr& formula) {
  formulas_.push_back(formula);
  if (!is_spoilt_) solver_->add(formula);
}

void Backend::push() {
  if (!is_spoilt_) solver_->push();
  scopes_.push_back(formulas_.size());
}

void Backend::pop() {
  if (!is_spoilt_) Z3_solver_pop(context_, *solver_, 1);
  while (formulas_.size() > scopes_.back()) formulas_.pop_back();
  scopes_.pop_back();
}

Backend::Counts Backend::counts() const {
  Counts counts;
  const z3::stats statistics = solver_->statistics();
  for (unsigned i = 0; i < statistics.size(); ++i) {
    const std::string key = statistics.key(i);
    const Work value = statistics.is_uint(i) ? statistics.uint_value(i)
                                             : static_cast<Work>(statistics.double_value(i));
    if (key == "rlimit count") counts.resources = value;
    if (key == "quant instantiations") counts.instances = value;
    if (key == "final checks") counts.final_checks = value;
  }
  return counts;
}

void Backend::expect_numbers_of(std::size_t bits) {
  const Work width = 1 + bits / tuning::kBitsPerWidth;
  if (width < 2 * width_) return;
  width_ = width;
  is_spoilt_ = true;
}

void Backend::assume(const z3::expr& formula) {
  guards_.push_back(smt2::fresh_constant(formula.get_sort()));
  add(z3::implies(guards_.back(), formula));
}

z3::check_result Backend::check(const std::optional<z3::expr>& also_assumed) {
  effort_.deadline().spend(tuning::kCheckWork + (is_spoilt_ ? tuning::kStartWork : 0));
  if (is_spoilt_) start();
  is_spoilt_ = true;  // also if the check throws
  std::vector<z3::expr> assumed = smt2::to_vector(guards_);
  if (also_assumed) assumed.push_back(*also_assumed);
  z3::check_result result = solver_->check(smt2::to_z3(context_, assumed));
  const Counts before = std::exchange(counts_, counts());
  const Work resources = counts_.resources - before.resources;
  owed_ += width_ * (resources * tuning::kResourcesWork / 100 +
                     (counts_.final_checks - before.final_checks) * tuning::kFinalCheckWork) +
           (counts_.instances - before.instances) * tuning::kInstanceWork;
  if (resources >= limit_) {
    result = z3::unknown;
  } else if (result == z3::unknown &&
             solver_->reason_unknown().find("incomplete") != std::string::npos) {
    result = z3::sat;
  }
  is_spoilt_ = result == z3::unknown;
  failures_ += is_spoilt_ && scopes_.empty() ? 1U : 0U;
  // A proof must not be lost for want of work, so the next check pays for it.
  if (result == z3::unsat) return result;
  if (result == z3::sat) model_.emplace(solver_->get_model());
  effort_.deadline().spend(std::exchange(owed_, 0));
  return result;
}

z3::expr_vector Backend::trail() const {
  z3::expr_vector literals = solver_->trail();
  spend(literals.size() * tuning::kTrailWork / 100);
  return literals;
}

std::vector<std::size_t> Backend::core() const {
  const std::vector<z3::expr> blamed = smt2::to_vector(solver_->unsat_core());
  const std::unordered_set<Z3_ast> lookup(blamed.begin(), blamed.end());
  std::vector<std::size_t> positions;
  for (unsigned i = 0; i < guards_.size(); ++i) {
    if (lookup.contains(guards_[static_cast<int>(i)])) positions.push_back(i);
  }
  return positions;
}

}  // namespace quadloop::plugin
