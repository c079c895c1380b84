"""Marks one formula or number against a key that may be either."""

from collections.abc import Mapping
from decimal import Decimal

from flint import arb
from sympy import Expr, Rational, Symbol

from ..algebra.balls import Evaluation, ball, precision, value_at
from ..algebra.textbook import in_order, written
from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import Numeral, replaced, symbols_of, walk
from ..messages import _
from .equivalence import Comparison, compare
from .judgement import UNDECIDED, Judgement, right, wrong, wrong_form
from .key import Key
from .numbers import TOO_FEW_DIGITS, Margin, judge_number, significant_digits
from .points import spread

_ENOUGH_DIGITS = 3


def judged(comparison: Comparison) -> Judgement:
    if comparison.same is None:
        return UNDECIDED
    if comparison.same:
        return right(comparison.proved)
    if comparison.undefined:
        return wrong(
            _("Your formula has no value for some values of the symbols where it needs one."), comparison.counterexample
        )
    return wrong(_("Your formula is not equal to the one that is asked for."), comparison.counterexample)


def with_values(tree: Expr, values: Mapping[Symbol, Rational]) -> Expr:
    return replaced(tree, {symbol: written(values[symbol]) for symbol in symbols_of(tree) & values.keys()})


def _fits_when_rounded(expected: Expr, answer: Expr, key: Key, fewest: int) -> bool:
    """Whether the key is within reach when each decimal of so many digits may be off by half its last place."""
    decimals = [
        n
        for n in walk(answer)
        if isinstance(n, Numeral)
        and not n.digits.isdecimal()
        and len(significant_digits(n))
        and significant_digits(n)[0] >= fewest
    ]
    agreed = 0
    for point in spread(in_order(symbols_of(expected) | symbols_of(answer)), key.domains) if decimals else ():
        with precision(256):
            errors = {
                n: arb(ball(n.value), ball(Rational(10) ** int(Decimal(n.digits).as_tuple().exponent) / 2))
                for n in decimals
            }
            try:
                if not Evaluation(point)(expected).overlaps(Evaluation(point, errors)(answer)):
                    return False
            except ArithmeticError:
                continue
        agreed += 1
    return agreed > 20


def _as_formula(form: Expr, answer: Expr, key: Key) -> Judgement:
    judgement = judged(compare(form, answer, key.domains))
    if judgement.outcome != "incorrect":
        return judgement
    put_in = {symbol: key.values[symbol] for symbol in symbols_of(form) - symbols_of(answer) if symbol in key.values}
    partly = with_values(form, put_in)
    stays_free = bool(symbols_of(form) - key.values.keys())
    if put_in and compare(partly, answer, key.domains).same:
        if stays_free and key.accepts != "formula":
            return right(proved=False)
        return wrong_form(
            _("This mixes the data's numbers with symbols. Give the formula in symbols alone, or the number.")
        )
    if (key.rounded or put_in) and stays_free and key.accepts != "formula":
        if _fits_when_rounded(partly, answer, key, _ENOUGH_DIGITS):
            return right(proved=False)
        if _fits_when_rounded(partly, answer, key, 2):
            return TOO_FEW_DIGITS
    return judgement


def judge_formula(key: Key, answer: Expr, unit: Unit = NO_UNIT) -> Judgement:
    """The key's `form` and `number` are single formulas or None."""
    form = key.form if isinstance(key.form, Expr) else None
    symbolic = form is not None and bool(symbols_of(form))
    if key.number is not None and not symbols_of(answer):
        judgement = judge_number(value_at(key.number, {}), key.unit, answer, unit, Margin.of(key))
        if symbolic and key.accepts == "formula" and judgement.outcome != "incorrect":
            return wrong_form(_("This part asks for the formula, not for its value."))
        return judgement
    if form is None:
        return wrong_form(_("This part asks for a number."))
    if unit:
        return wrong(
            _("This question asks for a formula in its symbols, not for a number."),
            next(spread(in_order(symbols_of(form)), key.domains)),
        )
    if not symbolic and key.number is not None and symbols_of(answer) <= key.values.keys():
        # The key was found in numbers, so a formula can only be tried on them.
        tried = judge_number(value_at(form, {}), NO_UNIT, with_values(answer, key.values), NO_UNIT, Margin.of(key))
        return tried if tried.outcome == "incorrect" else wrong_form(_("This part asks for a number."))
    judgement = _as_formula(form, answer, key)
    if judgement and key.accepts == "number":
        return wrong_form(_("The formula is right, but this part asks for its value."))
    return judgement
