"""An answer that is a table of a feeder's indices, whose entries differ in their units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...algebra.units import NO_UNIT
from ...algebra.written import grid
from ...messages import ReadError, Text, _
from ...reading.formulas import Amount
from ...reading.units import without_sharers
from ..script import Script
from ..solutions.work import Work
from .base import Final
from .single import SingleKey
from .table import TableKey
from .table_index_reading import SPELLINGS, IndexReader
from .table_reading import read_table
from .table_units import MixedUnitsKey
from .values import Value

_MOST_NAMED = 12


@dataclass(frozen=True, kw_only=True)
class IndicesKey(MixedUnitsKey):
    """The key of some `indices`, by their names in SPELLINGS, with a row for each of `points`.

    Without points they are the system's, in one column. One index has the key's `unit`; several have their `units`,
    to which an answer is converted as it is read.
    """

    indices: tuple[str, ...]
    points: tuple[str, ...] = ()

    def _index(self, cell: int) -> str:
        return self.indices[cell % len(self.indices)]

    def _name(self, cell: int) -> Text:
        name = SPELLINGS[self._index(cell)].shown
        return (
            _("{index} of {point}", index=name, point=self.points[cell // len(self.indices)]) if self.points else name
        )

    def follow(self, lines: Sequence[str], lang: str) -> Work:
        return super().follow(list(map(without_sharers, lines)), lang)

    def read(self, script: Script) -> Final[Value]:
        found = IndexReader(self, script).cells()
        missing = [cell for cell in range(self.shape[0] * self.shape[1]) if cell not in found]
        if not found or (missing and len(self.indices) == 1):
            return read_table(self, script)
        if missing:
            names = [self._name(cell) for cell in missing[:_MOST_NAMED]]
            raise ReadError(_("No value was found for: {names}.", names=names), 0, "wrong_form")
        cells, width = [found[cell] for cell in sorted(found)], self.shape[1]
        trees = [self._converted(each.amount(), cell) for cell, each in enumerate(cells)]
        table = grid(trees[start : start + width] for start in range(0, len(trees), width))
        entries = tuple(each.entry for each in cells if each.entry)
        return Final(Value.of(Amount(table), self.setting), max(each.line for each in cells), entries)

    def cell(self, index: int) -> SingleKey:
        return replace(super().cell(index), probability=self._index(index) == "asai")

    def instructions(self) -> list[Text]:
        found = TableKey.instructions(replace(self, unit=NO_UNIT) if self.units else self)
        if "asai" in self.indices and self.takes_numbers:
            found.append(_("Near 1, give as many after the nines."))
        return found + self._order([SPELLINGS[name].shown for name in self.indices])
