"""Marks a matrix, a vector or a table, cell by cell."""

from dataclasses import replace

from sympy import Expr

from ..algebra.units import NO_UNIT, Unit
from ..algebra.written import Grid, grid, symbols_of
from ..messages import _
from .equivalence import compare
from .formulas import judge_formula, judged
from .judgement import Judgement, right, wrong, wrong_form
from .key import Key


def shape_of(key: Key) -> tuple[int, int] | None:
    return next((part.shape for part in (key.form, key.number) if isinstance(part, Grid)), None)


def _cellwise(key: Key, answer: Grid, unit: Unit) -> Judgement:
    forms, numbers = (
        part.cells if isinstance(part, Grid) else [None] * len(answer.cells) for part in (key.form, key.number)
    )
    # In a matrix of formulas a 0 or a 1 is a formula too, and a number near the entry's value is not.
    symbolic = (
        isinstance(key.form, Grid) and bool(symbols_of(key.form)) and (key.number is None or bool(symbols_of(answer)))
    )
    cells = []
    for form, number, cell in zip(forms, numbers, answer.cells, strict=True):
        if symbolic and not symbols_of(cell) and not key.rounded:
            cells.append(judged(compare(form, cell, key.domains)))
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


def judge_matrix(key: Key, answer: Expr, unit: Unit = NO_UNIT) -> Judgement:
    shape = shape_of(key)
    assert shape is not None
    if not isinstance(answer, Grid):
        if shape != (1, 1):
            return wrong_form(_("This question asks for several entries: write them as [a, b] or [[a, b], [c, d]]."))
        answer = grid([[answer]])
    either_way = key.transposable or 1 in shape
    candidates = [matrix for matrix in (answer, answer.transposed())[: 1 + either_way] if matrix.shape == shape]
    if not candidates:
        if answer.shape == (shape[0], 1):
            return wrong_form(_("Separate the entries of a row with commas: [[a, b], [c, d]]."))
        return wrong(
            _(
                "Your answer has {given} entries, in {rows} row(s); that is not the right size.",
                given=len(answer.cells),
                rows=answer.shape[0],
            )
        )
    judgements = [_cellwise(key, matrix, unit) for matrix in candidates]
    return max(judgements, key=lambda judgement: (bool(judgement), judgement.outcome != "incorrect", judgement.share))
