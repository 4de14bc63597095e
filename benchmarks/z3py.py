"""Measures quadloop.z3.Solver beside z3.Solver. Run it where the wheel is installed."""

from __future__ import annotations

import multiprocessing
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import z3

import quadloop.z3

SOLVERS = {"z3.Solver": z3.Solver, "quadloop.z3.Solver": quadloop.z3.Solver}
SECONDS = 2
CHECKS = 1000


def answer(kind: str, script: str) -> tuple[str, float]:
    solver = SOLVERS[kind]()
    solver.set(timeout=1000 * SECONDS)
    solver.from_string(script)
    start = time.perf_counter()
    return str(solver.check()), time.perf_counter() - start


def goals(kind: str) -> str:
    """Each in a process that can be killed, since Z3 does not always heed its time limit."""
    lines = (Path(__file__).parent / "suites/goals.tsv").read_text().splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")][1:]
    times = []
    for sort, expected, assertions, *_ in rows:
        names = sorted(set(re.findall(r"\b[a-z]\b", assertions)))
        script = "".join(f"(declare-const {name} {sort})" for name in names) + assertions
        with multiprocessing.Pool(1) as pool:
            try:
                result, seconds = pool.apply_async(answer, (kind, script)).get(SECONDS + 1)
            except multiprocessing.TimeoutError:
                continue
        if result not in (expected, "unknown"):
            raise RuntimeError(f"{kind} says {result} of {script}")
        if result == expected:
            times.append(seconds)
    return f"{len(times)} of {len(rows)} | {1000 * statistics.median(times):.0f} ms"


def easy_checks(kind: str, term: Callable[[Any, Any], Any]) -> str:
    def run() -> float:
        solver, start = SOLVERS[kind](), time.perf_counter()
        x, y = z3.Ints("x y")
        for k in range(CHECKS):
            solver.push()
            solver.add(x == k, y == 2, term(x, y) >= 0)
            if solver.check() != z3.sat:
                raise RuntimeError(f"{kind} misses an easy model")
            solver.pop()
        return time.perf_counter() - start

    return f"{1e6 * statistics.median(run() for _ in range(5)) / CHECKS:.0f} µs"


if __name__ == "__main__":
    print(
        "| Z3 | Solver | Goals answered | Median time | Easy linear check | Easy nonlinear check |"
    )
    print("| --- | --- | --- | --- | --- | --- |")
    for name in SOLVERS:
        cells = (
            goals(name),
            easy_checks(name, lambda x, y: x + y),
            easy_checks(name, lambda x, y: x * y),
        )
        print(f"| {z3.get_version_string()} | `{name}` | {' | '.join(cells)} |")
