"""What a solver was told, so that it can be shown to quadloop and told again."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import z3

from ._script import commands_of, is_declaration, may_be_nonlinear, printed


@dataclass(frozen=True)
class Batch:
    """Formulas that were added together, or one with the literal that tracks it."""

    formulas: Sequence[Any]
    tracker: Any
    text: str


@dataclass
class Record:
    batches: list[Batch] = field(default_factory=list)
    #: Added since the last batch. They are printed only once a check or a scope needs it.
    pending: list[Any] = field(default_factory=list)
    size: int = 0
    nonlinear: int = 0
    #: For each open scope: the numbers of batches, formulas and nonlinear batches before it.
    scopes: list[tuple[int, int, int]] = field(default_factory=list)
    #: From each text that the solver parsed. New releases of Z3 let later texts use them.
    declarations: list[str] = field(default_factory=list)

    def note_declarations(self, text: str) -> None:
        self.declarations.append("".join(filter(is_declaration, commands_of(text))))

    def add(self, formulas: Sequence[Any]) -> None:
        self.pending += formulas
        self.size += len(formulas)

    def track(self, formula: Any, tracker: Any) -> None:
        self.flush()
        self._append([formula], tracker)
        self.size += 1

    def flush(self) -> None:
        if self.pending:
            self._append(self.pending, None)
            self.pending = []

    def _append(self, formulas: Sequence[Any], tracker: Any) -> None:
        shown = formulas if tracker is None else [*formulas, tracker]
        self.batches.append(Batch(formulas, tracker, printed(shown, formulas[0].ctx)))
        self.nonlinear += may_be_nonlinear(self.batches[-1].text)

    def push(self) -> None:
        self.flush()
        self.scopes.append((len(self.batches), self.size, self.nonlinear))

    def pop(self, count: int) -> None:
        if 0 < count <= len(self.scopes):
            batches, self.size, self.nonlinear = self.scopes[-count]
            del self.batches[batches:], self.scopes[-count:]
            self.pending = []

    def translated(self, ctx: Any) -> Record:
        def moved(term: Any) -> Any:
            return term if term is None or term.ctx is ctx else term.translate(ctx)

        self.flush()
        batches = [
            Batch(list(map(moved, batch.formulas)), moved(batch.tracker), batch.text)
            for batch in self.batches
        ]
        return Record(batches, [], self.size, self.nonlinear, list(self.scopes))

    def replay(self, solver: Any) -> None:
        """Into an empty solver, past any methods of ours."""
        for text in filter(None, self.declarations):
            with contextlib.suppress(z3.Z3Exception):  # such as a name of a scope that has ended
                z3.Solver.from_string(solver, text)
        opened = 0
        for position in range(len(self.batches) + 1):
            while opened < len(self.scopes) and self.scopes[opened][0] == position:
                z3.Solver.push(solver)
                opened += 1
            for batch in self.batches[position : position + 1]:
                if batch.tracker is None:
                    for formula in batch.formulas:
                        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.as_ast())
                else:
                    z3.Solver.assert_and_track(solver, batch.formulas[0], batch.tracker)
