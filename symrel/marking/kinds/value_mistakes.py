"""The typical mistakes that can be made on a formula or a number alone, without its model."""

from collections.abc import Iterator, Set
from contextlib import suppress
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from sympy import Expr, Rational, Symbol

from ...algebra.balls import Ball, ball_at, precision, value_at
from ...algebra.dimensions import Inconsistent, customary_dimensions, dimension_of
from ...algebra.leading import leading_order, series_to
from ...algebra.names import base_of
from ...algebra.remembering import remembered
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
from ..equivalence import same
from ..points import Space, space_of, spread
from ..setting import Setting, customary_small
from .base import Mistaken

if TYPE_CHECKING:
    from .values import Value, ValueKey

_TIMES = ("min", "h", "day", "week", "month", "year")
_NEAR_ONE = Rational(99, 100)
_TIME_RATIOS = {Rational(ratio) ** sign for ratio in (24, 60, 365, 3600, 8760) for sign in (1, -1)}
_SIMPLE_FACTORS = [Rational(factor) ** sign for factor in (2, 3, 4, 10, 100, 1000, 10**6) for sign in (1, -1)]


def misread_rates(symbols: Set[Symbol], others: Set[Symbol]) -> Iterator[tuple[str, dict[Symbol, Expr]]]:
    """Mistakes as substitutions. The subject's notation says which of these, and of the question's `others`, are rates."""
    known = symbols | others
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


@lru_cache(maxsize=512)
def _with_rates_misread(form: Expr, known: frozenset[Symbol]) -> list[tuple[str, Expr]]:
    return [(code, replaced(form, changes)) for code, changes in misread_rates(symbols_of(form), known)]


@remembered(256)
def _where_small(tree: Expr, space: Space) -> Ball | None:
    """Its value where the symbols that are small by custom are very small."""
    small = customary_small(set(space.symbols))
    point = {symbol: value / (10**30 if symbol in small else 1) for symbol, value in space.first_point.items()}
    return ball_at(tree, point, 256)


@lru_cache(maxsize=512)
def _cut_short(form: Expr) -> list[Expr]:
    """The first terms of a formula's series in the symbols that are small by custom."""
    small, found = customary_small(symbols_of(form)), []
    with suppress(NoAnswer, ValueError):
        exact = evaluated(form)
        leading = leading_order(exact, small)
        found.append(written(leading.term))
        if leading.term == 1:
            found.append(minus(1, written(leading_order(1 - exact, small).term)))
        found.append(written(series_to(exact, small, int(leading.order) + 1)))
    return found


def _approximations(setting: Setting, form: Expr, answer: Expr) -> list[Expr]:
    symbols = symbols_of(form)
    if setting.small or not symbols_of(answer) <= symbols or not customary_small(symbols):
        return []
    # The series is slow to find, so first see whether the answer is near the key at all when these are small.
    space = space_of(symbols, setting.domains)
    expected, given = _where_small(form, space), _where_small(answer, space)
    with precision(256):
        is_near = expected is not None and given is not None and abs(given - expected) * 10**20 < abs(expected)
    return _cut_short(form) if is_near else []


@cache
def _to_other_times(time: str, exponent: int) -> list[Rational]:
    factors = ((BASE_UNITS[time].scale / BASE_UNITS[name].scale) ** exponent for name in _TIMES)
    return [factor for factor in factors if factor != 1]


def _of_units(key: "ValueKey", typed: Unit) -> Iterator[Mistaken]:
    """The right number for another unit of time than the one that the answer has."""
    exponent = key.unit.dimension.time
    if exponent and key.number is not None:
        for factor in _to_other_times((typed or key.unit).time or "h", int(exponent)):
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


@lru_cache(maxsize=1024)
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
    may_be_a_probability = _may_be_a_probability(key)
    if symbols_of(answer.plain) and not isinstance(answer.plain, Grid):
        # A formula is only held against formulas, and the numbers would be most of the work.
        key = key.but(number=None)
    yield "sign", key.mapped(Minus)
    if may_be_a_probability:
        yield "complement", key.mapped(lambda cell: minus(written(1 / key.unit.scale), cell))
    yield from _of_units(key, answer.unit)
    if key.unit.dimension in (DURATION, RATE) and key.number is not None and not isinstance(key.number, Grid):
        inverse = Unit(tuple((name, -exponent) for name, exponent in key.unit.powers))
        if value_at(key.number, {}):
            yield "rate_for_time", key.but(form=None, number=Over(1, key.number), unit=inverse)
    if key.form is not None and key.symbols:
        changed = [*_with_rates_misread(key.form, frozenset(key.setting.domains))]
        if key.probability and (plain := _without_coefficients(key.form)) != key.form:
            changed.append(("binomial_coefficient", plain))
        if not isinstance(key.form, Grid) and not isinstance(answer.plain, Grid):
            changed += [
                ("approximate_for_exact", form) for form in _approximations(key.setting, key.form, answer.plain)
            ]
        keys = key.with_forms([form for _code, form in changed])
        yield from zip((code for code, _form in changed), keys, strict=True)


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
        plain = key.bare().but(probability=False, count=False)
        return "constant_factor" if any(plain.scaled(by).fits(answer) for by in _SIMPLE_FACTORS) else None
    if ratio := _constant_ratio(key, given):
        return "wrong_unit" if ratio in _TIME_RATIOS and key.setting.dimensions else "constant_factor"
    return "wrong_dimension" if _wrong_dimension(key, given) else None
