"""The rows and cells of a matrix or a table, however they are set apart: `[a b; c d]`, `{{a, b}, {c, d}}`, columns."""

import re

from .source import BLANKS, LINE_BREAK, Source, Span
from .units import UNIT_WORD

# A space parts two cells unless an operator or a unit bridges it. A sign that touches what follows starts a cell.
_GAP = re.compile(
    rf"(?<=[^-+*/^= ])(?!(?<=[0-9]) +(?:{UNIT_WORD}(?![0-9])|(?:per|por) |[eE][-+][0-9])) +(?=[-+][^ ]|[^-+*/^=% ])"
)


def _groups(source: Source, start: int, end: int) -> list[Span] | None:
    """What is inside each bracket, if a stretch is nothing but brackets with separators between them."""
    found = []
    for index in source.outermost(start, end):
        if source.text[index] in "[({⦃":
            found.append((index + 1, source.closing[index]))
        elif source.text[index] not in BLANKS + ",;":
            return None
    return found


def cells_in(source: Source, start: int, end: int) -> list[Span]:
    start, end = source.trimmed(start, end, BLANKS + ",;")
    for separator in ";&":
        if source.find(start, end, separator):
            return [source.trimmed(*cell, " ,") for cell in source.split(start, end, separator)]
    outermost = set(source.outermost(start, end))
    gaps = [gap.start() for gap in _GAP.finditer(source.text, start, end) if gap.start() in outermost]
    if commas := source.plain_commas(start, end):
        spaced = any(source.text[comma + 1] == " " for comma in commas)
        return source.cut(start, end, commas) if spaced else source.split(start, end, ",")
    if (
        source.find(start, end, ",")
        and (not gaps or "." in source.text[start:end])
        and not re.fullmatch(r"-?0,[0-9]+%?", source.text[start:end])
    ):
        return source.split(start, end, ",")
    return source.cut(start, end, gaps)


def rows_in(source: Source, start: int, end: int) -> list[list[Span]]:
    start, end = source.trimmed(start, end, BLANKS)
    groups = _groups(source, start, end)
    if (
        groups
        and (len(groups) > 1 or source.text[start] != "(")
        and all(len(cells_in(source, *each)) > 1 or source.text[each[0] - 1] != "(" for each in groups)
    ):
        return [
            row
            for group in groups
            for row in (rows_in(source, *group) if len(groups) == 1 else [cells_in(source, *group)])
        ]
    for separator in (LINE_BREAK, ";"):
        rows = [row for row in source.split(start, end, separator) if row[0] < row[1]]
        if len(rows) > 1:
            # Beside decimal commas, a semicolon parts cells and not rows.
            decimal = separator == ";" and all(
                re.fullmatch(r"[-+]?[0-9]+,[0-9]+\S*", source.text[slice(*row)]) for row in rows
            )
            return [[row] if decimal else cells_in(source, *row) for row in rows]
    return [cells_in(source, start, end)]
