"""CSV and xlsx as spreadsheets save them: any separator, a title above the header, empty rows, units in headings."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import dataclass
from pathlib import Path

from ..messages import InputError, Place, _
from .files import decoded, read_bytes
from .headings import read_scale
from .workbooks import Rows, Uncalculated, read_workbook, unreadable_workbook

_MOST_ROWS_ABOVE = 20
_FEWEST_OF_A_RIVAL = 3
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_IN_BRACKETS = re.compile(r"(.*?) *[(\[](.*)[)\]][ *:]*")
_GAP = re.compile(r"(?:[ _,/](?:in|em))?[ _,]+|/(?=[^\W\d_]+$)|(?=/)")

Columns = Mapping[str, Collection[str]]


@dataclass(frozen=True)
class Table:
    """A table from a CSV or xlsx file.

    `rows` hold each row's line and its cells. `units` are what the headings add, as the h of “MTBF (h)”.

    `positions` say where in the `header` each column stands, and `whole_rows` have the other columns' cells too.
    `rivals` are the other sheets of the workbook that have such a header.
    """

    source: str
    line: int
    header: list[str]
    units: dict[str, str]
    rows: list[tuple[int, dict[str, str]]]
    positions: dict[str, int]
    whole_rows: dict[int, list[str]]
    rivals: list[str]

    def place(self, line: int | None = None) -> Place:
        return Place(self.source, line or self.line)


def folded(text: str) -> str:
    """In lower case, with letters and digits only."""
    letters = unicodedata.normalize("NFKD", text.replace("º", "").replace("°", "")).lower().replace("λ", "lambda")
    return re.sub(r"[^a-z0-9]", "", letters)


def _unit_after(heading: str, names: Collection[str], measured: bool) -> str | None:
    """None if the heading is none of the names."""
    if measured and (match := _IN_BRACKETS.fullmatch(heading)) and folded(match[1]) in names:
        return match[2].strip()
    if folded(heading) in names:
        return "%" if measured and "%" in heading else ""
    for gap in _GAP.finditer(heading) if measured else ():
        if folded(heading[: gap.start()]) in names and read_scale(unit := heading[gap.end() :]):
            return unit
    return None


def _found(row: list[str], columns: Columns, measured: bool) -> dict[str, tuple[int, str]]:
    return {
        name: (place, unit)
        for name, headings in columns.items()
        for place, cell in reversed(list(enumerate(row)))
        if len(cell) < 100 and (unit := _unit_after(cell, headings, measured)) is not None
    }


def readings_of(path: Path, decode: Callable[[bytes], str] = decoded) -> Iterator[tuple[str, Rows]]:
    """The name and the rows of each sheet; or of the text, by each separator."""
    place, content = Place(str(path)), read_bytes(path)
    if content.startswith(_OLD_OFFICE):
        raise unreadable_workbook(place)
    if content.startswith(_ZIP):
        sheets = read_workbook(content, place)
        yield from ((f"{path}[{name}]" if len(sheets) > 1 else str(path), rows) for name, rows in sheets.items())
        return
    text = unicodedata.normalize("NFC", decode(content)).rstrip("\x1a\0")
    for separator in ",;\t|":
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t", strict=True
        )
        try:
            yield str(path), [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
        except csv.Error:
            continue


def table_with(path: Path, columns: Columns, suits: Callable[[Set[str]], bool], measured: bool = True) -> Table | None:
    """The best table whose header `suits`, by the names of the columns that it has; None if there is none."""
    best: tuple[tuple[int, ...], str, Rows] | None = None
    headed: dict[str, int] = {}
    for source, rows in readings_of(path):
        for index, (_line, row) in enumerate(rows[:_MOST_ROWS_ABOVE]):
            if (found := _found(row, columns, measured)) and suits(found.keys()):
                fits = not any(any(other[len(row) :]) for _line, other in rows[index:])
                rank = (len(found), sum(map(bool, row)), len(row), fits)
                best = (rank, source, rows[index:]) if best is None or rank > best[0] else best
                headed[source] = max(headed.get(source, 0), len(found))
    if best is None:
        return None
    _rank, source, ((first, header), *body) = best
    found, table = _found(header, columns, measured), []
    for line, row in body:
        if any(row[len(header) :]):
            raise InputError(
                _("This row has more cells than the header. Put a text with a separator in quotes."),
                Place(source, line),
            )
        for name, (place, _unit) in found.items() if measured else ():
            if place < len(row) and isinstance(row[place], Uncalculated):
                message = _(
                    "The formula in the column “{column}” has no stored value. Open the workbook in a spreadsheet, and save it.",
                    column=name,
                )
                raise InputError(message, Place(source, line))
        if any(character.isalnum() for cell in row for character in cell) and row != header:
            table.append((line, {name: row[place] if place < len(row) else "" for name, (place, _u) in found.items()}))
    units = {name: unit for name, (_place, unit) in found.items()}
    positions = {name: place for name, (place, _unit) in found.items()}
    rivals = [
        other for other, count in headed.items() if other != source and count >= min(len(found), _FEWEST_OF_A_RIVAL)
    ]
    return Table(source, first, header, units, table, positions, dict(body), rivals)


def find_table(path: Path, columns: Columns, measured: bool = True) -> Table:
    """`columns` gives the headings that each may have, folded. With `measured`, a heading may end in a unit."""
    if (table := table_with(path, columns, bool, measured)) is None:
        raise InputError(
            _("No header row was found with any of the columns: {names}.", names=list(columns)), Place(str(path), 1)
        )
    return table
