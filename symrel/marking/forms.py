"""Whether a right answer is also in the form that is asked for."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from sympy import Expr, Symbol

from ..algebra.textbook import in_order
from ..algebra.written import (
    BINDING,
    Call,
    Factors,
    Grid,
    Minus,
    Numeral,
    Over,
    Power,
    Terms,
    children,
    size_of,
    symbols_of,
    walk,
)
from ..messages import Message, TooLarge, _
from .exact import Algebra

_MOST_PAIRED = 60


@dataclass(frozen=True)
class Form:
    """What an answer must look like, beside being right."""

    in_terms_of: frozenset[Symbol] | None = None
    evaluated: bool = False
    simplified: bool = False


def _flat(node: Expr, kind: type[Expr]) -> Iterator[Expr]:
    for part in node.args:
        part = part.args[0] if isinstance(part, Minus) else part
        yield from _flat(part, kind) if isinstance(part, kind) else [part]


def _is_number(node: Expr) -> bool:
    return isinstance(node, Numeral) or bool(node.is_Rational)


def _is_scientific(node: Expr) -> bool:
    return isinstance(node, Power) and isinstance(node.args[0], Numeral) and node.args[0].value == 10


def _slack_in(node: Expr, algebra: Algebra) -> Iterator[str]:
    if isinstance(node, Over):
        above, below = (algebra.ratio(side) for side in node.args)
        if any(isinstance(part, Over) and symbols_of(part) for side in node.args for part in _rational_parts(side)):
            yield "nested"
        elif not above.numerator.gcd(below.numerator).is_one() or below == 1:
            yield "cancels"
    if isinstance(node, Terms):
        parts = [algebra.ratio(part) for part in _flat(node, Terms)][:_MOST_PAIRED]
        if not all(parts) or any((a / b).constant() is not None for a, b in combinations(parts, 2)):
            yield "like terms"
        varying = [part for part in parts if part.constant() is None]
        if any(
            a.denominator == b.denominator and set(a.numerator.monoms()) & set(b.numerator.monoms())
            for a, b in combinations(varying, 2)
        ):
            yield "overlapping terms"
    if isinstance(node, Factors):
        factors = list(_flat(node, Factors))[:_MOST_PAIRED]
        bases = [part.args[0] if isinstance(part, Power) and not _is_scientific(part) else part for part in factors]
        parts = [algebra.ratio(part) for part in factors]
        if sum(map(_is_number, factors)) > 1 or len(set(bases)) < len(bases) or any(part == 1 for part in parts):
            yield "like factors"
        if any(
            not a.numerator.gcd(b.denominator).is_constant() or not b.numerator.gcd(a.denominator).is_constant()
            for a, b in combinations(parts, 2)
        ):
            yield "cancels"
    if isinstance(node, Power) and all(map(_is_number, node.args)) and not _is_scientific(node):
        yield "like factors"


def _rational_parts(node: Expr) -> Iterator[Expr]:
    """The nodes outside functions and exponents."""
    yield node
    for child in (
        node.args[:1]
        if isinstance(node, Power)
        else node.args
        if isinstance(node, Terms | Factors | Minus | Over)
        else ()
    ):
        yield from _rational_parts(child)


def _slack(tree: Expr) -> set[str]:
    """The kinds of simplification that are left to do."""
    found: set[str] = set()
    for node in walk(tree):
        if isinstance(node, Terms | Factors | Over | Power) and not any(isinstance(part, Grid) for part in walk(node)):
            try:
                found.update(_slack_in(node, Algebra([node, *children(node)], exponentials=False)))
            except (TooLarge, ZeroDivisionError):
                continue
    return found


def _is_unevaluated(node: Expr) -> bool:
    if isinstance(node, Call) and node.name in (*BINDING, "transpose", "partial"):
        return True
    matrices = sum(any(isinstance(part, Grid) for part in walk(child)) for child in children(node))
    return matrices >= (1 if isinstance(node, Power) else 2) and not isinstance(node, Grid)


def form_fault(answer: Expr, model: Expr | None, form: Form) -> Message | None:
    """`model` is the key's own formula: what it leaves unsimplified, an answer may too."""
    if form.in_terms_of is not None and not symbols_of(answer) <= form.in_terms_of:
        return _(
            "Your answer is equal to the right one, but write it in terms of {symbols}.",
            symbols=in_order(form.in_terms_of),
        )
    if (form.evaluated or form.simplified) and any(map(_is_unevaluated, walk(answer))):
        return _("Your answer is equal to the right one, but work out its integrals, sums and matrix operations.")
    if form.simplified:
        allowed = set() if model is None else _slack(model)
        if _slack(answer) - allowed or (model is not None and size_of(answer) > 3 * size_of(model) + 6):
            return _("Your answer is equal to the right one, but simplify it further.")
    return None
