"""Runs the goal tables through the native tactic, in the executable and in z3py.

Usage: goals.py Z3, with that Z3's Python package on the path. scripts/build-native-z3 calls it.
"""

import pathlib
import subprocess
import sys

import z3

ROOT = pathlib.Path(__file__).parents[2]
DATATYPE = "(declare-datatypes ((Box 0)) (((box (inside Int)) (empty))))(declare-const idle Box)"


def rows(path):
    lines = (ROOT / path).read_text().splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")][1:]


def declared(names, sort):
    return DATATYPE + "".join(f"(declare-const {name} {sort})" for name in names)


def goals():
    """Each as its declarations, its formulas, its answer and the tactic that must give it."""
    for sort, answer, assertions, *_ in rows("benchmarks/suites/goals.tsv"):
        # An irrational model is for Z3 to find.
        tactic = "(then quadloop qfnra)" if (sort, answer) == ("Real", "sat") else "quadloop"
        script = declared("abkmnrwxyz", sort)
        formulas = [f.sexpr() for f in z3.parse_smt2_string(script + assertions)]
        yield script, formulas, answer, tactic
    for _, _, sort, names, assuming, conclusion, _ in rows("benchmarks/suites/obligations.tsv"):
        yield declared(names.split(), sort), [assuming, f"(not {conclusion})"], "unsat", "quadloop"
    boxed = ["(= idle (box y))", "(> (inside idle) 0)"]
    yield declared("xy", "Int"), [*boxed, "(= (* x x) (* 2 y (inside idle)))"], "unsat", "quadloop"
    yield declared("xy", "Int"), [*boxed, "(= (* x x) (+ 1 (* 61 y y)))"], "sat", "quadloop"


def is_refuted(formulas):
    solver = z3.Tactic("quadloop").solver()
    solver.add(formulas)
    return solver.check() == z3.unsat


def parsed(script, formulas):
    return list(z3.parse_smt2_string(script + "".join(f"(assert {f})" for f in formulas)))


def try_executable(program, script, formulas, answer, tactic):
    text = script + "".join(f"(assert (! {f} :named n{i}))" for i, f in enumerate(formulas))
    question = "(get-unsat-core)" if answer == "unsat" else f"(eval (and {' '.join(formulas)}))"
    cores = "(set-option :produce-unsat-cores true)" if answer == "unsat" else ""
    done = subprocess.run(
        [program, "-in"],
        input=f"{cores}{text}(check-sat-using {tactic}){question}",
        capture_output=True,
        text=True,
        timeout=60,
        check=True,
    )
    verdict, detail = done.stdout.splitlines()
    assert verdict == answer, done.stdout
    if answer == "sat":
        assert detail == "true", done.stdout
    else:
        core = [formulas[int(name[1:])] for name in detail.strip("()").split()]
        assert is_refuted(parsed(script, core)), done.stdout


def try_z3py(script, formulas, answer, tactic):
    terms = parsed(script, formulas)
    solver = (z3.Tactic(tactic) if tactic == "quadloop" else z3.Then("quadloop", "qfnra")).solver()
    solver.set(timeout=60_000, unsat_core=answer == "unsat")
    for i, term in enumerate(terms):
        if answer == "unsat":
            solver.assert_and_track(term, f"n{i}")
        else:
            solver.add(term)
    assert str(solver.check()) == answer
    if answer == "sat":
        assert z3.is_true(solver.model().eval(z3.And(terms), model_completion=True))
    else:
        assert is_refuted([terms[int(str(name)[1:])] for name in solver.unsat_core()])


def main():
    count = 0
    for goal in goals():
        try:
            try_executable(sys.argv[1], *goal)
            try_z3py(*goal)
        except Exception:
            print("Failed:", *goal[1], file=sys.stderr)
            raise
        count += 1
    print(f"The native tactic answers all {count} goals, in the executable and in z3py.")


if __name__ == "__main__":
    main()
