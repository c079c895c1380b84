"""Approximation for small quantities: scale them by ε and keep the lowest power of ε."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, reduce
from operator import mul
from typing import Any

import sympy
from sympy import Expr, S, Symbol

from ..messages import NoAnswer, _
from .ratio import Field, Ratio, expanded, factored, is_zero, summed, too_large
from .written import Factors, Minus, Numeral, Over, Power, Terms, evaluated, symbols_of

_MAX_ORDER = 24
_MOST_OPERATIONS = 60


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


def _exponential_expansion(expr: Expr, small: Collection[Symbol], order: int) -> dict[Expr, Expr] | None:
    """For a sum of exponentials whose exponents are linear in the small quantities; otherwise None.

    sympy's general series takes minutes on a product of a dozen of these.
    """
    exponents, stand_ins = {}, {}
    for exponential in (e for e in expr.atoms(sympy.exp) if not e.free_symbols.isdisjoint(small)):
        fixed = exponential.args[0].xreplace(dict.fromkeys(small, S.Zero))
        exponents[stand_in := sympy.Dummy()] = exponential.args[0] - fixed
        stand_ins[exponential] = sympy.exp(fixed) * stand_in
    plain = expr.xreplace(stand_ins)
    if plain.has(S.NaN, S.ComplexInfinity):
        return None
    field = Field([plain, *exponents.values()])
    ratio, slopes = (
        field.ratio(plain),
        {field.variables.index(s): field.ratio(x) for s, x in exponents.items() if s in field.variables},
    )
    linear = all(
        _by_degree(field, x.above, small).keys() == {1} and _by_degree(field, x.below, small).keys() == {0}
        for x in slopes.values()
    )
    if not linear or not _is_rational_in(field, small) or any(ratio.below.degrees()[place] for place in slopes):
        return None
    grouped: dict[tuple[int, ...], dict[Any, Any]] = {}
    for powers, coefficient in ratio.above.terms():
        rest = tuple(0 if place in slopes else k for place, k in enumerate(powers))
        grouped.setdefault(tuple(int(powers[place]) for place in slopes), {})[rest] = coefficient
    below = _by_degree(field, ratio.below, small)
    above: dict[int, Ratio] = {}
    for counts, part in grouped.items():
        exponent = sum((slope * count for slope, count in zip(slopes.values(), counts, strict=True)), field.zero)
        for degree, term in _by_degree(field, field.ring.from_dict(part), small).items():
            for k in range(order + min(below) - degree + 1):
                above[degree + k] = above.get(degree + k, field.zero) + term
                term = term * exponent / (k + 1)
    found = _divided(field, {degree: term for degree, term in above.items() if term}, below, order)
    return {sympy.Integer(degree): field.expression(term) for degree, term in found.items() if term}


def _divided(field: Field, above: dict[int, Ratio], below: dict[int, Ratio], order: int) -> dict[int, Ratio]:
    """The quotient of two series, up to an order."""
    shift, found = min(below), dict[int, Ratio]()
    for degree in range(min(above, default=order + shift + 1) - shift, order + 1):
        known = sum((term * below.get(degree + shift - k, 0) for k, term in found.items()), field.zero)
        found[degree] = (above.get(degree + shift, field.zero) - known) / below[shift]
    return found


def _expansion(expr: Expr, small: Collection[Symbol], order: int) -> dict[Expr, Expr]:
    """The terms of a series in ε up to an order, by their power."""
    if (quick := _exponential_expansion(expr, small, order)) is not None:
        return quick
    if expr.count_ops() > _MOST_OPERATIONS:
        raise too_large()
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
        order += 1 + order // 4
    raise NoAnswer(_("This expression has no power series in {small}.", small=sorted(map(str, small))))


def leading_part_by_part(tree: Expr, small: Collection[Symbol]) -> LeadingOrder:
    """The leading term of a written formula that is too large to multiply out, unless leading terms cancel in it."""
    field = Field(symbols_of(tree))

    @cache
    def leading(node: Expr) -> tuple[int, Ratio]:
        if not isinstance(node, Terms | Factors | Minus | Over | Power):
            if not (isinstance(node, Numeral) or node.is_Symbol or node.is_Rational) or evaluated(node) == 0:
                raise too_large()
            return int(node in small), field.ratio(evaluated(node))
        if isinstance(node, Power):
            if not node.args[1].is_Integer:
                raise too_large()
            return leading(node.args[0])[0] * int(node.args[1]), leading(node.args[0])[1] ** int(node.args[1])
        orders, parts = zip(*map(leading, node.args), strict=True)
        if isinstance(node, Minus):
            return orders[0], -parts[0]
        if isinstance(node, Over):
            return orders[0] - orders[1], parts[0] / parts[1]
        if isinstance(node, Factors):
            return sum(orders), reduce(mul, parts)
        total = summed((part for order, part in zip(orders, parts, strict=True) if order == min(orders)), field.zero)
        if not total:
            raise too_large()
        return min(orders), total

    order, term = leading(tree)
    return LeadingOrder(field.expression(term), sympy.Integer(order))


def series_to(expr: Expr, small: Collection[Symbol], order: int) -> Expr:
    """The series in the small quantities, with every term of degree up to `order`."""
    field = Field([expr])
    ratio = field.ratio(expr)
    if not ratio:
        return S.Zero
    if not _is_rational_in(field, small):
        return sympy.Add(*map(expanded, _expansion(expr, small, order).values()))
    above, below = _by_degree(field, ratio.above, small), _by_degree(field, ratio.below, small)
    return sympy.Add(*map(field.expression, _divided(field, above, below, order).values()))
