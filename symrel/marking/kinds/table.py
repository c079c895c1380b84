"""An answer that is a matrix, a vector or a table. It is marked cell by cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from sympy import Expr

from ...algebra.units import Unit
from ...algebra.written import Grid, Over, grid, symbols_of, terms
from ...messages import Text, _, plural
from ...reading.solution import read_solution
from ..equivalence import compare
from ..judgement import Judgement, right, wrong, wrong_form
from ..script import Script
from ..solutions.mending import ROUNDING, Blame
from ..solutions.work import Work
from .base import Final, Mistaken, Widget
from .labels import Naming, plain
from .near_misses import near_miss
from .single import SingleKey, judge_formula, judged
from .table_columns import TableColumns
from .table_reading import read_table
from .values import Value, ValueKey, cells_of

_MOST_CELLS_MENDED = 4
_MOST_CELLS_COMPARED = 12


def _wrong_entry(key: "TableKey", index: int) -> Text:
    """An entry is called by its name, since a student who labels the entries may give them in any order."""
    rows, columns = key.shape
    for naming in key.rows if rows > 1 else key.columns:
        if len(naming.names) == rows * columns and plain(naming.names[index], "en") != str(index + 1):
            return _("The entry for {name} is not right.", name=naming.names[index])
    return _("Entry {number} is not right.", number=index + 1)


def _cellwise(key: "TableKey", answer: Grid, unit: Unit, turned: bool) -> tuple[Judgement, int]:
    """The judgement, and how many cells are wrong. `turned` says that the student's rows are the key's columns."""
    forms, numbers = (
        part.cells if isinstance(part, Grid) else [None] * len(answer.cells) for part in (key.form, key.number)
    )
    # In a matrix of formulas a 0 or a 1 is a formula too, and a number near the entry's value is not.
    symbolic = (
        isinstance(key.form, Grid) and bool(symbols_of(key.form)) and (key.number is None or bool(symbols_of(answer)))
    )
    cells = []
    for form, number, cell in zip(forms, numbers, answer.cells, strict=True):
        if symbolic and not symbols_of(cell) and not key.setting.rounded:
            cells.append(judged(compare(form, cell, key.setting.domains)))
        else:
            cells.append(judge_formula(replace(key, form=form, number=number), cell, unit))
    faulty = [index for index, cell in enumerate(cells) if cell.outcome == "incorrect"]
    if not faulty:
        return next((cell for cell in cells if not cell), right(all(cell.proved for cell in cells))), 0
    row, column = divmod(faulty[0], answer.shape[1])
    if turned:
        row, column = column, row
    message: Text = _("The entry in row {row}, column {column} is not right.", row=row + 1, column=column + 1)
    if 1 in answer.shape:
        message = _wrong_entry(key, faulty[0])
    share = sum(map(bool, cells)) / len(cells) if key.by_cell else 0.0
    return replace(cells[faulty[0]], message=message, share=share, code=cells[faulty[0]].code if unit else None), len(
        faulty
    )


@dataclass(frozen=True, kw_only=True)
class TableKey(ValueKey):
    """The key of a question that asks for a vector, a matrix or a table.

    `form` and `number` are grids. With `by_cell`, each right cell earns its share of the score.
    """

    transposable: bool = False
    by_cell: bool = False
    # The names by which a student may label the rows and the columns.
    rows: tuple[Naming, ...] = ()
    columns: tuple[Naming, ...] = ()

    @property
    def shape(self) -> tuple[int, int]:
        return next(part.shape for part in (self.form, self.number) if isinstance(part, Grid))

    def follow(self, lines: Sequence[str], lang: str) -> Work:
        if table := TableColumns(self, lines, lang).last_table():
            # A whole row would be read as the product of its cells.
            asked = {number: cells[table.column] for number, cells in table.rows.items()}
            lines = [asked.get(number, line) for number, line in enumerate(lines, 1)]
        solution = read_solution(lines, self.setting.vocabulary(lang), self.unit, tables=True)
        return Work(solution, self.setting, self.symbols if self.number is None else frozenset(), self.count)

    def read(self, script: Script) -> Final[Value]:
        return read_table(self, script)

    def cell(self, index: int) -> SingleKey:
        """The key of one entry, counted row by row."""
        form, number = (None if part is None else cells_of(part)[index] for part in (self.form, self.number))
        rules = {
            name: getattr(self, name) for name in ("setting", "unit", "tolerance", "probability", "count", "facts")
        }
        return SingleKey(form=form, number=number, **rules)

    def blame(self, script: Script, final: Final[Value], judgement: Judgement) -> Blame | None:
        """Where each entry is worked out on its own, the wrong ones are mended as single answers are."""
        cells, found = cells_of(final.answer.plain), list[Blame | None]()
        if judgement.outcome != "incorrect" or not script.has_lines or len(final.entries) != len(cells):
            return None
        for index, entry in enumerate(final.entries):
            key, value = self.cell(index), Value(cells[index], cells[index], final.answer.unit)
            if (own := key.judge(value)).outcome == "incorrect" and len(found) < _MOST_CELLS_MENDED:
                found.append(key.blame(script, Final(value, entry.side.line, (entry,)), own))
        blames = [blame for blame in found if blame]
        if not blames or (len(blames) < len(found) and all(blame.code == ROUNDING for blame in blames)):
            return None
        first = min(blames, key=lambda blame: (blame.code == ROUNDING, blame.line))
        return replace(first, mended=len(found) < _MOST_CELLS_MENDED and all(each == first for each in found))

    def judge(self, answer: Value) -> Judgement:
        given, shape = answer.plain, self.shape
        if not isinstance(given, Grid):
            if shape != (1, 1):
                return wrong_form(
                    _("This question asks for several entries: write them as [a, b] or [[a, b], [c, d]].")
                )
            given = grid([[given]])
        readings = (given, given.transposed()) if self.transposable or 1 in shape else (given,)
        candidates = [matrix for matrix in readings if matrix.shape == shape]
        if not candidates:
            if given.shape == (shape[0], 1):
                return wrong_form(_("Separate the entries of a row with commas: [[a, b], [c, d]]."))
            return wrong(
                _(
                    "Your answer has {entries}, in {rows}; that is not the right size.",
                    entries=plural("{count} entry", "{count} entries", len(given.cells)),
                    rows=plural("{count} row", "{count} rows", given.shape[0]),
                )
            )
        judgements = [_cellwise(self, matrix, answer.unit, matrix is not given) for matrix in candidates]
        return min(judgements, key=lambda each: (not each[0], each[1]))[0]

    def bare(self) -> Self:
        return super().bare().but(by_cell=False)

    def fits(self, answer: Value) -> bool:
        return (self.form is not None or self.number is not None) and super().fits(answer)

    def mistakes(self, answer: Value) -> Iterator[Mistaken]:
        yield from super().mistakes(answer)
        if isinstance(answer.plain, Grid) and 1 not in answer.plain.shape and not self.transposable:
            form, number = (part.transposed() if isinstance(part, Grid) else None for part in (self.form, self.number))
            yield "transposed", replace(self.bare(), form=form, number=number)

    def evident_mistakes(self, answer: Value) -> set[str]:
        """A vector that becomes the key when it is divided by its sum."""
        given = answer.plain
        if not isinstance(given, Grid) or 1 not in given.shape:
            return set()
        shares = grid([Over(cell, terms(given.cells)) for cell in row] for row in given.rows)
        return {"not_normalised"} if self.bare().fits(Value(shares, shares)) else set()

    def general_mistake(self, answer: Value) -> str | None:
        """The right entries in another order; or one mistake that explains each wrong entry."""
        cells = cells_of(answer.plain)
        if general := super().general_mistake(answer):
            return general
        if (
            not self.setting.loose
            or 1 not in self.shape
            or len(cells) != max(self.shape)
            or len(cells) > _MOST_CELLS_COMPARED
        ):
            return None
        keys, values = list(map(self.cell, range(len(cells)))), [Value(cell, cell, answer.unit) for cell in cells]
        wrong = [index for index in range(len(cells)) if not keys[index].fits(values[index])]
        if all(
            any(keys[a].fits(values[b]) for b in wrong) and any(keys[b].fits(values[a]) for b in wrong) for a in wrong
        ):
            return "wrong_order"
        codes = {near_miss(keys[index], values[index]) for index in wrong[:_MOST_CELLS_MENDED]}
        return codes.pop() if len(codes) == 1 and "intermediate_value" not in codes else None

    def widget(self) -> Widget:
        return Widget(shape=self.shape)

    def terms(self) -> list[object]:
        """The entries of a matrix are the model's own rates, so only all of them together give it away."""
        parts = [part for part in (self.form, self.number) if part is not None]
        if min(self.shape) > 1 and not self.by_cell:
            return list(parts)
        return [cell for part in parts for cell in cells_of(part)]


def value_key(form: Expr | None, number: Expr | None, **fields: Any) -> ValueKey:
    """The key of a formula and its number, of the kind that their shape calls for."""
    kind = TableKey if isinstance(form, Grid) or isinstance(number, Grid) else SingleKey
    return kind(form=form, number=number, **fields)
