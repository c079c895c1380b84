"""Approximation for small quantities: the leading term of each way of failing."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, reduce
from math import comb
from operator import mul
from typing import Any

import sympy
from sympy import Add, Expr, Mul, Rational, S, Symbol

from ..messages import TooLarge
from .dominance import Sizes, by_order, dominant_part, without_outweighed
from .ratio import Field, Ratio, effort, summed, too_large
from .series import expansion, exponential_expansion, first_terms, is_rational_in
from .textbook import written
from .written import Factors, Minus, Numeral, Over, Power, Terms, evaluated, symbols_of, terms

# A series is searched for other ways of failing so many orders beyond its first term, as far as the work allows.
_FURTHER_ORDERS = (1, 2, 4)
_EFFORT_OF_THE_SEARCH = 100_000
_MOST_TERMS_SEARCHED = 1_000_000
_HIGHEST_MULTIPLE = 64


@dataclass(frozen=True)
class Approximation:
    """An approximation, as the written `form`.

    For a rational function, `numerator` and `denominator` hold the kept and the dropped terms of each.
    For a series that had to be cut, `searched` is the highest order that was looked at.
    """

    form: Expr
    numerator: tuple[Expr, Expr] | None = None
    denominator: tuple[Expr, Expr] | None = None
    searched: int | None = None


def _dominant(field: Field, ratio: Ratio, sizes: Sizes) -> tuple[Any, Any]:
    return dominant_part(field, ratio.numerator, sizes), dominant_part(field, ratio.denominator, sizes)


def _by_modes(field: Field, ratio: Ratio, small: Collection[Symbol]) -> Expr:
    """Written as the book does, with a term for each order: λ₁₂ + λ₁λ₂(r₁ + r₂)."""
    above, below = (by_order(field, side, small) for side in (ratio.numerator, ratio.denominator))
    if len(above) == len(below) == 1:
        return written(field.expression(ratio))
    # Without small quantities below, the denominator goes into each term.
    scale = field.whole(next(iter(below.values())) if len(below) == 1 else field.ring.constant(1))
    if len(below) > 1 and 0 not in below and len(first := next(iter(below.values()))) == 1:
        scale = field.whole(first.subs({p: 1 for p, v in enumerate(field.variables) if v in small}))

    def side(parts: dict[int, Any]) -> Expr:
        shown = (written(field.expression(field.whole(part) / scale)) for part in parts.values())
        return terms(term for part in shown for term in (part.args if isinstance(part, Terms) else [part]))

    return side(above) if len(below) == 1 else Over(side(above), side(below))


def _of_a_ratio(field: Field, ratio: Ratio, sizes: Sizes) -> Approximation:
    kept = _dominant(field, ratio, sizes)
    above, below = (
        (field.expression(field.whole(part)), field.expanded(whole - part))
        for part, whole in zip(kept, (ratio.numerator, ratio.denominator), strict=True)
    )
    return Approximation(_by_modes(field, Ratio.reduced(*kept), sizes.small), above, below)


def _of_a_rational_function(expr: Expr, sizes: Sizes) -> Approximation | None:
    field = Field([expr])
    if not (ratio := field.ratio(expr)):
        return Approximation(S.Zero)
    return _of_a_ratio(field, ratio, sizes) if is_rational_in(field, sizes.small) else None


def _decays_as_complements(expr: Expr, small: Collection[Symbol]) -> Expr:
    """exp(−λt) as 1 − λt, wherever λ stands in exponents alone.

    That only trades λt for 1 − exp(−λt), which has the same leading term. So it keeps the leading term of every way
    of failing, whatever its order, with no series to cut short.
    """
    exponents = {decay: Add.make_args(decay.args[0].expand()) for decay in expr.atoms(sympy.exp)}
    mixed = set(expr.xreplace({decay: sympy.Dummy() for decay in exponents}).free_symbols)
    multiples: dict[Expr, list[Rational]] = {}
    for term in (term for exponent in exponents.values() for term in exponent):
        multiple, exposure = term.as_coeff_Mul()
        own = exposure.free_symbols.intersection(small)
        if len(own) == 1 and multiple < 0 and (exposure / Mul(*own)).free_symbols.isdisjoint(small):
            multiples.setdefault(exposure, []).append(-multiple)
        else:
            mixed |= own
    units = {exposure: reduce(sympy.gcd, found) for exposure, found in multiples.items()}
    for exposure, unit in units.items():
        if max(multiples[exposure]) > _HIGHEST_MULTIPLE * unit:
            mixed |= exposure.free_symbols
    mixed.intersection_update(small)

    def traded(term: Expr) -> Expr:
        multiple, exposure = term.as_coeff_Mul()
        if exposure not in units or not mixed.isdisjoint(exposure.free_symbols):
            return sympy.exp(term)
        return (1 - units[exposure] * exposure) ** (-multiple / units[exposure])

    return expr.xreplace({decay: Mul(*map(traded, exponent)) for decay, exponent in exponents.items()})


def _further_terms(expr: Expr, sizes: Sizes, found: dict[Expr, Expr]) -> tuple[dict[Expr, Expr], int]:
    """A longer series, and its order."""
    lowest = searched = int(sympy.ceiling(min(found)))
    variables = len(expr.free_symbols & (sizes.small | sizes.factors | sizes.shares))
    decays = Field([expr]).ratio(expr).size()
    with effort(_EFFORT_OF_THE_SEARCH), suppress(TooLarge):
        for order in (lowest + further for further in _FURTHER_ORDERS):
            if decays * comb(variables + order, order) > _MOST_TERMS_SEARCHED:
                break
            longer = exponential_expansion(expr, sizes.small, order)
            # sympy's general series is only quick enough for the first two orders.
            if longer is None and order > 2:
                break
            found, searched = longer or expansion(expr, sizes.small, order), order
    return found, searched


def leading_terms(expr: Expr, sizes: Sizes) -> Approximation:
    """The approximation of any expression.

    With λ small, λ/(λ+μ) gives λ/μ, and 1 − exp(−λt) gives λt.
    """
    if leading := _of_a_rational_function(expr, sizes):
        return leading
    several = len(expr.free_symbols & (sizes.small | sizes.factors | sizes.shares)) > 1
    if several:
        with suppress(TooLarge):
            traded = _decays_as_complements(expr, sizes.small)
            if leading := _of_a_rational_function(traded, sizes):
                return Approximation(leading.form)
            expr = traded
    found, searched = first_terms(expr, sizes.small), None
    # A plain number outweighs every other term.
    if several and not (S.Zero in found and found[S.Zero].is_number):
        found, searched = _further_terms(expr, sizes, found)
    leading = _of_a_rational_function(Add(*found.values()), sizes)
    return Approximation(leading.form if leading else written(found[min(found)]), searched=searched)


def _without_signs(polynomial: Any) -> Any:
    return polynomial.context().from_dict({powers: abs(c) for powers, c in polynomial.terms()})


def leading_terms_part_by_part(tree: Expr, sizes: Sizes) -> Approximation:
    """The approximation of a written formula that is too large to multiply out, unless leading terms cancel in it."""
    field = Field(symbols_of(tree))

    def pruned(ratio: Ratio) -> Ratio:
        return Ratio.reduced(*_dominant(field, ratio, sizes))

    def added(parts: list[Ratio]) -> Ratio:
        parts = parts if sizes.factors or sizes.shares else without_outweighed(field, parts, sizes.small)
        total = summed(parts, field.zero)
        if not total:
            raise too_large()
        if any(c < 0 for part in parts for c in part.numerator.coeffs()):
            # What was dropped from the parts would matter if what was kept of them cancelled.
            unsigned = pruned(summed((Ratio(_without_signs(p.numerator), p.denominator) for p in parts), field.zero))
            if set(pruned(total).numerator.monoms()) != set(unsigned.numerator.monoms()):
                raise too_large()
        return total

    @cache
    def leading(node: Expr) -> Ratio:
        if not isinstance(node, Terms | Factors | Minus | Over | Power):
            if not (isinstance(node, Numeral) or node.is_Symbol or node.is_Rational) or evaluated(node) == 0:
                raise too_large()
            return field.ratio(evaluated(node))
        if isinstance(node, Power):
            if not node.args[1].is_Integer:
                raise too_large()
            return pruned(leading(node.args[0]) ** int(node.args[1]))
        parts = list(map(leading, node.args))
        if isinstance(node, Minus):
            return -parts[0]
        if isinstance(node, Over):
            return pruned(parts[0] / parts[1])
        return pruned(reduce(mul, parts) if isinstance(node, Factors) else added(parts))

    return Approximation(_by_modes(field, leading(tree), sizes.small))
