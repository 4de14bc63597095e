// The callbacks of Z3's user propagator. Each watched equation gets a fresh Bool that is asserted
// equal to it, and Z3 reports when that is assigned. What number theory knows of the equations that
// are true on Z3's trail goes back as consequences.
#pragma once

#include <unordered_set>

#include "plugin/reasoner/numbers/oracle.hpp"
#include "plugin/reasoner/terms/leaves.hpp"

namespace quadloop::plugin {

class Trail {
 public:
  /// Older versions of Z3 crash when they copy a solver that has a propagator, as their
  /// instantiation of quantifiers does.
  static bool is_supported();

  explicit Trail(z3::solver& solver) : solver_(solver), leaves_(solver.ctx()) {}

  /// Whether this assertion only ties a Bool of ours to its equation.
  bool is_ours(const z3::expr& assertion) const;
  /// Watches the equations in the formulas if one is quadratic, and grants work for the next check.
  void watch(const std::vector<z3::expr>& formulas, Work work);

 private:
  using Assigned = std::pair<Polynomial, Z3_ast>;
  struct Watched {
    z3::expr proxy, equation;
  };

  std::unordered_set<Z3_ast> still_watched() const;
  void attach();
  void watch_equation(const z3::expr& equation);
  void pop(unsigned levels);
  void fixed(Z3_solver_callback callback, Z3_ast proxy, Z3_ast value);
  void propagate(Z3_solver_callback callback, const Lemma& lemma);

  z3::solver solver_;
  Leaves leaves_;
  Oracle oracle_;
  Work work_left_ = 0;
  std::size_t lemmas_left_ = 0;
  std::unordered_map<Z3_ast, Watched> watched_;  // by proxy
  std::vector<Assigned> trail_;
  std::vector<std::size_t> scopes_;
  std::unordered_map<Z3_ast, z3::expr> consequences_;  // kept alive for Z3
};

}  // namespace quadloop::plugin
