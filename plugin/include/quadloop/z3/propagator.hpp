// The user propagator. It attaches to a solver that stays the caller's:
//
//   z3::solver solver(context);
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
  /// From Z3 4.12 on, lemmas reach the solver through the callbacks of a user propagator, so it can
  /// have no other. Older versions crash when they copy such a solver, and get at most 16 lemmas
  /// for each check as assertions instead. The plugin gets about 0.6 s in each check. That is
  /// counted in work, so load changes no result.
  explicit Propagator(z3::solver& solver);
  /// `share` bounds the plugin's work in each check, and its time too.
  explicit Propagator(z3::solver& solver, std::chrono::duration<double> share);
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  /// Z3 cannot detach a propagator, so the solver must not be used afterwards.
  ~Propagator();

  /// Examines the assertions, so that the solver's own `check` gets what the plugin knows of them.
  /// If they contradict each other, that is asserted in the current scope. The solver may be reset
  /// or copied; a copy gets no further lemmas.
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
