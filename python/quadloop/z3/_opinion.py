"""quadloop's own try at one check. It runs in `quadloop-z3`, where it can be killed."""

from __future__ import annotations

import os
import re
import subprocess
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import z3

from .._files import installed_file
from ._script import commands_of

# As in the drop-in: a quick check is Z3's alone, and beside a Z3 the reasoner has several budgets.
_HEAD_START = 0.025
_BUDGETS_IN_RACE = 8
_BUDGET = 450
_QUESTIONS = "\n(check-sat-using quadloop)(get-unsat-core)(get-model)\n"
_VALUE = re.compile(r"\(define-fun\s+(\|[^|]*\||\S+)\s+\(\)\s+(?:Int|Real)\s+(.*)\)", re.DOTALL)


@dataclass(frozen=True)
class Finding:
    #: If there is no model: the positions of the tracked formulas that suffice.
    core: list[int] | None
    #: Otherwise the value of each numeric constant, as SMT-LIB text.
    values: dict[str, str]


def _finding_of(output: str) -> Finding | None:
    verdict = re.search(r"^(un)?sat$", output, re.MULTILINE)
    replies = list(commands_of(output[verdict.end() :])) if verdict else []
    # After a rejected declaration, its name might be read as something else.
    if verdict is None or len(replies) != 2 or "(error" in output[: verdict.start()]:
        return None
    core, model = replies
    if verdict[0] == "sat":
        found = map(_VALUE.fullmatch, commands_of(model[1:-1]))
        return Finding(None, {value[1].strip("|"): value[2] for value in found if value})
    if core.startswith("(error"):
        return None
    return Finding([int(k) for k in re.findall(r"quadloop!([0-9]+)", core)], {})


def _environment() -> dict[str, str]:
    environment = dict(os.environ)
    budget = environment.get("QUADLOOP_BUDGET") or str(_BUDGET)
    if budget.isdecimal():
        environment["QUADLOOP_BUDGET"] = str(int(budget) * _BUDGETS_IN_RACE)
    try:
        environment.setdefault("QUADLOOP_Z3", str(installed_file("bin/z3", z3.__file__)))
    except FileNotFoundError:
        pass  # the drop-in then looks on PATH
    return environment


class Opinion:
    """Thinks on a thread of its own, which never touches a context except to interrupt it."""

    def __init__(self, script: Callable[[], str], interrupt: Callable[[], None]) -> None:
        self._script, self._interrupt = script, interrupt
        self._z3_returned = threading.Event()
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed = False
        self._trouble = ""
        self.finding: Finding | None = None
        self.has_interrupted = False
        self._thread = threading.Thread(target=self._think, name="quadloop", daemon=True)
        self._thread.start()

    def wait(self, seconds: float | None) -> None:
        """Call once Z3 has given up."""
        self._z3_returned.set()
        self._thread.join(seconds)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            if self._process is not None:
                self._process.kill()
        self._z3_returned.set()
        if self._trouble:
            warnings.warn(f"Z3 is on its own: {self._trouble}", RuntimeWarning, stacklevel=4)

    def _ask(self) -> Finding | None:
        script = "(set-option :produce-unsat-cores true)\n" + self._script() + _QUESTIONS
        with self._lock:
            if self._is_closed:
                return None
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(
                [installed_file("bin/quadloop-z3"), "-in"],
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                env=_environment(),
            )
        output, errors = self._process.communicate(script.encode(errors="replace"))
        if errors.startswith(b"quadloop-z3:"):
            self._trouble = errors.decode(errors="replace").strip()
        return _finding_of(output.decode(errors="replace"))

    def _think(self) -> None:
        self._z3_returned.wait(_HEAD_START)
        if self._is_closed:
            return
        try:
            self.finding = self._ask()
        except OSError as error:
            self._trouble = str(error)
        # An interrupt is lost if it comes between two phases of Z3's work.
        while self.finding is not None:
            with self._lock:
                if self._is_closed or self._z3_returned.is_set():
                    return
                self.has_interrupted = True
                self._interrupt()
            self._z3_returned.wait(0.01)
