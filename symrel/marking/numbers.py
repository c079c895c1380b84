"""Marks a number against a key that is a number."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from sympy import Expr, Rational

from ..algebra.balls import constant_value, fraction, rational
from ..algebra.numerals import rounded
from ..algebra.units import NO_UNIT, PERCENT, Unit
from ..algebra.written import Factors, Minus, Numeral, Over, Power
from ..messages import _
from .judgement import Judgement, right, wrong

TOO_FEW_DIGITS = Judgement("invalid", _("Give more significant digits; this costs no attempt."), code="too_few_digits")
# It covers the 60 digits to which an irrational value is known.
_SLACK = fraction(Rational(1, 10**55))
NO_VALUE = wrong(_("Your answer has no value: it divides by zero, or leaves the real numbers."))


def significant_digits(tree: Expr) -> range:
    """How many digits a number may have been rounded to: 1500 has two, three or four.

    1000 has one. It is far more often some other quantity, exactly, than 1030 to two digits.
    """
    while isinstance(tree, Minus) or (
        isinstance(tree, Factors | Over) and len(tree.args) == 2 and _is_scale(tree.args[1])
    ):
        tree = tree.args[0]
    if not isinstance(tree, Numeral) or tree.value == 0:
        return range(0)
    digits = "".join(map(str, Decimal(tree.digits).as_tuple().digits))
    fewest = len(digits.rstrip("0")) if tree.digits.isdecimal() else len(digits)
    return range(1, 2) if fewest == 1 else range(fewest, len(digits) + 1)


def _is_scale(node: Expr) -> bool:
    return bool(node.is_Rational) or (
        isinstance(node, Power) and isinstance(node.args[0], Numeral) and node.args[0].value == 10
    )


@dataclass(frozen=True)
class Margin:
    """How near is near enough."""

    tolerance: Rational
    probability: bool = False
    count: bool = False

    def reach(self, expected: Any) -> Any:
        """The tolerance around one of FLINT's fractions, as an absolute one."""
        size = min(expected, 1 - expected) if self.probability and 0 <= expected <= 1 else abs(expected)
        return fraction(self.tolerance) * (0 if self.count and expected.q == 1 else size)

    def holds(self, expected: Any, given: Any) -> bool:
        """Two of FLINT's fractions, both without a unit, or in the same one."""
        if self.count and given.q == 1:
            return bool(2 * abs(given - expected) <= 1)
        return bool(abs(given - expected) <= self.reach(expected) + abs(expected) * _SLACK)


@lru_cache(maxsize=256)
def _readings(unit: Unit, typed: Unit) -> tuple[Any, list[Any]]:
    """What takes a number in `unit` out of per cent, and each ratio that may take a typed number into `unit`.

    There is no such ratio if the typed unit measures something else.
    """
    if typed and len(unit.powers) > 1 and unit.powers[-1] == ("year", -1) and typed.dimension.time == 1:
        # Asked for the hours of a year, a student may leave the year out.
        typed = Unit((*typed.powers, ("year", -1)))
    if typed and typed.dimension != unit.dimension:
        return 1, []
    plain = fraction(PERCENT.scale) if unit == PERCENT else 1
    readings = [typed] if typed else [unit, NO_UNIT] if unit == PERCENT else [unit]
    return plain, [fraction(reading.scale) / fraction(unit.scale) for reading in readings]


def is_near_enough(expected: Expr, unit: Unit, tree: Expr, typed: Unit, margin: Margin) -> bool:
    """Whether `judge_number` accepts. Raises an ArithmeticError if either formula has no value."""
    plain, ratios = _readings(unit, typed)
    wanted, given = constant_value(expected) * plain, constant_value(tree) * plain
    return any(margin.holds(wanted, given * ratio) for ratio in ratios)


def judge_number(expected: Expr, unit: Unit, tree: Expr, typed: Unit, margin: Margin) -> Judgement:
    """Of two formulas without symbols. `expected` is in `unit`, which a number without a unit is taken to have too."""
    wanted = constant_value(expected)
    try:
        given = constant_value(tree)
    except ArithmeticError:
        return NO_VALUE
    if not (ratios := _readings(unit, typed)[1]):
        message = _("The unit of your answer does not measure this kind of quantity.")
        return Judgement("incorrect", message, code="wrong_dimension")
    if is_near_enough(expected, unit, tree, typed, margin):
        return right()
    for own in (wanted / ratio for ratio in ratios):
        # Rounding to two digits moves a number by a twentieth at most.
        if own and not margin.count and 10 * abs(own - given) <= abs(own):
            exact = rational(own)
            if any(k >= 2 and fraction(rounded(exact, k)) == given for k in significant_digits(tree)):
                return TOO_FEW_DIGITS
    return wrong(_("Your number is not right."))
