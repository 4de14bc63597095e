"""Z3 tells apart symbols, sorts and bound variables of one name, and from its own. Text does not.

Terms are walked through Z3's C functions, which is five times as fast as through z3py's objects.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

import z3

# The printer's names for shared terms, ours for tracked ones, what no symbol can hold, and the
# words of SMT-LIB that some version of Z3 lets a script declare, and then does not tell from its own.
_DOUBTFUL_NAME = re.compile(
    r"[?$@]x[0-9]+|quadloop!.*|.*[|\\\0].*|[-+*/^<>=~!_]+|(str\.|seq\.|re\.|fp\.|set\.).*"
    r"|true|false|not|and|or|xor|implies|iff|ite|if|distinct|let|forall|exists|lambda|match|as|par"
    r"|(div|mod|rem)0?|abs|to_real|to_int|is_int|divisible|pi|euler|root-obj|select|store|concat"
    r"|Bool|Int|Real",
    re.DOTALL,
)
_DECLARED = (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_DT_CONSTRUCTOR, z3.Z3_OP_DT_ACCESSOR)
# Old releases give a recursive function the last kind, and print no declaration for it.
_UNPRINTED = (getattr(z3, "Z3_OP_RECURSIVE", z3.Z3_OP_INTERNAL), z3.Z3_OP_INTERNAL)


class _Walk:
    def __init__(self, ctx: Any) -> None:
        self._ctx, self._ref = ctx, ctx.ref()

    def declarations_and_quantifiers(self, roots: Sequence[Any]) -> Iterator[Any]:
        """Each once, as z3py objects. The roots are raw terms."""
        ref, stack, seen = self._ref, list(roots), set()
        while stack:
            term = stack.pop()
            if term.value in seen:
                continue
            seen.add(term.value)
            kind = z3.Z3_get_ast_kind(ref, term)
            if kind == z3.Z3_QUANTIFIER_AST:
                stack.append(z3.Z3_get_quantifier_body(ref, term))
                yield z3.QuantifierRef(term, self._ctx)
            elif kind == z3.Z3_APP_AST:
                count = z3.Z3_get_app_num_args(ref, term)
                stack += (z3.Z3_get_app_arg(ref, term, i) for i in range(count))
                declaration = z3.Z3_get_app_decl(ref, term)
                if declaration.value not in seen:
                    seen.add(declaration.value)
                    yield z3.FuncDeclRef(declaration, self._ctx)

    def captures(self, quantifier: Any) -> bool:
        names = _names_of(quantifier)
        inner = self.declarations_and_quantifiers([quantifier.body().as_ast()])
        return len(set(names)) < len(names) or any(set(names) & set(_names_of(p)) for p in inner)


def _names_of(part: Any) -> list[str]:
    if z3.is_quantifier(part):
        return [str(part.var_name(i)) for i in range(part.num_vars())]
    return [str(part.name())]


def _has_clashing_sorts(sorts: list[Any]) -> bool:
    names: dict[str, int] = {}
    for sort in sorts:
        kind = sort.kind()
        if kind == z3.Z3_ARRAY_SORT:
            sorts += (sort.domain(), sort.range())
        elif kind in (z3.Z3_UNINTERPRETED_SORT, z3.Z3_DATATYPE_SORT):
            name = str(sort.name())
            if (
                _DOUBTFUL_NAME.fullmatch(name)
                or names.setdefault(name, sort.get_id()) != sort.get_id()
            ):
                return True
    return False


def symbols_if_faithful(formulas: Sequence[Any], ctx: Any) -> dict[str, Any] | None:
    """The formulas' own symbols by name; or None if their text might mean something else."""
    walk = _Walk(ctx)
    symbols: dict[str, Any] = {}
    sorts: list[Any] = []
    built_in = set()
    for part in walk.declarations_and_quantifiers([formula.as_ast() for formula in formulas]):
        names = _names_of(part)
        if z3.is_quantifier(part):
            if any(map(_DOUBTFUL_NAME.fullmatch, names)) or walk.captures(part):
                return None
            sorts += (part.var_sort(i) for i in range(part.num_vars()))
        elif part.kind() in _DECLARED:
            if _DOUBTFUL_NAME.fullmatch(names[0]) or names[0] in symbols:
                return None
            symbols[names[0]] = part
            sorts.append(part.range())
        elif part.kind() in _UNPRINTED:
            return None
        else:
            built_in.add(names[0])
    return None if built_in & set(symbols) or _has_clashing_sorts(sorts) else symbols
