"""CSV as spreadsheets save it: any separator, a title above the header, empty rows."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path

from ..messages import InputError, Place, _
from .files import read_text

_MOST_ROWS_ABOVE = 20


def _folded(heading: str) -> str:
    letters = unicodedata.normalize("NFKD", heading.replace("º", "").replace("°", "")).lower()
    return re.sub(r"[^a-z0-9]", "", letters)


def read_table(path: Path, columns: Mapping[str, Collection[str]]) -> list[tuple[int, dict[str, str]]]:
    """Each row's line and its cells. `columns` gives the headings that each may have, in lower case without spaces."""
    text = read_text(path).rstrip("\x1a").replace("\u00a0", " ")
    best: tuple[int, list[tuple[int, list[str]]], dict[str, int]] = (0, [], {})
    for separator in ",;\t|":
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t", strict=True
        )
        try:
            rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
        except csv.Error:
            continue
        for index, (_line, row) in enumerate(rows[:_MOST_ROWS_ABOVE]):
            found = {
                name: place
                for name, headings in columns.items()
                for place, cell in reversed(list(enumerate(row)))
                if _folded(cell) in headings
            }
            if len(found) > best[0] or (found and len(found) == best[0] and len(row) > len(best[1][0][1])):
                best = (len(found), rows[index:], found)
    if not best[0]:
        raise InputError(
            _("No header row was found with any of the columns: {names}.", names=list(columns)), Place(str(path), 1)
        )
    (_line, header), *body = best[1]
    table = []
    for line, row in body:
        if any(row[len(header) :]):
            raise InputError(
                _("This row has more cells than the header. Put a text with a separator in quotes."),
                Place(str(path), line),
            )
        if any(character.isalnum() for cell in row for character in cell) and row != header:
            table.append((line, {name: row[place] if place < len(row) else "" for name, place in best[2].items()}))
    return table
