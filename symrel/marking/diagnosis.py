"""Names the mistake behind a wrong answer, if exactly one fits."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, Rational

from ..algebra.balls import value_at
from ..algebra.dimensions import Inconsistent, customary_dimensions, dimension_of
from ..algebra.textbook import in_order
from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import Factors, Grid, Over, grid, symbols_of, terms
from ..messages import Message, ReadError, TooLarge, _
from .answers import Answer, judge_content
from .equivalence import same
from .exact import Algebra
from .formulas import with_values
from .judgement import Judgement
from .key import Key
from .matrices import shape_of
from .points import spread
from .slips import Slip, bare, scaled, slips

MESSAGES: dict[str, Message] = {
    "complement": _("This is the probability of the opposite event. Check whether working or failing is asked for."),
    "series_parallel_swapped": _(
        "This takes series for parallel, or parallel for series. Ask of each group: must all work, or is one enough?"
    ),
    "rates_swapped": _("The failure and repair rates have changed places. Check which transition each belongs to."),
    "rate_for_time": _(
        "A rate stands where a mean time belongs, or the other way round. Each is the inverse of the other."
    ),
    "not_normalised": _("The probabilities have not been normalised: they must add up to 1."),
    "transposed": _("Rows and columns have changed places. Check which of them stands for the state that is left."),
    "missing_transition": _("A transition is missing. Go through every arrow into and out of each state."),
    "missing_component": _("A component is missing. Check that each one appears in your answer."),
    "exactly_k": _("This counts exactly so many working components, but the system also works with more."),
    "overlap_ignored": _(
        "Probabilities were added as if the events excluded each other, but they can happen together."
    ),
    "repair_ignored": _("This leaves repair out, but a failed component can be repaired before the system fails."),
    "mttf_for_up_time": _(
        "The mean time to the first failure and the mean up time differ: they start from different states."
    ),
    "count_ignored": _("Each part or unit is counted once here. Check how many of each there are."),
    "not_weighted": _("This is the plain mean of the repair times. Weigh each by how often that repair is needed."),
    "log_base": _("This comes from logarithms to base 10. The estimator needs natural ones."),
    "age_ignored": _(
        "This takes the system to be new at the start of the interval, but repair leaves it as old as it was."
    ),
    "milder_grade": _("This is the milder of the two grades, but the worse one decides."),
    "approximate_for_exact": _("This is an approximation, but the exact result is asked for."),
    "exact_for_approximate": _(
        "This is the exact result, but the approximation is asked for. Drop the terms of higher order."
    ),
    "wrong_unit": _("The size of your answer belongs to another unit. Check the conversion."),
    "sign": _("Check your signs."),
    "constant_factor": _("Your answer is off by a constant factor. Check how many ways each event can happen."),
    "wrong_dimension": _(
        "The dimensions do not fit: only like quantities can be added, and the result must have the right unit."
    ),
}
# Where two descriptions fit one mistake, the first says more than these others.
_SAYS_MORE = {
    "complement": {"rates_swapped"},
    "transposed": {"rates_swapped"},
    "overlap_ignored": {"approximate_for_exact"},
    "approximate_for_exact": {"not_normalised"},
    "missing_component": {"missing_transition"},
    "repair_ignored": {"missing_transition"},
}
_NEAR_ONE = Rational(99, 100)
_EXACTLY = Rational(1, 10**10)
_TIME_RATIOS = {Rational(ratio) ** sign for ratio in (24, 60, 365, 3600, 8760) for sign in (1, -1)}
_SIMPLE_FACTORS = [Rational(factor) ** sign for factor in (2, 3, 4, 10, 100, 1000, 10**6) for sign in (1, -1)]


def _in_the_terms_of(key: Key, other: Key) -> Key:
    """A mistake's result, to be judged by the rules of the real key."""
    number, unit = other.number, other.unit
    if number is not None and unit.dimension == key.unit.dimension and unit != key.unit:
        number, unit = scaled(other, other.unit.scale / key.unit.scale).number, key.unit
    return replace(bare(key), form=other.form, number=number, unit=unit, count=key.count and other.count)


def _fits(candidate: Key, answer: Answer) -> bool:
    given, form = answer.plain, candidate.form
    try:
        if (
            isinstance(given, Expr)
            and isinstance(form, Expr)
            and symbols_of(given)
            and not symbols_of(form)
            and candidate.values
        ):
            # The mistake was worked out in numbers, so the formula is tried on the same ones.
            tried = with_values(given, candidate.values)
            strict = replace(candidate, number=form, unit=NO_UNIT, tolerance=_EXACTLY, count=False)
            return not symbols_of(tried) and bool(judge_content(strict, Answer(tried, tried)))
        if isinstance(given, Expr) and not isinstance(given, Grid) and (symbols_of(given) or candidate.number is None):
            return (
                isinstance(form, Expr)
                and not isinstance(form, Grid)
                and not answer.unit
                and same(form, given, candidate.domains)
            )
        judgement = judge_content(candidate, answer)
    except (ArithmeticError, ReadError, TooLarge):
        return False
    return bool(judgement)


def _constant_ratio(key: Key, answer: Expr) -> Rational | None:
    if not isinstance(key.form, Expr) or isinstance(key.form, Grid) != isinstance(answer, Grid):
        return None
    expected, given = ((tree.cells if isinstance(tree, Grid) else [tree]) for tree in (key.form, answer))
    point = next(spread(in_order(symbols_of(key.form) | symbols_of(answer)), key.domains))
    try:
        first = next(index for index, cell in enumerate(expected) if value_at(cell, point))
        ratio = (value_at(given[first], point) / value_at(expected[first], point)).limit_denominator(10**9)
    except (ArithmeticError, StopIteration, IndexError):
        return None
    fits = len(given) == len(expected) and all(
        same(Factors(ratio, a), b, key.domains) for a, b in zip(expected, given, strict=True)
    )
    return ratio if ratio and fits else None


def _not_normalised(key: Key, answer: Answer) -> bool:
    """A vector that becomes the key when divided by its sum; or a probability's numerator alone."""
    given = answer.plain
    if isinstance(given, Grid) and 1 in given.shape and shape_of(key):
        total = terms(given.cells)
        shares = grid([Over(cell, total) for cell in row] for row in given.rows)
        return _fits(bare(key), Answer(shares, shares))
    if (
        not key.probability
        or not isinstance(key.form, Expr)
        or shape_of(key)
        or not isinstance(given, Expr)
        or isinstance(given, Grid)
    ):
        return False
    try:
        algebra = Algebra([key.form, given])
        expected = algebra.ratio(key.form)
        return (
            len(expected.below) > 1
            and algebra.ratio(given).below.is_one()
            and algebra.ratio(given).above == expected.above
        )
    except (TooLarge, ZeroDivisionError):
        return False


def _wrong_dimension(key: Key, answer: Expr) -> bool:
    if (
        not isinstance(key.form, Expr)
        or isinstance(key.form, Grid)
        or isinstance(answer, Grid)
        or not symbols_of(answer)
    ):
        return False
    known = {**customary_dimensions(symbols_of(key.form) | symbols_of(answer)), **key.dimensions}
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


def _general(key: Key, answer: Answer) -> str | None:
    """What is said only if no particular mistake fits."""
    given = answer.plain
    if not isinstance(given, Expr):
        return None
    if key.number is not None and not symbols_of(given):
        if (
            key.probability
            and not isinstance(key.number, Grid)
            and value_at(key.number, {}) * key.unit.scale > _NEAR_ONE
        ):
            # Any round number is a round multiple of a probability near 1.
            return None
        plain = replace(bare(key), probability=False, count=False)
        return "constant_factor" if any(_fits(scaled(plain, by), answer) for by in _SIMPLE_FACTORS) else None
    if ratio := _constant_ratio(key, given):
        return "wrong_unit" if ratio in _TIME_RATIOS and key.dimensions else "constant_factor"
    return "wrong_dimension" if _wrong_dimension(key, given) else None


def mistaken_keys(key: Key, answer: object, typed: Unit) -> Iterator[Slip]:
    """What each typical mistake leads to, for an answer of this kind and unit."""
    yield from slips(key, answer, typed)
    yield from ((code, _in_the_terms_of(key, other)) for code, other in key.mistakes())


def diagnosed(key: Key, answer: Answer, judgement: Judgement) -> Judgement:
    """A wrong answer's judgement, with the code and the message of its mistake."""
    codes: set[str] = set()
    for code, candidate in mistaken_keys(key, answer.plain, answer.unit):
        if code not in codes and _fits(candidate, answer):
            codes.add(code)
    if _not_normalised(key, answer):
        codes.add("not_normalised")
    codes -= set().union(*(_SAYS_MORE.get(code, ()) for code in codes))
    found = codes.pop() if len(codes) == 1 else None if codes or judgement.code else _general(key, answer)
    return replace(judgement, code=found, message=MESSAGES[found]) if found else judgement
