"""A box for one number: the ranges that are right, and those of the typical mistakes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_UP, Context, Decimal

from sympy import Rational, S, ceiling, floor

from ...algebra.balls import fraction, value_at
from ...algebra.numerals import decimal
from ...algebra.units import Unit
from ...marking.kinds import ValueKey
from ...messages import Text

# Moodle stores a number with so many digits, and widens each range by one in the last of them, or by 1e-28.
_MOODLE_DIGITS = 14
_FINEST_SHARE = Rational(1, 10**11)
_FINEST_TOLERANCE = Rational(1, 10**25)
# A range's centre is shown as the right answer, so it is rounded, by at most this share of the tolerance.
_ROUNDING = Rational(1, 1000)
_MOST_MISTAKES = 24


@dataclass(frozen=True)
class Range:
    """The numbers within `tolerance` of `centre`. Those of a mistake have its `feedback`."""

    centre: Decimal
    tolerance: Decimal
    feedback: Text = ""

    def holds(self, number: Decimal) -> bool:
        return abs(number - self.centre) <= self.tolerance


@dataclass(frozen=True)
class NumberBox:
    """Moodle takes the first range that holds the answer, so the right ones are written first.

    Where its floats are too coarse, the box is set in “1 − □” (`from_one`), or in “□ · 10^exponent”.
    """

    right: tuple[Range, ...]
    wrong: tuple[Range, ...]
    unit: Unit
    from_one: bool = False
    exponent: int = 0


def _range(centre: Rational, tolerance: Rational, feedback: Text = "") -> Range:
    """In few digits. It is widened by as much as its centre is rounded, so it holds all that the exact one does."""
    for digits in range(1, _MOODLE_DIGITS + 1):
        shown = decimal(centre, digits)
        error = abs(Rational(*shown.as_integer_ratio()) - centre)
        if error <= tolerance * _ROUNDING:
            break
    reach = tolerance + error
    return Range(shown, Context(prec=4, rounding=ROUND_UP).divide(Decimal(reach.p), Decimal(reach.q)), feedback)


def _tolerance(key: ValueKey, value: Rational) -> Rational:
    """In the key's unit. That of a probability near 1 is a share of its distance from 1."""
    scale = key.unit.scale if key.probability else S.One
    reach = key.margin.reach(fraction(value * scale))
    return Rational(int(reach.p), int(reach.q)) / scale


def _accepted(key: ValueKey) -> Iterator[tuple[Rational, Rational]]:
    """The centres and the tolerances of what one key takes for right."""
    assert key.number is not None
    value = value_at(key.number, {})
    yield value, _tolerance(key, value)
    if key.count:
        yield from ((whole, S.Zero) for whole in (floor(value), ceiling(value)) if 0 < abs(whole - value) <= S.Half)


def number_box(keys: Iterable[ValueKey], mistakes: Mapping[Rational, Text]) -> NumberBox:
    """For a key and its alternatives, all in one unit, and the feedback on the number that each mistake gives."""
    key, *alternatives = keys
    accepted = [pair for each in (key, *alternatives) for pair in _accepted(each)]
    value, tolerance = accepted[0]
    from_one = bool(
        key.probability and not key.unit and 2 * value > 1 and 0 < tolerance < _FINEST_SHARE <= key.tolerance
    )
    exponent = 0
    if 0 < tolerance < _FINEST_TOLERANCE:
        exponent = decimal(1 - value if from_one else value, _MOODLE_DIGITS).adjusted()

    def typed(centre: Rational, reach: Rational, feedback: Text = "") -> Range:
        scale = Rational(10) ** exponent
        return _range((1 - centre if from_one else centre) / scale, reach / scale, feedback)

    right = tuple(dict.fromkeys(typed(*pair) for pair in accepted))
    wrong: list[Range] = []
    for number, feedback in mistakes.items():
        new = typed(number, _tolerance(key, number), feedback)
        if not any(earlier.holds(new.centre) for earlier in (*right, *wrong)):
            wrong.append(new)
    return NumberBox(right, tuple(wrong[:_MOST_MISTAKES]), key.unit, from_one, exponent)
