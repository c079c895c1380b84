"""Approximation for small quantities: scale them by ε and keep the lowest power of ε."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import sympy
from sympy import Expr, S, Symbol

from ..messages import NoAnswer, _
from .ratio import Field, Ratio, expanded, factored, is_zero

_MAX_ORDER = 24


@dataclass(frozen=True)
class LeadingOrder:
    """`term` is of degree `order` in the small quantities.

    For a rational function, `above` and `below` hold the kept and the dropped terms of numerator and denominator.
    """

    term: Expr
    order: Expr
    above: tuple[Expr, Expr] | None = None
    below: tuple[Expr, Expr] | None = None


def _is_rational_in(field: Field, small: Collection[Symbol]) -> bool:
    return all(isinstance(v, Symbol) or v.free_symbols.isdisjoint(small) for v in field.variables)


def _by_degree(field: Field, polynomial: Any, small: Collection[Symbol]) -> dict[int, Ratio]:
    """The homogeneous parts of a polynomial in the small quantities."""
    places = [index for index, variable in enumerate(field.variables) if variable in small]
    parts: dict[int, dict[Any, Any]] = {}
    for powers, coefficient in polynomial.terms():
        parts.setdefault(int(sum(powers[index] for index in places)), {})[powers] = coefficient
    return {degree: field.whole(field.ring.from_dict(part)) for degree, part in parts.items()}


def _expansion(expr: Expr, small: Collection[Symbol], order: int) -> dict[Expr, Expr]:
    """The terms of a series in ε up to an order, by their power."""
    epsilon = sympy.Dummy("epsilon", positive=True)
    positive = {symbol: sympy.Dummy(symbol.name, positive=True) for symbol in expr.free_symbols}
    scaled = expr.xreplace({old: new * (epsilon if old in small else 1) for old, new in positive.items()})
    refusal = NoAnswer(_("This expression has no power series in {small}.", small=sorted(map(str, small))))
    try:
        series = sympy.series(scaled, epsilon, 0, order + 1).removeO()
    except (sympy.PoleError, NotImplementedError, ValueError, TypeError):
        raise refusal from None
    found: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(sympy.expand(series, power_exp=False, log=False)):
        coefficient, degree = sympy.factor_terms(term).as_coeff_exponent(epsilon)
        if coefficient.has(epsilon) or not degree.is_Rational:
            raise refusal
        found[degree] = found.get(degree, S.Zero) + coefficient.xreplace({new: old for old, new in positive.items()})
    return {degree: term for degree, term in found.items() if not is_zero(term)}


def leading_order(expr: Expr, small: Collection[Symbol]) -> LeadingOrder:
    """The leading term of any expression.

    With λ small, λ/(λ+μ) gives λ/μ, and 1 − exp(−λt) gives λt.
    """
    field = Field([expr])
    ratio = field.ratio(expr)
    if not ratio:
        return LeadingOrder(S.Zero, S.Zero)
    if _is_rational_in(field, small):
        sides = []
        for polynomial in (ratio.above, ratio.below):
            parts = _by_degree(field, polynomial, small)
            kept = parts[min(parts)]
            sides.append((min(parts), kept, field.whole(polynomial) - kept))
        (upper, kept_above, dropped_above), (lower, kept_below, dropped_below) = sides
        return LeadingOrder(
            field.expression(kept_above / kept_below),
            sympy.Integer(upper - lower),
            (field.expression(kept_above), field.expanded(dropped_above.above)),
            (field.expression(kept_below), field.expanded(dropped_below.above)),
        )
    order = 1
    while order <= _MAX_ORDER:
        if found := _expansion(expr, small, order):
            return LeadingOrder(factored(found[min(found)]), min(found))
        order = 2 * order + 1
    raise NoAnswer(_("This expression has no power series in {small}.", small=sorted(map(str, small))))


def series_to(expr: Expr, small: Collection[Symbol], order: int) -> Expr:
    """The series in the small quantities, with every term of degree up to `order`."""
    field = Field([expr])
    ratio = field.ratio(expr)
    if not ratio:
        return S.Zero
    if not _is_rational_in(field, small):
        return sympy.Add(*map(expanded, _expansion(expr, small, order).values()))
    above, below = _by_degree(field, ratio.above, small), _by_degree(field, ratio.below, small)
    shift = min(below)
    found: dict[int, Ratio] = {}
    for degree in range(min(above) - shift, order + 1):
        known = sum((term * below.get(degree + shift - k, 0) for k, term in found.items()), field.zero)
        found[degree] = (above.get(degree + shift, field.zero) - known) / below[shift]
    return sympy.Add(*map(field.expression, found.values()))
