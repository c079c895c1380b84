"""What the tables have in common whose entries differ in their units."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from sympy import Expr

from ...algebra.balls import value_at
from ...algebra.numerals import digits_for, numeral
from ...algebra.textbook import written
from ...algebra.units import PERCENT, Unit
from ...algebra.written import Factors, Grid, symbols_of
from ...derivation import Measure, Result
from ...messages import InputError, Listing, ReadError, Text, _
from ...models.parameters import unit_text
from ...reading.formulas import Amount
from ..judgement import Judgement, right
from .base import Mistaken
from .single import SingleKey
from .table import TableKey
from .values import Value, cells_of


@dataclass(frozen=True, kw_only=True)
class MixedUnitsKey(TableKey):
    """The entries of a row have their `units`, to which an answer is converted as it is read.

    Without `units`, all have the key's `unit`.
    """

    units: tuple[Unit, ...] = ()
    by_cell: bool = True

    @abstractmethod
    def _name(self, cell: int) -> Text:
        """What a message calls an entry."""

    def _unit(self, cell: int) -> Unit:
        return self.units[cell % len(self.units)] if self.units else self.unit

    def _converted(self, amount: Amount, cell: int) -> Expr:
        typed, own = amount.unit, self._unit(cell)
        if not typed or typed == own or symbols_of(amount.tree):
            return amount.tree
        if own.powers[-1:] == (("year", -1),) and typed.dimension.time == 1 and not own.dimension.time:
            # Asked for the hours of a year, a student may leave the year out.
            typed = Unit((*typed.powers, ("year", -1)))
        if typed.dimension != own.dimension or (typed == PERCENT and own):
            message = _("The unit that you give for {name} does not measure it.", name=self._name(cell))
            raise ReadError(message, 0, "wrong_form")
        return amount.tree if typed.scale == own.scale else Factors(amount.tree, written(typed.scale / own.scale))

    def in_unit(self, unit: Unit) -> Self:
        if self.units:
            raise InputError(_("These indices differ in their units, so the part cannot ask for one."))
        return super().in_unit(unit)

    def cell(self, index: int) -> SingleKey:
        return replace(super().cell(index), unit=self._unit(index))

    def judge(self, answer: Value) -> Judgement:
        given = answer.plain
        if not isinstance(given, Grid) or not (
            given.shape == self.shape or (1 in self.shape and given.shape == self.shape[::-1])
        ):
            return super().judge(answer)
        cells = [self.cell(place).judge(Value(cell, cell, answer.unit)) for place, cell in enumerate(given.cells)]
        faulty = [place for place, cell in enumerate(cells) if cell.outcome == "incorrect"]
        if not faulty:
            return next((cell for cell in cells if not cell), right(all(cell.proved for cell in cells)))
        share = sum(map(bool, cells)) / len(cells) if self.by_cell else 0.0
        message = _("The entry for {name} is not right.", name=self._name(faulty[0]))
        return replace(cells[faulty[0]], message=message, share=share)

    def mistakes(self, answer: Value) -> Iterator[Mistaken]:
        """Only those of the model: the entries are no probabilities, and have no one unit to be mistaken."""
        for code, other in self.model_mistakes():
            if isinstance(other, type(self)) and other.shape == self.shape:
                yield code, self.by_the_same_rules(other)

    def evident_mistakes(self, answer: Value) -> set[str]:
        return set()

    def _order(self, names: Sequence[Text]) -> list[Text]:
        """The instruction that gives the entries of a row with their units."""
        if not (self.units and self.takes_numbers):
            return []
        pairs = zip(names, self.units, strict=True)
        shown = [Listing((name, " (", unit_text(unit), ")") if unit else (name,), "") for name, unit in pairs]
        return [_("Name each entry, or keep this order: {names}.", names=shown)]

    def listed(self, results: Sequence[Result]) -> list[object]:
        if self.number is None or self.accepts == "formula" or not self.units:
            return super().listed(results)
        values = [value_at(cell, {}) for cell in cells_of(self.number)]
        return [
            Measure(numeral(value, min(digits_for(value), 12)), self._unit(cell)) for cell, value in enumerate(values)
        ]
