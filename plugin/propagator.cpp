// Each atom gets a fresh Bool that is asserted equal to it, and Z3 reports when that is assigned.
// The assigned atoms form a scenario, whose lemmas go back as consequences.
#include "quadloop/z3/propagator.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>

#include "plugin/reasoner/findings.hpp"
#include "plugin/reasoner/lemmas.hpp"
#include "plugin/reasoner/paths.hpp"
#include "plugin/reasoner/witness.hpp"
#include "smt2/terms.hpp"

namespace quadloop {
namespace {

using namespace plugin;

// Z3 names a registered term by a number until 4.8.14, and by the term itself since.
using Handle = std::conditional_t<
    std::is_void_v<decltype(Z3_solver_propagate_register(nullptr, nullptr, nullptr))>, Z3_ast,
    unsigned>;

template <class Term>
auto register_term(Z3_context context, Z3_solver solver, Term term) {
  if constexpr (std::is_same_v<Handle, Term>) {
    Z3_solver_propagate_register(context, solver, term);
    return term;
  } else {
    return Z3_solver_propagate_register(context, solver, term);
  }
}

bool is_z3_before(unsigned major, unsigned minor) {
  std::array<unsigned, 4> version{};
  Z3_get_version(version.data(), &version[1], &version[2], &version[3]);
  return std::pair(version[0], version[1]) < std::pair(major, minor);
}

}  // namespace

class Propagator::State {
 public:
  State(z3::solver& solver, Seconds share)
      : solver_(solver),
        context_(solver.ctx()),
        share_(share),
        table_(context_, never_),
        lemmas_(table_, oracle_),
        scenario_(table_) {
    solver_.set("auto_config", false);
    // Z3 4.8 crashes when it copies a solver that has a propagator, as this instantiation does.
    if (is_z3_before(4, 9)) solver_.set("mbqi", false);
    // The callbacks gained arguments over the versions; the number of scopes is always the last.
    Z3_solver_propagate_init(
        context_, solver_, this,
        [](void* self, auto...) {
          if (self != nullptr) static_cast<State*>(self)->push();
        },
        [](void* self, auto... arguments) {
          if (self != nullptr)
            static_cast<State*>(self)->pop(
                std::get<sizeof...(arguments) - 1>(std::tuple(arguments...)));
        },
        [](void* /*self*/, Z3_context /*copy*/) -> void* { return nullptr; });
    context_.check_error();
    Z3_solver_propagate_fixed(
        context_, solver_,
        [](void* self, Z3_solver_callback callback, Handle handle, Z3_ast value) {
          if (self != nullptr) static_cast<State*>(self)->fixed(callback, handle, value);
        });
    context_.check_error();
  }

  /// Returns the caller's assertions.
  std::vector<z3::expr> watch(const std::vector<z3::expr>& assumptions) {
    oracle_.allow(share_);
    spent_ = {};
    // A pop takes our assertions with it, so those that are left tell what is still registered.
    std::vector<z3::expr> theirs;
    std::unordered_set<Z3_ast> live;
    for (const z3::expr& assertion : smt2::to_vector(solver_.assertions())) {
      if (const auto ours = ours_.find(assertion); ours != ours_.end()) {
        live.insert(ours->second.second);
      } else {
        theirs.push_back(assertion);
      }
    }
    // Z3 may have rewritten ours, but their proxies remain.
    smt2::visit_subterms(theirs, [&](const z3::expr& term) {
      if (const auto ours = ours_.find(term); ours != ours_.end() && smt2::is_symbol(term))
        live.insert(ours->second.second);
      return true;
    });
    table_.learn_definitions(theirs);
    const std::size_t asserted = theirs.size();
    theirs.insert(theirs.end(), assumptions.begin(), assumptions.end());
    assert_off_trail(theirs, asserted, live);
    for (const z3::expr& atom : relevant_atoms(theirs)) {
      if (live.insert(atom).second) watch_atom(atom);
    }
    return theirs;
  }

  z3::check_result check(const z3::expr_vector& assumptions) {
    const std::vector<z3::expr> assumed = smt2::to_vector(assumptions);
    if (const auto witness = find_witness(watch(assumed), context_, oracle_)) {
      z3::expr_vector guess(context_);
      for (const auto* formulas : {&assumed, &witness->equalities}) {
        for (const z3::expr& formula : *formulas) guess.push_back(formula);
      }
      if (solver_.check(guess) == z3::sat) return z3::sat;
    }
    return solver_.check(assumptions);
  }

  z3::context& context() { return context_; }

 private:
  /// For each assigned literal, the proxy that told us. Z3 takes only an assigned one as a reason.
  using Reasons = std::map<std::pair<Z3_ast, bool>, Handle>;
  struct Scope {
    std::size_t constraints = 0, trail = 0;
  };

  void assert_ours(const z3::expr& assertion, const z3::expr& about) {
    solver_.add(assertion);
    ours_.emplace(assertion, std::pair(assertion, about));
  }

  /// Atoms under a quantifier are never assigned, nor are those that say what `mod` or `ite` means,
  /// so their lemmas are asserted. The formulas after the first `asserted` are assumptions.
  void assert_off_trail(const std::vector<z3::expr>& formulas, std::size_t asserted,
                        const std::unordered_set<Z3_ast>& live) {
    bool explained = false;
    smt2::visit_subterms(formulas, [&](const z3::expr& term) {
      explained = explained || is_explained(term);
      return !explained;
    });
    if (!explained && !smt2::has_quantifier(formulas)) return;
    const Findings findings = examine(formulas, context_, oracle_);
    for (const std::size_t i : findings.restated_under_quantifiers) {
      if (i < asserted && !live.contains(formulas[i]))
        assert_ours(findings.restated[i], formulas[i]);
    }
    for (const z3::expr& lemma : findings.lemmas) {
      if (explained && !live.contains(lemma)) assert_ours(lemma, lemma);
    }
  }

  /// The nonlinear comparisons, and if there are any, the linear ones that could define a variable.
  std::vector<z3::expr> relevant_atoms(const std::vector<z3::expr>& formulas) {
    std::vector<z3::expr> atoms;
    bool nonlinear = false;
    const auto consider = [&](const z3::expr& atom) {
      if (!smt2::comparison_of({atom, true})) return;
      nonlinear = nonlinear || table_.is_nonlinear_comparison(atom);
      atoms.push_back(atom);
    };
    smt2::visit_subterms(formulas, [&](const z3::expr& term) {
      if (term.is_bool()) consider(term);
      if (smt2::operator_of(term) == Z3_OP_DISTINCT) {
        for (const auto& pair : smt2::cases_of({term, false})) consider(pair[0].atom);
      }
      return !term.is_quantifier();
    });
    return nonlinear ? atoms : std::vector<z3::expr>();
  }

  void watch_atom(const z3::expr& atom) {
    const z3::expr proxy(context_, Z3_mk_fresh_const(context_, "quadloop", context_.bool_sort()));
    const Handle handle = register_term<Z3_ast>(context_, solver_, proxy);
    context_.check_error();
    atoms_.erase(handle);
    atoms_.emplace(handle, atom);
    ours_.emplace(proxy, std::pair(proxy, atom));
    assert_ours(proxy == atom, atom);
  }

  void push() { scopes_.push_back({scenario_.constraints().size(), trail_.size()}); }

  void pop(unsigned levels) {
    if (levels == 0) return;
    const std::size_t kept = scopes_.size() - std::min<std::size_t>(levels, scopes_.size());
    const Scope scope = levels > scopes_.size() ? Scope{} : scopes_[kept];
    scenario_.truncate(scope.constraints);
    for (; trail_.size() > scope.trail; trail_.pop_back()) reasons_.erase(trail_.back());
    scopes_.resize(kept);
  }

  void fixed(Z3_solver_callback callback, Handle handle, Z3_ast value) {
    const auto atom = atoms_.find(handle);
    if (atom == atoms_.end()) return;
    // Only the time spent here counts against the share, not Z3's in between.
    const auto start = std::chrono::steady_clock::now();
    try {
      const smt2::Literal literal{atom->second, Z3_get_bool_value(context_, value) == Z3_L_TRUE};
      const Constraint* constraint = table_.constraint(literal);
      if (constraint == nullptr) return;
      const auto [reason, is_new] = reasons_.try_emplace({literal.atom, literal.positive}, handle);
      if (!is_new) return;
      trail_.push_back(reason);
      const std::size_t old = scenario_.constraints().size();
      scenario_.assume(*constraint);
      if (!scenario_.has_nonlinear() || spent_ >= share_) return;
      oracle_.allow(share_ - spent_);
      for (const Lemma* lemma : lemmas_.deduce(scenario_, old)) propagate(callback, *lemma);
    } catch (const std::exception&) {
      // Nothing may be thrown through Z3, and a lemma that is not given does no harm.
    }
    spent_ += std::chrono::steady_clock::now() - start;
  }

  void propagate(Z3_solver_callback callback, const Lemma& lemma) {
    std::vector<Handle> reasons;
    for (const Constraint* premise : lemma.premises) {
      for (const smt2::Literal& literal : premise->literals)
        reasons.push_back(reasons_.at({literal.atom, literal.positive}));
    }
    // Z3 takes a consequence as it is, and its arithmetic expects simplified atoms.
    const z3::expr& consequence =
        consequences_.try_emplace(&lemma, lemma.conclusion.simplify()).first->second;
    Z3_solver_propagate_consequence(context_, callback, static_cast<unsigned>(reasons.size()),
                                    reasons.data(), 0, nullptr, nullptr, consequence);
  }

  z3::solver solver_;
  z3::context& context_;
  Seconds share_;
  Seconds spent_{0};
  Deadline never_;
  Oracle oracle_;
  ConstraintTable table_;
  Lemmas lemmas_;
  Scenario scenario_;
  std::vector<Scope> scopes_;
  std::unordered_map<Z3_ast, std::pair<z3::expr, z3::expr>>
      ours_;  // each assertion or proxy, and what it is about
  std::unordered_map<Handle, z3::expr> atoms_;
  Reasons reasons_;
  std::vector<Reasons::iterator> trail_;
  std::unordered_map<const Lemma*, z3::expr> consequences_;
};

Propagator::Propagator(z3::solver& solver, std::chrono::duration<double> share)
    : state_(std::make_unique<State>(solver, share)) {}
Propagator::~Propagator() = default;

void Propagator::watch() { state_->watch({}); }
z3::check_result Propagator::check() { return check(z3::expr_vector(state_->context())); }
z3::check_result Propagator::check(const z3::expr_vector& assumptions) {
  return state_->check(assumptions);
}

}  // namespace quadloop
