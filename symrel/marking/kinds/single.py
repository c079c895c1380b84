"""An answer that is one formula or one number."""

from dataclasses import dataclass
from decimal import Decimal

from flint import arb
from sympy import Expr, Rational

from ...algebra.balls import Evaluation, ball, precision, value_at
from ...algebra.textbook import in_order
from ...algebra.units import NO_UNIT, Unit
from ...algebra.written import Grid, Numeral, symbols_of, walk
from ...messages import Text, TooLarge, _
from ...reading.source import Source
from ...reading.statements import Chain, chain_in, whole
from ..equivalence import Comparison, compare, same
from ..exact import Algebra
from ..judgement import UNDECIDED, Judgement, right, wrong, wrong_form
from ..numbers import TOO_FEW_DIGITS, judge_number, significant_digits
from ..points import spread
from ..setting import with_values
from .base import Widget
from .values import Value, ValueKey

_ENOUGH_DIGITS = 3
_NEGLIGIBLE = Rational(1, 10**14)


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


def _fits_when_rounded(expected: Expr, answer: Expr, key: ValueKey, fewest: int) -> bool:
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
    for point in spread(in_order(symbols_of(expected) | symbols_of(answer)), key.setting.domains) if decimals else ():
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


def _as_formula(form: Expr, answer: Expr, key: ValueKey) -> Judgement:
    judgement = judged(compare(form, answer, key.setting.domains))
    if judgement.outcome != "incorrect":
        return judgement
    put_in = {
        symbol: key.setting.values[symbol]
        for symbol in symbols_of(form) - symbols_of(answer)
        if symbol in key.setting.values
    }
    partly = with_values(form, put_in)
    stays_free = bool(symbols_of(form) - key.setting.values.keys())
    if put_in and compare(partly, answer, key.setting.domains).same:
        if stays_free and key.accepts != "formula":
            return right(proved=False)
        return wrong_form(
            _("This mixes the data's numbers with symbols. Give the formula in symbols alone, or the number.")
        )
    if (key.setting.rounded or put_in) and stays_free and key.accepts != "formula":
        if _fits_when_rounded(partly, answer, key, _ENOUGH_DIGITS):
            return right(proved=False)
        if _fits_when_rounded(partly, answer, key, 2):
            return TOO_FEW_DIGITS
    return judgement


def judge_formula(key: ValueKey, answer: Expr, unit: Unit = NO_UNIT) -> Judgement:
    """The key's `form` and `number` are single formulas or None."""
    form = key.form
    symbolic = form is not None and bool(symbols_of(form))
    if key.number is not None and not symbols_of(answer):
        judgement = judge_number(value_at(key.number, {}), key.unit, answer, unit, key.margin)
        if symbolic and key.accepts == "formula" and judgement.outcome != "incorrect":
            return wrong_form(_("This part asks for the formula, not for its value."))
        return judgement
    if form is None:
        return wrong_form(_("This part asks for a number."))
    if unit:
        return wrong(
            _("This question asks for a formula in its symbols, not for a number."),
            next(spread(in_order(symbols_of(form)), key.setting.domains)),
        )
    if not symbolic and key.number is not None and symbols_of(answer) <= key.setting.values.keys():
        # The key was found in numbers, so a formula can only be tried on them.
        tried = judge_number(value_at(form, {}), NO_UNIT, with_values(answer, key.setting.values), NO_UNIT, key.margin)
        return tried if tried.outcome == "incorrect" else wrong_form(_("This part asks for a number."))
    judgement = _as_formula(form, answer, key)
    if judgement and key.accepts == "number":
        return wrong_form(_("The formula is right, but this part asks for its value."))
    return judgement


@dataclass(frozen=True, kw_only=True)
class SingleKey(ValueKey):
    """One formula, one number, or either."""

    def chain(self, text: str, lang: str) -> Chain:
        self.check_length(text)
        source = Source(text)
        return chain_in(source, *whole(source), self.setting.vocabulary(lang))

    def read(self, text: str, lang: str) -> Value:
        return Value.of(self.chain(text, lang).amounts[-1], self.setting)

    def judge(self, answer: Value) -> Judgement:
        given = answer.plain
        if isinstance(given, Grid) and given.shape != (1, 1):
            return Judgement("invalid", _("Give one answer here, not a list."), code="unreadable")
        return judge_formula(self, given.cells[0] if isinstance(given, Grid) else given, answer.unit)

    def fits(self, answer: Value) -> bool:
        given = answer.plain
        in_numbers = not self.symbols and self.setting.values and self.form is not None
        if isinstance(given, Grid) or (in_numbers if symbols_of(given) else self.number is not None):
            return super().fits(answer)
        try:
            return self.form is not None and not answer.unit and same(self.form, given, self.setting.domains)
        except (ArithmeticError, TooLarge):
            return False

    def evident_mistakes(self, answer: Value) -> set[str]:
        """A probability's numerator alone."""
        if not self.probability or self.form is None or isinstance(answer.plain, Grid):
            return set()
        try:
            algebra = Algebra([self.form, answer.plain])
            expected, given = algebra.ratio(self.form), algebra.ratio(answer.plain)
        except (TooLarge, ZeroDivisionError):
            return set()
        numerator = len(expected.below) > 1 and given.below.is_one() and given.above == expected.above
        return {"not_normalised"} if numerator else set()

    def widget(self) -> Widget:
        return Widget(single=True)

    def flaw(self) -> Text | None:
        if self.number is None:
            return None
        value = value_at(self.number, {}) * self.unit.scale
        if value == 0 or (self.probability and min(value, 1 - value) < _NEGLIGIBLE):
            return _("The answer is 0, or a probability too near 0 or 1 to type.")
        return None
