"""An expression cut off at one order in its small quantities. `modes` keeps a term for each way of failing instead."""

from collections.abc import Collection
from dataclasses import dataclass

import sympy
from sympy import Expr, S, Symbol

from .ratio import Field, expanded, factored
from .series import by_degree, divided, expansion, first_terms, is_rational_in


@dataclass(frozen=True)
class LeadingOrder:
    """`term` is of degree `order` in the small quantities."""

    term: Expr
    order: Expr


def leading_order(expr: Expr, small: Collection[Symbol]) -> LeadingOrder:
    """The terms of the lowest order.

    With λ small, λ/(λ+μ) gives λ/μ, and 1 − exp(−λt) gives λt.
    """
    field = Field([expr])
    ratio = field.ratio(expr)
    if not ratio:
        return LeadingOrder(S.Zero, S.Zero)
    if is_rational_in(field, small):
        above, below = by_degree(field, ratio.numerator, small), by_degree(field, ratio.denominator, small)
        term = field.expression(above[min(above)] / below[min(below)])
        return LeadingOrder(term, sympy.Integer(min(above) - min(below)))
    found = first_terms(expr, small)
    return LeadingOrder(factored(found[min(found)]), min(found))


def series_to(expr: Expr, small: Collection[Symbol], order: int) -> Expr:
    """The series in the small quantities, with every term of degree up to `order`."""
    field = Field([expr])
    ratio = field.ratio(expr)
    if not ratio:
        return S.Zero
    if not is_rational_in(field, small):
        return sympy.Add(*map(expanded, expansion(expr, small, order).values()))
    above, below = by_degree(field, ratio.numerator, small), by_degree(field, ratio.denominator, small)
    return sympy.Add(*map(field.expression, divided(field, above, below, order).values()))
