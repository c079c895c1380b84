"""What the answers that are formulas or numbers have in common, whether they are one or a table of them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from sympy import Expr, Rational

from ...algebra.balls import Values, constant_value, rational, times, value_at
from ...algebra.numerals import digits_for, numeral
from ...algebra.textbook import in_order, written
from ...algebra.units import NO_UNIT, Unit
from ...algebra.written import Grid, grid, symbols_of
from ...derivation import Measure, Result
from ...messages import Text, _
from ...models.parameters import unit_text
from ...reading.formulas import Amount
from ..evaluation import worked_out
from ..numbers import Margin
from ..samples import DIGITS_OF_A_FORMULA, in_digits, samples
from ..setting import Setting, with_values
from . import value_mistakes
from .base import Key, Mistaken

DEFAULT_TOLERANCE = Rational(5, 1000)
_EXACTLY = Rational(1, 10**10)
_DIGITS_OF_A_NUMBER = 3


@dataclass(frozen=True)
class Value:
    """A student's formula, number or matrix: its `tree` as written, and `plain`, with all that it leaves undone done."""

    tree: Expr
    plain: Expr
    unit: Unit = NO_UNIT

    @classmethod
    def of(cls, amount: Amount, setting: Setting) -> "Value":
        return cls(amount.tree, worked_out(amount.tree, setting.given, setting.domains), amount.unit)

    def shown(self) -> list[object]:
        return [Measure(self.tree, self.unit) if self.unit else self.tree]


def cells_of(tree: Expr) -> list[Expr]:
    return tree.cells if isinstance(tree, Grid) else [tree]


def each_cell(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    return grid(map(change, row) for row in tree.rows) if isinstance(tree, Grid) else change(tree)


@dataclass(frozen=True, kw_only=True)
class ValueKey(Key[Value]):
    """The base of the keys whose answer is a formula or a number, alone or in a table.

    `form` is a written formula, and `number` its written value in `unit`. Where both are there, either will do.
    The key of a mistake is never shown, so its number may be a plain fraction.
    """

    form: Expr | None = None
    number: Expr | None = None
    unit: Unit = NO_UNIT
    accepts: Literal["formula", "number", "either"] = "either"
    tolerance: Rational = DEFAULT_TOLERANCE
    probability: bool = False
    count: bool = False

    @property
    def tree(self) -> Expr | None:
        return self.form

    @property
    def margin(self) -> Margin:
        return Margin(self.tolerance, self.probability, self.count)

    @property
    def takes_formulas(self) -> bool:
        return self.accepts != "number" and bool(self.symbols)

    @property
    def takes_numbers(self) -> bool:
        return self.number is not None and (self.accepts != "formula" or not self.symbols)

    def bare(self) -> Self:
        return super().bare().but(accepts="either")

    def takes_part(self, answer: Value) -> bool:
        return self.form is not None or not symbols_of(answer.plain)

    def mapped(self, change: Callable[[Expr], Expr]) -> Self:
        """The key with the same change made to its formula and its number."""
        return self.but(
            form=None if self.form is None else each_cell(self.form, change),
            number=None if self.number is None else each_cell(self.number, change),
        )

    def scaled(self, factor: Rational) -> Self:
        """The key's number times a factor."""
        number = None if self.number is None else each_cell(self.number, lambda cell: times(cell, factor))
        return self.but(form=None, number=number)

    def with_form(self, form: Expr) -> Self:
        """The key of another formula in the same symbols, with its number if that has one."""
        return self.with_forms([form])[0]

    def with_forms(self, forms: Sequence[Expr]) -> list[Self]:
        """The same for several, which are likely to have parts in common with this key's formula."""
        values = Values(self.setting.values)

        def number_of(form: Expr) -> Expr | None:
            if self.form is None or self.number is None or not symbols_of(form) <= values.point.keys():
                return None
            try:
                # The key's number may be in another unit than its formula.
                own = 0 if isinstance(form, Grid) else values(self.form)
                scale = constant_value(self.number) / own if own else 1
                return each_cell(form, lambda cell: written(rational(values(cell) * scale)))
            except ArithmeticError:
                return None

        return [self.but(form=form, number=number_of(form)) for form in forms]

    def in_unit(self, unit: Unit) -> Self:
        if self.number is None:
            return self
        factor = self.unit.scale / unit.scale
        return replace(
            self, number=each_cell(self.number, lambda cell: written(value_at(cell, {}) * factor)), unit=unit
        )

    def by_the_same_rules(self, other: "ValueKey") -> Self:
        """Another result, such as that of a mistake, to be judged as this key is."""
        return self.bare()._with_result_of(other)

    def _with_result_of(self, other: "ValueKey") -> Self:
        if other.unit != self.unit and other.unit.dimension == self.unit.dimension:
            other = other.in_unit(self.unit)
        return self.but(form=other.form, number=other.number, unit=other.unit, count=self.count and other.count)

    def mistakes(self, answer: Value) -> Iterator[Mistaken]:
        yield from value_mistakes.of_any_value(bare := self.bare(), answer)
        for code, other in super().mistakes(answer):
            assert isinstance(other, ValueKey)
            yield code, bare._with_result_of(other)

    def fits(self, answer: Value) -> bool:
        if symbols_of(answer.plain) and self.form is not None and not self.symbols and self.setting.values:
            # The mistake was worked out in numbers, so the formula is tried on the same ones.
            tried = with_values(answer.plain, self.setting.values)
            strict = replace(self, number=self.form, unit=NO_UNIT, tolerance=_EXACTLY, count=False)
            return not symbols_of(tried) and strict.fits(Value(tried, tried))
        return super().fits(answer)

    def general_mistake(self, answer: Value) -> str | None:
        return value_mistakes.in_general(self, answer)

    def fingerprint(self, answer: Value, diagnosis: str | None) -> object:
        """Formulas are alike if they agree to 30 digits at three points, and numbers if they agree to three."""
        cells = cells_of(answer.plain)
        if symbols_of(answer.plain):
            return [[in_digits(value, DIGITS_OF_A_FORMULA) for value in samples(cell)] for cell in cells]
        if diagnosis not in (None, "constant_factor", "follow_through"):
            # Each student has other data, so it is the mistake that their numbers share.
            return diagnosis
        numbers = [value_at(cell, {}) * (answer.unit or self.unit).scale for cell in cells]
        if diagnosis == "constant_factor" and self.number is not None and not isinstance(self.number, Grid):
            return diagnosis, in_digits(numbers[0] / value_at(self.number, {}) / self.unit.scale, 1)
        found = []
        for number in numbers:
            # Near 1 it is the distance from 1 that tells two probabilities apart.
            near = bool(self.probability and 1 < 2 * number < 2)
            found.append((near, in_digits(1 - number if near else number, _DIGITS_OF_A_NUMBER)))
        return found

    @property
    def digits(self) -> int:
        """Rounded to so many digits, any number is within the tolerance."""
        return max(2, math.ceil(math.log10(5 / float(self.tolerance)) - 1e-9)) if self.tolerance else 15

    def instructions(self) -> list[Text]:
        found: list[Text] = []
        if self.takes_numbers and self.count:
            found.append(_("Give a whole number."))
        elif self.takes_numbers:
            found.append(
                _("Give a formula, or a number to {count} significant digits.", count=self.digits)
                if self.takes_formulas
                else _("Give {count} significant digits.", count=self.digits)
            )
            if self.probability:
                found.append(_("Near 1, give as many after the nines."))
        if self.takes_numbers and self.unit:
            found.append(_("Unit: {unit}.", unit=unit_text(self.unit)))
        return found + self.demands()

    def demands(self) -> list[Text]:
        found: list[Text] = [] if self.takes_numbers else [_("Give a formula.")]
        if self.requirements.in_terms_of is not None:
            found.append(_("Write it in terms of {symbols}.", symbols=in_order(self.requirements.in_terms_of)))
        if self.requirements.simplified:
            found.append(_("Simplify it."))
        return found

    def terms(self) -> list[object]:
        return [part for part in (self.form, self.number) if part is not None]

    def listed(self, results: Sequence[Result]) -> list[object]:
        """The number where one is asked for, and otherwise the formula."""
        if self.number is None or self.accepts == "formula":
            several = isinstance(self.form, Grid) and not isinstance(results[0].form, Grid)
            return [result.form for result in (results if several else results[:1])]
        values = [value_at(cell, {}) for cell in cells_of(self.number)]
        numbers = [numeral(value, min(digits_for(value), 12)) for value in values]
        return [*numbers[:-1], Measure(numbers[-1], self.unit)]
