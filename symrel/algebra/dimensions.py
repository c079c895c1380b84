"""Dimensional analysis of a written formula."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from sympy import Expr, S, Symbol

from .balls import exact_value
from .names import split
from .units import DURATION, PURE, RATE, Dimension
from .written import Call, Factors, Minus, Numeral, Over, Power, Terms, children

_CUSTOMARY = {
    **dict.fromkeys(("lambda", "mu", "f"), RATE),
    **dict.fromkeys(("t", "T", "r", "m", "tau", "eta", "MTTF", "MTTR", "MTBF"), DURATION),
    **dict.fromkeys(("R", "Q", "P", "p", "q", "A", "U", "n", "k", "beta"), PURE),
}


class Inconsistent(Exception):
    """Unlike quantities are added, or a function is given one that has a dimension."""


def customary_dimensions(symbols: Iterable[Symbol]) -> dict[Symbol, Dimension]:
    """What the subject's notation says: λ and μ are rates, r and t are times."""
    found = {}
    for symbol in symbols:
        base, _subscript, mark = split(symbol.name)
        if base in _CUSTOMARY:
            found[symbol] = _CUSTOMARY[base].times(RATE.raised(len(mark)))
    return found


def dimension_of(node: Expr, known: Mapping[Symbol, Dimension]) -> Dimension | None:
    """The dimension, or None where a symbol's is not known. Raises Inconsistent."""
    if isinstance(node, Symbol):
        return known.get(node)
    if node is S.Zero or (isinstance(node, Numeral) and node.value == 0):
        return None
    parts = [dimension_of(child, known) for child in children(node)]
    name = node.name if isinstance(node, Call) else ""
    if isinstance(node, Terms | Minus) or name in ("min", "max", "abs"):
        distinct = {part for part in parts if part is not None}
        if len(distinct) > 1:
            raise Inconsistent
        return distinct.pop() if distinct else None
    sure = [part for part in parts if part is not None]
    if len(sure) < len(parts):
        return None
    if isinstance(node, Factors | Over):
        result = sure[0]
        for part in sure[1:]:
            result = result.times(part if isinstance(node, Factors) else part.raised(-1))
        return result
    if name == "sqrt":
        return sure[0].raised(Fraction(1, 2))
    if isinstance(node, Power) and sure[1] == PURE and sure[0] != PURE:
        exponent = exact_value(node.args[1], {})
        return None if exponent is None else sure[0].raised(Fraction(exponent.p, exponent.q))
    if all(part == PURE for part in sure):
        return PURE
    if name in ("ln", "root", "sign", "integral", "sum", "product"):
        # ln T − ln t is sound although neither term is.
        return None
    raise Inconsistent
