"""Finds a table that is laid out as lines of cells, with or without headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...algebra.written import Grid, symbols_of
from ...messages import ReadError
from ...reading.formulas import Amount
from ...reading.own_names import Names
from ...reading.sides import read_side
from ...reading.source import IMPLIES, Source
from ...reading.typed_tables import rows_in
from ...reading.typing_habits import tidied
from ...reading.words import REMARK, words_in
from .labels import count_upwards, namings, plain, rows_named

if TYPE_CHECKING:
    from .table import TableKey

Cells = list[list[Amount]]

_LABEL = re.compile(rf"(?:[^:=≈{IMPLIES}\[]*[:=≈{IMPLIES}])*")
_RULE = re.compile(r"[-|:+=_ ]*")


@dataclass(frozen=True)
class _Line:
    """A line's label and its cells. A cell that is no formula of the question stays a text."""

    number: int
    label: str
    cells: Sequence[Amount | str]
    # More than spaces set its cells apart.
    punctuated: bool


class TableRows:
    """A student's lines, cut into the cells of a table."""

    def __init__(self, key: "TableKey", lines: Sequence[str], lang: str) -> None:
        self.key, self.lang, self.text = key, lang, "\n".join(lines)
        self.names = Names(key.setting.vocabulary(lang))
        self.lines = [self._line(number, line) for number, line in enumerate(lines, 1) if not _RULE.fullmatch(line)]

    def _cell(self, source: Source, start: int, end: int) -> Amount | str:
        try:
            amount, undefined = read_side(source, start, end, self.names, self.key.unit)
        except ReadError:
            return source.text[start:end]
        return source.text[start:end] if undefined or isinstance(amount.tree, Grid) else amount

    def _line(self, number: int, line: str) -> _Line:
        source = tidied(Source(line.replace("|", "&"), prose=True), self.names.question)
        label = _LABEL.match(source.text)
        assert label
        rows = rows_in(source, *source.trimmed(label.end(), len(source.text.rstrip(" .")), " "))
        cells = [self._cell(source, *span) for row in rows for span in row if span[0] < span[1]]
        return _Line(number, label.group(), cells, bool(re.search(r"[,;&\[]", source.text[label.end() :])))

    def _as_label(self, cell: Amount | str) -> str:
        return cell if isinstance(cell, str) else plain(cell.tree, self.lang)

    def _in_order(self, labels: Sequence[str], rows: Cells, down: bool) -> Cells | None:
        """Rows in the order that their labels name. None if the labels differ, and cannot be placed."""
        different = {tuple(re.findall(r"\w+", label)) for label in labels[1:]}
        if different <= {()} or len(different) < 2 < len(labels):
            return rows
        own = self.key.rows if down else self.key.columns
        for names in namings(own, len(rows), self.text, self.lang):
            places = rows_named(labels, names)
            if set(places) == set(range(len(rows))):
                return [rows[places.index(index)] for index in range(len(rows))]
        # Rows that are only numbered, such as classes, may be labelled by any quantity that grows down the table.
        return rows if sum(bool(naming.names) for naming in own) < 2 and count_upwards(labels) else None

    def _row(self, line: _Line, width: int) -> tuple[str, list[Amount]] | None:
        """A line's last cells; what stands before them, one number at most, is part of its label."""
        cells = list(line.cells)
        while len(cells) > width and isinstance(cells[-1], str):
            cells.pop()
        heading, amounts = cells[:-width], [cell for cell in cells[-width:] if isinstance(cell, Amount)]
        if len(amounts) != width or sum(isinstance(cell, Amount) for cell in heading) > 1:
            return None
        return " ".join([line.label, *map(self._as_label, heading)]), amounts

    def _of_lines(self, lines: Sequence[_Line]) -> Cells | None:
        down = len(lines) == self.key.shape[0]
        rows = [row for line in lines if (row := self._row(line, self.key.shape[down]))]
        if len(rows) < len(lines):
            return None
        return self._in_order([label for label, _cells in rows], [cells for _label, cells in rows], down)

    def _of_one_line(self, line: _Line, above: _Line | None) -> Cells | None:
        """A vector on one line: under a line of headings, as pairs such as `(1, 0.9)`, or bare."""
        count, down = max(self.key.shape), self.key.shape[0] > 1
        amounts = [cell for cell in line.cells if isinstance(cell, Amount)]
        if len(amounts) == len(line.cells) == 2 * count:
            labels = list(map(self._as_label, amounts[::2]))
            paired = count_upwards(labels) and len(set(labels)) == count
            return self._in_order(labels, [[cell] for cell in amounts[1::2]], down) if paired else None
        # One formula may have spaces between its factors.
        if len(amounts) != count or not (line.punctuated or not any(symbols_of(cell.tree) for cell in amounts)):
            return None
        if not self._row(line, count):
            return None
        headings, rows = list(map(self._as_label, above.cells[-count:] if above else ())), [[cell] for cell in amounts]
        return (self._in_order(headings, rows, down) if len(headings) == count else None) or rows

    def last_table(self) -> tuple[Cells, int] | None:
        """The last lines that are a table of the key's size, and the number of the last of them."""
        shape = self.key.shape
        for end in range(len(self.lines), 0, -1):
            last, above = self.lines[end - 1], self.lines[end - 2] if end > 1 else None
            if REMARK.intersection(words_in(last.label)):
                continue
            if 1 in shape and (cells := self._of_one_line(last, above)):
                return cells, last.number
            for height in (height for height in dict.fromkeys(shape) if 1 < height <= end):
                # With one more cell above it, a column is one of another size.
                longer = 1 in shape and end > height and self._of_lines(self.lines[end - height - 1 : end - 1])
                if not longer and (cells := self._of_lines(self.lines[end - height : end])):
                    return cells, last.number
        return None
