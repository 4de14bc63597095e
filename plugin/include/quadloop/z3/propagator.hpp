// The user propagator. It attaches to a solver that stays the caller's:
//
//   z3::solver solver(context, z3::solver::simple());
//   quadloop::Propagator propagator(solver);
//   solver.add(...); solver.push(); ...
//   propagator.check();
#pragma once

#include <z3++.h>

#include <chrono>
#include <memory>

namespace quadloop {

class Propagator {
 public:
  /// Attach before the solver's first push or check. Before Z3 4.9 it must be a simple solver. This
  /// turns off its `auto_config`, with which Z3 4.8 would answer sat wrongly. On Z3 4.8 it
  /// also turns off `mbqi`, which would crash, so more quantified goals are unknown there. `share`
  /// bounds the engine's time in each check.
  explicit Propagator(z3::solver& solver,
                      std::chrono::duration<double> share = std::chrono::milliseconds(600));
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  /// Z3 cannot detach a propagator, so the solver must not be used afterwards.
  ~Propagator();

  /// Watches the atoms of the assertions that are new. The solver's own `check` then gets lemmas.
  void watch();

  /// `watch`, and the solver's `check`, with a witness if one is found. The model or the core is
  /// the solver's, as usual.
  z3::check_result check();
  z3::check_result check(const z3::expr_vector& assumptions);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace quadloop
