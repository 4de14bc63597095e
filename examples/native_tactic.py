"""The native tactic from z3py. Needs the Z3 that scripts/build-native-z3 builds."""

import z3


def main() -> None:
    x, y = z3.Ints("x y")

    solver = z3.Then("simplify", z3.Tactic("quadloop"), "smt").solver()
    solver.set(unsat_core=True)
    solver.assert_and_track(x * x == 2 * y * y, "square")
    solver.assert_and_track(y != 0, "nonzero")
    assert solver.check() == z3.unsat
    core = sorted(str(name) for name in solver.unsat_core())
    assert core == ["nonzero", "square"]
    print("unsat", core)

    solver = z3.Tactic("quadloop").solver()
    solver.add(x * x - 61 * y * y == 1, y > 0)
    assert solver.check() == z3.sat
    assert z3.is_true(solver.model().eval(z3.And(solver.assertions())))
    print("sat", solver.model())


if __name__ == "__main__":
    main()
