"""Formulas as SMT-LIB text, which is all that may leave a context while Z3 is busy in it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import z3

_BRACKETS = re.compile(r"""[()]|\|[^|]*\||"[^"]*"|;[^\n]*""")
_PRODUCT = re.compile(r"\((?:\*(?! (?:[0-9.]+|\(- [0-9.]+\)) [^ ()]+\))|/|\^|div|mod|rem)\s")
# The printer's own names for shared terms, ours for tracked ones, and what no symbol can hold.
_DOUBTFUL_NAME = re.compile(r"^[?$@]x[0-9]+$|^quadloop!|[|\\\0]")


def printed(formulas: Sequence[Any], ctx: Any) -> str:
    """Declarations and assertions. Unlike `sexpr`, this heeds no option that rounds or cuts."""
    *others, last = (formula.as_ast() for formula in formulas)
    array = (z3.Ast * len(others))(*others)
    return str(
        z3.Z3_benchmark_to_smtlib_string(ctx.ref(), "", "", "", "", len(others), array, last)
    )


def may_be_nonlinear(text: str) -> bool:
    return _PRODUCT.search(text) is not None


def commands_of(text: str) -> Iterator[str]:
    depth = begin = 0
    for token in _BRACKETS.finditer(text):
        if token[0] == "(":
            begin = begin if depth else token.start()
            depth += 1
        elif token[0] == ")":
            depth -= 1
            if depth == 0:
                yield text[begin : token.end()]


def script_of(plain: Iterable[str], tracked: Iterable[str]) -> str:
    """Joins printed formulas. The k-th tracked one is named quadloop!k."""
    declarations: dict[str, None] = {}
    assertions = []
    for name, text in [*((None, text) for text in plain), *enumerate(tracked)]:
        for command in commands_of(text):
            if command.startswith(("(declare-", "(define-")):
                declarations[command] = None
            elif command.startswith("(assert"):
                body = command[len("(assert") : -1]
                assertions.append(
                    command if name is None else f"(assert (! {body} :named quadloop!{name}))"
                )
    return "\n".join([*declarations, *assertions])


def _subterms(roots: Iterable[Any]) -> Iterator[Any]:
    stack, seen = list(roots), set()
    while stack:
        term = stack.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            yield term
            stack += term.children()


def _names_of(term: Any) -> list[str]:
    if z3.is_quantifier(term):
        return [str(term.var_name(i)) for i in range(term.num_vars())]
    return [str(term.decl().name())] if z3.is_app(term) else []


def symbols_if_faithful(formulas: Sequence[Any]) -> dict[str, Any] | None:
    """The formulas' symbols by name; or None if their text might mean something else.

    Z3 tells apart symbols, sorts and bound variables of one name. Text does not.
    """
    symbols: dict[str, Any] = {}
    sorts: dict[str, int] = {}
    for term in _subterms(formulas):
        names = _names_of(term)
        if any(map(_DOUBTFUL_NAME.search, names)):
            return None
        if sorts.setdefault(term.sort().sexpr(), term.sort().get_id()) != term.sort().get_id():
            return None
        if z3.is_quantifier(term):
            inner = {name for part in _subterms([term.body()]) for name in _names_of(part)}
            if len(set(names)) < len(names) or inner.intersection(names):
                return None
        elif z3.is_app(term) and term.decl().kind() == z3.Z3_OP_UNINTERPRETED:
            first = symbols.setdefault(names[0], term.decl())
            if not first.eq(term.decl()):
                return None
    return symbols
