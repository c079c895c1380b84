"""An answer that is one formula or one number."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from flint import arb
from sympy import Expr, Rational

from ...algebra.balls import Evaluation, ball, precision, value_at
from ...algebra.textbook import in_order, written
from ...algebra.units import NO_UNIT, PERCENT, Unit, unit_of
from ...algebra.written import Grid, Numeral, Over, symbols_of, walk
from ...messages import ReadError, Text, TooLarge, _
from ...reading.formulas import Amount
from ...reading.solution import Side, Solution, read_solution
from ..equivalence import Comparison, compare, same
from ..evaluation import worked_out
from ..exact import Algebra
from ..judgement import UNDECIDED, Judgement, right, wrong, wrong_form
from ..numbers import TOO_FEW_DIGITS, is_near_enough, judge_number, significant_digits
from ..points import spread
from ..script import Script
from ..setting import Setting, with_values
from ..solutions.closing import closed
from ..solutions.final import final_entry
from ..solutions.floats import names_of, size_of
from ..solutions.links import rounds_to
from ..solutions.mending import Blame, blame_for
from ..solutions.results import Wanted
from ..solutions.steps import Entry, Link
from ..solutions.trials import Trials
from ..solutions.work import Work
from ..supply_mistakes import HIDDEN_IN_THE_DATA, SAME_NUMBER_IN_ANOTHER_UNIT
from .base import Final, Key, Widget
from .near_misses import near_miss
from .values import Value, ValueKey

_ENOUGH_DIGITS = 3
_FLOAT_NOISE = 1e-8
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
        if (stays_free and key.accepts != "formula") or put_in.keys() <= key.setting.unnamed:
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
        judgement = judge_number(key.number, key.unit, answer, unit, key.margin)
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
        tried = judge_number(form, NO_UNIT, with_values(answer, key.setting.values), NO_UNIT, key.margin)
        return tried if tried.outcome == "incorrect" else wrong_form(_("This part asks for a number."))
    judgement = _as_formula(form, answer, key)
    if judgement and key.accepts == "number":
        return wrong_form(_("The formula is right, but this part asks for its value."))
    return judgement


def _lone_side(solution: Solution, setting: Setting) -> Side | None:
    """The only side of a solution that has no words, and no names but those that the question gives."""
    if len(solution.statements) != 1:
        return None
    (statement,) = solution.statements
    side = statement.sides[0]
    if not statement.is_mention or not statement.stands_alone or side.amount is None or side.undefined:
        return None
    return side if all(map(setting.gives, names_of(side.amount.tree))) else None


@lru_cache(maxsize=1024)
def _has_a_sum_below(form: Expr) -> bool:
    return len(Algebra([form]).ratio(form).denominator) > 1


def _is_the_numerator(form: Expr, answer: Expr) -> bool:
    try:
        if not _has_a_sum_below(form):
            return False
        algebra = Algebra([form, answer])
        expected, given = algebra.ratio(form), algebra.ratio(answer)
    except (TooLarge, ZeroDivisionError):
        return False
    return bool(len(expected.denominator) > 1 and given.denominator.is_one() and given.numerator == expected.numerator)


@dataclass(frozen=True, kw_only=True)
class SingleKey(ValueKey):
    """One formula, one number, or either."""

    def _solution(self, lines: Sequence[str], lang: str) -> Solution:
        return read_solution(lines, self.setting.vocabulary(lang), self.unit, whole=self.count)

    def _work(self, solution: Solution) -> Work:
        return Work(solution, self.setting, self.symbols - self.setting.values.keys(), self.count)

    def follow(self, lines: Sequence[str], lang: str) -> Work:
        return self._work(self._solution(lines, lang))

    def _value(self, entry: Entry, work: Work) -> Value:
        amount = closed(entry, work)
        return self._value_of(amount, has_own_names=amount.tree != getattr(entry.side.amount, "tree", None))

    def _value_of(self, amount: Amount, has_own_names: bool) -> Value:
        plain, unit, values = (
            worked_out(amount.tree, self.setting.given, self.setting.domains),
            amount.unit,
            self.setting.values,
        )
        if (
            has_own_names
            and self.takes_numbers
            and symbols_of(plain) <= values.keys()
            and any(isinstance(node, Numeral) and not node.value.is_Integer for node in walk(plain))
        ):
            # The student's own results are numbers, so the data that stand beside them are meant as numbers too.
            plain = with_values(plain, values)
            if self.form is not None and self.number is not None and not unit and self.setting.time_unit:
                unit = unit_of(self.unit.dimension, self.setting.time_unit) if self.unit.time else unit
        elif symbols_of(plain) and unit and (unit.dimension == self.unit.dimension or not self.takes_numbers):
            # A formula holds in any unit.
            plain, unit = (Over(plain, 100) if unit == PERCENT else plain), NO_UNIT
        return Value(amount.tree, plain, unit)

    def _unrounded(self, last: Entry, answer: Value, work: Work) -> Iterator[Value]:
        """The sides that the last one only rounds, approximates or puts numbers into."""
        entry = last
        while entry.before and entry.before.side.amount:
            link, numeric = entry.link, not symbols_of(answer.plain)
            if numeric and self.takes_numbers:
                # The number must itself be the right one rounded, and in a right unit.
                exact = work.worlds[0](entry.step.origin or entry.step.leaf)
                if (
                    link not in (Link.ROUNDED, Link.CONVERTED, Link.SAME, Link.CLOSE)
                    or not last.digits
                    or not isinstance(exact, float)
                ):
                    return
                number = written(Rational(exact))
                if entry is last and not (
                    rounds_to(exact, last.digits)
                    and (last.digits.figures > 1 or entry.before.digits)
                    and self.bare().judge(Value(number, number, last.unit))
                ):
                    return
            elif not link.holds and not (numeric and link is Link.UNCHECKED):
                return
            entry = entry.before
            with suppress(ReadError, TooLarge):
                earlier = self._value(entry, work)
                yield (
                    replace(earlier, unit=earlier.unit or last.unit)
                    if numeric and not symbols_of(earlier.plain)
                    else earlier
                )

    def read(self, script: Script) -> Final[Value]:
        """Most answers are one formula and nothing else, and so have no step to follow."""
        if not script.has_lines and not script.followed:
            script.solution = self._solution(script.lines, script.lang)
            if (side := _lone_side(script.solution, self.setting)) and side.amount:
                return Final(self._value_of(side.amount, has_own_names=False), side.line)
            script.followed = self._work(script.solution)
        return self._last_result(script)

    def _last_result(self, script: Script) -> Final[Value]:
        work = script.work
        entry, rivals = final_entry(work, Wanted(self.unit, self.takes_numbers, self.count, self.probability))
        answer = self._value(entry, work)

        def other_answers() -> Iterator[Value]:
            for rival in rivals:
                with suppress(ReadError, TooLarge):
                    yield self._value(rival, work)

        unrounded = partial(self._unrounded, entry, answer, work)
        return Final(answer, entry.side.line, (entry,), unrounded=unrounded, rivals=other_answers)

    def _targets(self, work: Work, unit: Unit) -> list[list[float]]:
        """The values at each point that count as the key, for a step in some unit."""
        found = []
        keys = [self, *(each for each in self.alternatives if isinstance(each, SingleKey))]
        if self.setting.approximate:
            keys += [
                key
                for code, key in self.model_mistakes()
                if code == "exact_for_approximate" and isinstance(key, SingleKey)
            ]
        for key in keys:
            if key.number is not None:
                # A number without a unit has the key's, except that per cent is part of the number.
                own = (
                    unit
                    if unit and unit.dimension == key.unit.dimension
                    else NO_UNIT
                    if key.unit == PERCENT
                    else key.unit
                )
                found.append([float(value_at(key.number, {}) * key.unit.scale / own.scale)] * 2)
            if key.form is not None and not (unit and key.number is not None):
                values = [world(work.meanings.compiled(key.form)) for world in work.worlds]
                found += [values] if all(isinstance(value, float) for value in values) else []
        return found

    def blame(self, script: Script, final: Final[Value], judgement: Judgement) -> Blame | None:
        if judgement.outcome != "incorrect" or not final.entries:
            return None
        (entry,), work = final.entries, script.work
        if len(work.steps) == 1 and not entry.before and not script.listed:
            return None
        targets = self._targets(work, entry.unit)

        def reaches(values: Sequence[float], error: float) -> bool:
            tolerance = min(error, float(self.tolerance)) + _FLOAT_NOISE
            if self.count and any(target[0].is_integer() and 0 <= target[0] - values[0] < 1 for target in targets):
                return True
            return any(
                all(abs(a - b) <= tolerance * size_of(b) + 1e-15 for a, b in zip(values, target, strict=False))
                for target in targets
            )

        return blame_for(Trials(work, entry.step, reaches, self.facts))

    def judge(self, answer: Value) -> Judgement:
        given = answer.plain
        if isinstance(given, Grid) and given.shape != (1, 1):
            return Judgement("invalid", _("Give one answer here, not a list."), code="unreadable")
        return judge_formula(self, given.cells[0] if isinstance(given, Grid) else given, answer.unit)

    def fits(self, answer: Value) -> bool:
        given = answer.plain
        is_a_formula = bool(symbols_of(given))
        if isinstance(given, Grid) or (
            is_a_formula and self.form is not None and not symbols_of(self.form) and self.setting.values
        ):
            return super().fits(answer)
        try:
            if self.number is not None and not is_a_formula:
                return self.takes_numbers and is_near_enough(self.number, self.unit, given, answer.unit, self.margin)
            return self.form is not None and not answer.unit and same(self.form, given, self.setting.domains)
        except (ArithmeticError, TooLarge):
            return False

    def as_mistake(self, code: str, other: Key[Any]) -> Key[Any]:
        if isinstance(other, SingleKey) and code in SAME_NUMBER_IN_ANOTHER_UNIT:
            return replace(other, unit=self.unit)
        if isinstance(other, SingleKey) and code in HIDDEN_IN_THE_DATA and other.number is not None:
            return replace(other, form=None)
        return other

    def evident_mistakes(self, answer: Value) -> set[str]:
        """A probability's numerator alone."""
        if not self.probability or self.form is None or isinstance(answer.plain, Grid):
            return set()
        return {"not_normalised"} if _is_the_numerator(self.form, answer.plain) else set()

    def general_mistake(self, answer: Value) -> str | None:
        if not self.setting.loose:
            return super().general_mistake(answer)
        if any(
            isinstance(other, SingleKey) and self.by_the_same_rules(other).fits(answer) for other in self.other_parts()
        ):
            return "another_quantity"
        if (
            self.count
            and self.number is not None
            and not symbols_of(answer.plain)
            and not isinstance(answer.plain, Grid)
        ):
            with suppress(ArithmeticError):
                if abs(value_at(answer.plain, {}) - value_at(self.number, {})) <= 1 and self.form is None:
                    return "wrongly_rounded"
        general = super().general_mistake(answer)
        return general if general == "constant_factor" else near_miss(self, answer) or general

    def widget(self) -> Widget:
        return Widget(single=True)

    def flaw(self) -> Text | None:
        if self.number is None:
            return None
        value = value_at(self.number, {}) * self.unit.scale
        if value == 0 or (self.probability and min(value, 1 - value) < _NEGLIGIBLE):
            return _("The answer is 0, or a probability too near 0 or 1 to type.")
        return None
