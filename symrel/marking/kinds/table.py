"""An answer that is a matrix, a vector or a table. It is marked cell by cell."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

from sympy import Expr

from ...algebra.units import Unit
from ...algebra.written import Grid, Over, grid, symbols_of, terms
from ...messages import ReadError, _
from ...reading.source import Source
from ...reading.statements import table_in, whole
from ..equivalence import compare
from ..judgement import Judgement, right, wrong, wrong_form
from .base import Mistaken, Widget
from .single import SingleKey, judge_formula, judged
from .values import Value, ValueKey, cells_of


def _cellwise(key: "TableKey", answer: Grid, unit: Unit) -> Judgement:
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
        return next((cell for cell in cells if not cell), right(all(cell.proved for cell in cells)))
    row, column = divmod(faulty[0], answer.shape[1])
    message = _("The entry in row {row}, column {column} is not right.", row=row + 1, column=column + 1)
    if 1 in answer.shape:
        message = _("Entry {number} is not right.", number=faulty[0] + 1)
    share = sum(map(bool, cells)) / len(cells) if key.by_cell else 0.0
    return replace(cells[faulty[0]], message=message, share=share, code=cells[faulty[0]].code if unit else None)


@dataclass(frozen=True, kw_only=True)
class TableKey(ValueKey):
    """`form` and `number` are grids. With `by_cell`, each right cell earns its share of the score."""

    transposable: bool = False
    by_cell: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return next(part.shape for part in (self.form, self.number) if isinstance(part, Grid))

    def read(self, text: str, lang: str) -> Value:
        """`[[0,7], [0,3]]` has four entries, unless the question has two."""
        self.check_length(text)
        source, shape = Source(text), self.shape

        def read(reading: Source) -> Value:
            return Value.of(table_in(reading, *whole(reading), self.setting.vocabulary(lang), shape[1]), self.setting)

        if (decimal := source.with_decimal_commas()).text != source.text:
            for reading in (source, decimal):
                with suppress(ReadError):
                    answer = read(reading)
                    if isinstance(answer.plain, Grid) and answer.plain.shape in (shape, shape[::-1]):
                        return answer
        answer, fractions = read(source), list(re.finditer(r"(?<![0-9.])0,[0-9]", source.text))
        if isinstance(answer.plain, Grid) and 0 < len(answer.plain.cells) - shape[0] * shape[1] <= len(fractions):
            message = _("With decimal commas, separate the entries with “;”.")
            raise source.error(message, fractions[0].start(), "ambiguous")
        return answer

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
                    "Your answer has {given} entries, in {rows} row(s); that is not the right size.",
                    given=len(given.cells),
                    rows=given.shape[0],
                )
            )
        judgements = [_cellwise(self, matrix, answer.unit) for matrix in candidates]
        return max(judgements, key=lambda each: (bool(each), each.outcome != "incorrect", each.share))

    def bare(self) -> Self:
        return replace(super().bare(), by_cell=False)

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
