"""The typical mistakes that can be made on a formula or a number alone, without its model."""

from collections.abc import Iterator, Set
from dataclasses import replace
from typing import TYPE_CHECKING

from sympy import Expr, Rational, Symbol

from ...algebra.balls import value_at
from ...algebra.dimensions import Inconsistent, customary_dimensions, dimension_of
from ...algebra.leading import leading_order, series_to
from ...algebra.names import base_of
from ...algebra.textbook import in_order, written
from ...algebra.units import BASE_UNITS, DURATION, RATE, Unit
from ...algebra.written import (
    Call,
    Factors,
    Grid,
    Minus,
    Over,
    Power,
    children,
    evaluated,
    factors,
    minus,
    rebuilt,
    replaced,
    symbols_of,
)
from ...messages import NoAnswer
from ..branch_points import sign_at
from ..equivalence import same
from ..points import spread
from ..setting import Setting, customary_small
from .base import Mistaken

if TYPE_CHECKING:
    from .values import Value, ValueKey

_TIMES = ("min", "h", "day", "week", "month", "year")
_NEAR_ONE = Rational(99, 100)
_TIME_RATIOS = {Rational(ratio) ** sign for ratio in (24, 60, 365, 3600, 8760) for sign in (1, -1)}
_SIMPLE_FACTORS = [Rational(factor) ** sign for factor in (2, 3, 4, 10, 100, 1000, 10**6) for sign in (1, -1)]


def misread_rates(symbols: Set[Symbol], setting: Setting) -> Iterator[tuple[str, dict[Symbol, Expr]]]:
    """Mistakes as substitutions. The subject's notation says which symbols are rates."""
    known = symbols | setting.domains.keys()
    swaps: dict[Symbol, Expr] = {}
    for rate in (symbol for symbol in known if base_of(symbol) == "lambda"):
        repair, time = (Symbol(base + rate.name.removeprefix("lambda")) for base in ("mu", "r"))
        if repair in known:
            swaps |= {rate: repair, repair: rate}
        elif time in known:
            swaps |= {rate: Over(1, time), time: Over(1, rate)}
    if swaps.keys() & symbols:
        yield "rates_swapped", swaps
    for bases in (("mu", "r"), ("lambda", "m")):
        if inverted := {symbol: Over(1, symbol) for symbol in symbols if base_of(symbol) in bases}:
            yield "rate_for_time", inverted


def _approximations(key: "ValueKey", form: Expr, answer: Expr) -> Iterator[Mistaken]:
    small = customary_small(symbols_of(form))
    if not small or key.setting.small or not symbols_of(answer) <= symbols_of(form):
        return
    # The series is slow to find, so first see whether the answer is near the key at all when these are small.
    point = {
        s: value / (10**30 if s in small else 1)
        for s, value in next(spread(sorted(symbols_of(form), key=str), key.setting.domains)).items()
    }
    error = Over(minus(answer, form), form)
    if sign_at(minus(Rational(1, 10**40), Factors(error, error)), point) != 1:
        return
    try:
        exact = evaluated(form)
        leading = leading_order(exact, small)
        yield "approximate_for_exact", key.with_form(written(leading.term))
        if leading.term == 1:
            yield "approximate_for_exact", key.with_form(minus(1, written(leading_order(1 - exact, small).term)))
        yield "approximate_for_exact", key.with_form(written(series_to(exact, small, int(leading.order) + 1)))
    except (NoAnswer, ValueError):
        return


def _of_units(key: "ValueKey", typed: Unit) -> Iterator[Mistaken]:
    """The right number for another unit of time than the one that the answer has."""
    exponent = key.unit.dimension.time
    if exponent and key.number is not None:
        scale = BASE_UNITS[(typed or key.unit).time or "h"].scale
        for name in _TIMES:
            factor = (scale / BASE_UNITS[name].scale) ** int(exponent)
            if factor != 1:
                yield "wrong_unit", key.scaled(factor)
    if key.number is not None and (key.probability or key.unit.dimension.power):
        for factor in (Rational(100 if key.probability else 1000) ** sign for sign in (1, -1)):
            yield "wrong_unit", key.scaled(factor)


def has_time_in_it(key: "ValueKey") -> bool:
    """Whether it is a time or a rate, by its unit or, for a formula without numbers, by its symbols."""
    if key.unit.dimension.time:
        return True
    if key.probability or not isinstance(key.form, Expr) or isinstance(key.form, Grid):
        return False
    try:
        found = dimension_of(key.form, key.setting.dimensions)
    except (Inconsistent, ZeroDivisionError):
        return False
    return found is not None and bool(found.time)


def _may_be_a_probability(key: "ValueKey") -> bool:
    if (
        has_time_in_it(key)
        or key.count
        or (isinstance(key.form, Grid) and 1 not in key.form.shape and key.setting.loose)
    ):
        return False
    number = key.number
    return (
        key.probability
        or number is None
        or isinstance(number, Grid)
        or bool(0 < value_at(number, {}) * key.unit.scale < 1)
    )


def _without_coefficients(node: Expr) -> Expr:
    """A formula without the number of ways in each of its terms like 4·R³(1 − R)."""
    parts = [_without_coefficients(child) for child in children(node)]
    if isinstance(node, Factors):
        bases = [part.args[0] if isinstance(part, Power) else part for part in parts]
        if any(minus(1, base) in bases for base in bases):
            return factors(
                part for part in parts if not (part.is_Integer or (isinstance(part, Call) and part.name == "binomial"))
            )
    return rebuilt(node, parts)


def of_any_value(key: "ValueKey", answer: "Value") -> Iterator[Mistaken]:
    """What each mistake leads to, for an answer of this kind and unit."""
    yield "sign", key.mapped(Minus)
    if _may_be_a_probability(key):
        yield "complement", key.mapped(lambda cell: minus(written(1 / key.unit.scale), cell))
    yield from _of_units(key, answer.unit)
    if key.unit.dimension in (DURATION, RATE) and key.number is not None and not isinstance(key.number, Grid):
        inverse = Unit(tuple((name, -exponent) for name, exponent in key.unit.powers))
        if value_at(key.number, {}):
            yield "rate_for_time", replace(key, form=None, number=Over(1, key.number), unit=inverse)
    if key.form is not None and key.symbols:
        for code, changes in misread_rates(key.symbols, key.setting):
            yield code, key.with_form(replaced(key.form, changes))
        if key.probability and (plain := _without_coefficients(key.form)) != key.form:
            yield "binomial_coefficient", key.with_form(plain)
        if not isinstance(key.form, Grid) and not isinstance(answer.plain, Grid):
            yield from _approximations(key, key.form, answer.plain)


def _constant_ratio(key: "ValueKey", answer: Expr) -> Rational | None:
    if not isinstance(key.form, Expr) or isinstance(key.form, Grid) != isinstance(answer, Grid):
        return None
    expected, given = ((tree.cells if isinstance(tree, Grid) else [tree]) for tree in (key.form, answer))
    point = next(spread(in_order(symbols_of(key.form) | symbols_of(answer)), key.setting.domains))
    try:
        first = next(index for index, cell in enumerate(expected) if value_at(cell, point))
        ratio = (value_at(given[first], point) / value_at(expected[first], point)).limit_denominator(10**9)
    except (ArithmeticError, StopIteration, IndexError):
        return None
    fits = len(given) == len(expected) and all(
        same(Factors(ratio, a), b, key.setting.domains) for a, b in zip(expected, given, strict=True)
    )
    return ratio if ratio and fits else None


def _wrong_dimension(key: "ValueKey", answer: Expr) -> bool:
    if (
        not isinstance(key.form, Expr)
        or isinstance(key.form, Grid)
        or isinstance(answer, Grid)
        or not symbols_of(answer)
    ):
        return False
    known = {**customary_dimensions(symbols_of(key.form) | symbols_of(answer)), **key.setting.dimensions}
    try:
        expected = dimension_of(key.form, known)
    except (Inconsistent, ZeroDivisionError):
        # The symbols are not those of this subject, then.
        return False
    try:
        given = dimension_of(answer, known)
    except (Inconsistent, ZeroDivisionError):
        return expected is not None
    return None not in (expected, given) and expected != given


def in_general(key: "ValueKey", answer: "Value") -> str | None:
    """What is said only if no particular mistake fits."""
    given = answer.plain
    if key.number is not None and not symbols_of(given):
        single = not isinstance(key.number, Grid)
        if key.probability and single and value_at(key.number, {}) * key.unit.scale > _NEAR_ONE:
            # Any round number is a round multiple of a probability near 1.
            return None
        plain = replace(key.bare(), probability=False, count=False)
        return "constant_factor" if any(plain.scaled(by).fits(answer) for by in _SIMPLE_FACTORS) else None
    if ratio := _constant_ratio(key, given):
        return "wrong_unit" if ratio in _TIME_RATIOS and key.setting.dimensions else "constant_factor"
    return "wrong_dimension" if _wrong_dimension(key, given) else None
