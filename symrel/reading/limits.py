"""Refuses a formula whose size would make it slow, before any algebra is done on it."""

from flint import arb
from sympy import Expr, Symbol

from ..algebra.balls import Ball, Evaluation, precision
from ..algebra.written import Call, Over, Power, children, walk
from ..messages import ReadError, _

MAX_EXPONENT = 100_000
MAX_FACTORIAL = 10_000
MAX_POWER_OF_TEN = 100_000

_GROWING = ("factorial", "Gamma", "binomial")


def _degree(node: Expr, value_of: Evaluation) -> float | None:
    """The highest power to which a symbol is raised; None for a constant."""
    if isinstance(node, Symbol):
        return 1
    degrees = [_degree(child, value_of) for child in children(node)]
    if isinstance(node, Call) and node.name in _GROWING:
        for operand, degree in zip(node.operands, degrees, strict=True):
            if degree is None and _size(operand, value_of) > MAX_FACTORIAL:
                raise ReadError(_("Factorials are limited to {limit}.", limit=MAX_FACTORIAL), 0, "too_large")
    if all(degree is None for degree in degrees):
        size = _size(node, value_of) if isinstance(node, Power | Call | Over) else 1
        if size > arb(10) ** MAX_POWER_OF_TEN or 0 < size < arb(10) ** -MAX_POWER_OF_TEN:
            raise ReadError(_("This number is beyond the limit of what can be checked."), 0, "too_large")
        return None
    highest = max(degree or 0 for degree in degrees)
    if isinstance(node, Power) and degrees[1] is None:
        highest *= float(_size(node.args[1], value_of))
        if highest > MAX_EXPONENT:
            raise ReadError(_("Exponents are limited to {limit}.", limit=MAX_EXPONENT), 0, "too_large")
    return highest


def _size(node: Expr, value_of: Evaluation) -> Ball:
    try:
        return abs(value_of(node))
    except ArithmeticError:
        pass
    if isinstance(node, Power) or (isinstance(node, Call) and node.name in ("exp", "sinh", "cosh")):
        # Arb gives up on a result as large as 9^9^9, although its parts have values.
        last = _size(children(node)[-1], value_of)
        if last > 10**9:
            return arb(10) ** (2 * MAX_POWER_OF_TEN)
    return arb(1)


def check_size(node: Expr) -> None:
    if any(isinstance(part, Power | Call) for part in walk(node)):
        with precision(128):
            _degree(node, Evaluation({}))
