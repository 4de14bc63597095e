// What a verifier does with the plugin: discharge a proof obligation with the tactic, take a
// witness loop from it, and keep an incremental solver going with the propagator.
#include <iostream>

#include "quadloop/z3/propagator.hpp"
#include "quadloop/z3/tactic.hpp"

namespace {

void use_tactic(z3::context& context) {
  const z3::expr n = context.int_const("n");
  const z3::expr m = context.int_const("m");
  const quadloop::Tactic tactic =
      z3::tactic(context, "simplify") & quadloop::Tactic() & z3::tactic(context, "smt");

  z3::goal obligation(context);
  obligation.add(!z3::implies(n * n == 2 * m * m, m == 0));
  std::cout << "negated obligation: " << tactic(obligation).status() << '\n';

  z3::goal invariant(context);
  invariant.add(n * n - 2 * m * m == 1);
  if (!quadloop::is_quadratic_equality(invariant)) return;
  const quadloop::LoopTerms loop = tactic(invariant).loop.value();
  for (std::size_t i = 0; i < loop.variables.size(); ++i) {
    std::cout << loop.variables[i] << " starts at " << loop.init[i] << " and becomes "
              << loop.next[i] << '\n';
  }
}

void use_propagator(z3::context& context) {
  const z3::expr x = context.int_const("x");
  const z3::expr y = context.int_const("y");
  z3::solver solver(context, z3::solver::simple());
  quadloop::Propagator propagator(solver);
  solver.add(x > 0 && y > 0);

  solver.push();
  solver.add(x * x == 3 * y * y || x * x + y * y == 7);
  std::cout << "first branch: " << propagator.check() << '\n';
  solver.pop();

  solver.add(x * x - 61 * y * y == 1);
  std::cout << "second branch: " << propagator.check();
  std::cout << " with x = " << solver.get_model().eval(x) << '\n';
}

}  // namespace

int main() {
  try {
    z3::context context;
    use_tactic(context);
    use_propagator(context);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
