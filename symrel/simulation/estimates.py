"""Puts a simulated number and its interval into digits."""

import math

from sympy import Expr, Rational

from ..algebra.numerals import full_numeral, numeral
from ..algebra.units import PERCENT, Unit
from ..derivation import Band, Estimate, Measure, Relation
from ..messages import Listing, Text, _
from .plan import Plan

_MOST_DIGITS = 12

BY_SIMULATION = _("Draw many random histories of the system, and estimate from what happens in them.")


def in_digits(value: float, band: Band) -> Expr:
    """To the place of the second digit of the interval's half width."""
    width = (band.high - band.low) / 2
    if not value or not width:
        return numeral(Rational(f"{value:.6g}"))
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(width)) + 2
    return numeral(Rational(value), min(max(digits, 2), _MOST_DIGITS))


def interval(band: Band) -> Text:
    return Listing((in_digits(band.low, band), in_digits(band.high, band)), " – ")


def level(plan: Plan) -> Measure:
    return Measure(numeral(Rational(f"{100 * plan.confidence:.10g}")), PERCENT)


def interval_heading(plan: Plan) -> Text:
    return _("{level} interval", level=level(plan))


def estimate(name: str, symbol: Expr, band: Band, unit: Unit, plan: Plan, histories: int) -> Estimate:
    shown = in_digits(band.value, band)
    line = Relation((symbol, Measure(shown, unit) if unit else shown), ("≈",))
    value, remark = Rational(band.value), Listing((interval_heading(plan), ": ", interval(band)), "")
    return Estimate(
        name,
        full_numeral(value),
        line,
        value,
        unit,
        band=band,
        confidence=plan.confidence,
        histories=histories,
        remark=remark,
    )
