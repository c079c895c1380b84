r"""Hands a run of operands and operators to latex2sympy2, which decides how they group.

The library sees only `\variable{vN}` and `+ - \cdot / ^`: it misreads names and numbers, and its time grows steeply
with nested brackets, so each bracket is a run of its own. Equal shapes are parsed once.
"""

import threading
from collections.abc import Sequence
from functools import lru_cache

from sympy import Add, Expr, Mul, Pow, S, Symbol

from ..algebra.written import Factors, Minus, Over, Power, Terms, factors, terms

Run = Sequence[Expr | str]

_LONGEST_RUN = 24
_PARSER_LOCK = threading.Lock()


def _index(node: Expr) -> int:
    return min(int(symbol.name[1:]) for symbol in node.free_symbols)


def _gather(node: Expr, inverted: bool, found: list[tuple[Expr, bool]]) -> bool:
    """Collect the factors of a term, each with whether it divides; returns whether the term is negated."""
    if node is S.NegativeOne:
        return True
    if isinstance(node, Mul):
        return sum(_gather(part, inverted, found) for part in node.args) % 2 == 1
    if isinstance(node, Pow) and node.exp is S.NegativeOne:
        return _gather(node.base, not inverted, found)
    found.append((node, inverted))
    return False


Skeleton = tuple[tuple[bool, tuple[tuple[bool, int, int | None], ...]], ...]


@lru_cache(maxsize=4096)
def _shape(latex: str) -> Skeleton:
    """For each term its sign and its factors: whether it divides, its operand, and its exponent's."""
    from latex2sympy2_extended import latex2sympy

    with _PARSER_LOCK:
        tree = latex2sympy(latex, normalization_config=None)
    pending, shape = [tree], []
    while pending:
        node = pending.pop()
        if isinstance(node, Add):
            pending.extend(node.args)
            continue
        found: list[tuple[Expr, bool]] = []
        negated = _gather(node, False, found)
        parts = [
            (divides, _index(part), None if isinstance(part, Symbol) else _index(part.exp)) for part, divides in found
        ]
        shape.append((negated, tuple(sorted(parts, key=lambda part: part[1]))))
    return tuple(sorted(shape, key=lambda term: term[1][0][1]))


def _halves(run: Run) -> Expr | None:
    """A long run in two, since the library recurses once for every operator."""
    for operators, node in ((("+", "-"), Terms), (("*",), Factors)):
        places = [index for index, item in enumerate(run) if index and isinstance(item, str) and item in operators]
        if places:
            middle = places[len(places) // 2]
            if node is Factors and isinstance(run[0], str):
                return Minus(grouped(run[1:]))
            sides = run[:middle], run[middle:] if run[middle] == "-" else run[middle + 1 :]
            parts: list[Expr] = []
            for side in sides:
                half = grouped(side)
                parts.extend(half.args if isinstance(half, node) and len(side) > 1 else [half])
            return node(*parts)
    return None


def grouped(run: Run) -> Expr:
    """The written tree of a run such as `[a, "-", b, "*", c, "^", d]`."""
    if len(run) == 1:
        return run[0]
    if len(run) > _LONGEST_RUN and (halved := _halves(run)) is not None:
        return halved
    operands, latex = list[Expr](), ""
    for item in run:
        if isinstance(item, str):
            latex += "\\cdot " if item == "*" else item
        else:
            placeholder = f"\\variable{{v{len(operands)}}}"
            latex += "{" + placeholder + "}" if latex.endswith("^") else placeholder
            operands.append(item)
    built = []
    for negated, parts in _shape(latex):
        product: list[Expr] = []
        for divides, base, exponent in parts:
            factor = operands[base] if exponent is None else Power(operands[base], operands[exponent])
            product = [Over(factors(product), factor)] if divides else [*product, factor]
        built.append(Minus(factors(product)) if negated else factors(product))
    return terms(built)
