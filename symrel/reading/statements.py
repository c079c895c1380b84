"""A text that is nothing but some equations, or a table of cells, as a key is."""

import re
from collections.abc import Sequence

from sympy import Expr

from ..algebra.textbook import written
from ..algebra.units import NO_UNIT
from ..algebra.written import Factors, Over, grid
from ..messages import ReadError, _
from .formulas import Amount, amount_in, formula_in
from .lexer import Lexer
from .limits import check_size
from .source import IMPLIES, LINE_BREAK, Source, Span
from .vocabulary import Vocabulary

_SIGNS = "=≈"
_OUTER = " &" + LINE_BREAK + IMPLIES
_NUMBERS = re.compile(r"[-+]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?%?")
_TABLE_ROW = re.compile(rf"{_NUMBERS.pattern}(?: +{_NUMBERS.pattern})+")


def whole(source: Source) -> Span:
    """The text without what surrounds an answer: braces, alignment marks and the full stop of its sentence."""
    start, end = source.trimmed(0, len(source.text), _OUTER)
    if end - start > 1 and source.text[end - 1] in ".,;" and source.text[end - 2] not in ".,;":
        start, end = source.trimmed(start, end - 1, _OUTER)
    while (
        start < end
        and source.text[start] == "{"
        and source.closing[start] == end - 1
        and source.find(start + 1, end - 1, _SIGNS)
    ):
        start, end = source.trimmed(start + 1, end - 1, _OUTER)
    if start == end:
        raise ReadError(_("The answer is empty."))
    return start, end


def _sides(source: Source, start: int, end: int) -> list[Span]:
    return [source.trimmed(*span, _OUTER) for span in source.split(start, end, _SIGNS)]


def _statements(source: Source, start: int, end: int) -> list[Span]:
    """The parts between commas, semicolons and line breaks. A line without a sign carries on the one before."""
    if start == end:
        raise source.error(_("Something is missing here. Complete the formula."), start)
    if source.text[start] in "[⦃(" and source.closing[start] == end - 1 and source.find(start + 1, end - 1, _SIGNS):
        start, end = start + 1, end - 1
    if source.text[start] == "⟪" and source.closing[start] == end - 1 and source.find(start + 1, end - 1, _SIGNS):
        start, end = start + 1, end - 1
    places = sorted(source.find(start, end, ";" + LINE_BREAK) + source.plain_commas(start, end))
    merged: list[Span] = []
    for span in (source.trimmed(*span, _OUTER) for span in source.cut(start, end, places)):
        continues = span[0] < span[1] and (source.text[span[0]] in _SIGNS or not source.find(*span, _SIGNS))
        if merged and continues and source.text[span[0]] in "+-=≈":
            merged[-1] = (merged[-1][0], span[1])
        elif span[0] < span[1]:
            merged.append(span)
    if not merged:
        raise source.error(_("Something is missing here. Complete the formula."), start)
    return merged


def equation_spans(source: Source, start: int, end: int) -> list[list[Span]]:
    """Where the sides of each equation stand; a statement without a sign has one side."""
    return [_sides(source, *span) for span in _statements(source, start, end)]


def equations_in(source: Source, start: int, end: int, vocabulary: Vocabulary) -> list[tuple[Expr, ...]]:
    rows = equation_spans(source, start, end)
    return [tuple(formula_in(source, *side, vocabulary) for side in sides) for sides in rows]


def _cells(source: Source, start: int, end: int) -> list[Span]:
    if _TABLE_ROW.fullmatch(source.text, start, end) and ", " not in source.text[start:end]:
        return [match.span() for match in _NUMBERS.finditer(source.text, start, end)]
    return source.split(start, end, "&") if source.find(start, end, "&") else source.items(start, end)


def in_one_unit(source: Source, amounts: Sequence[Sequence[Amount]], start: int) -> Amount:
    """The cells in the first unit that any of them has."""
    if any(len(row) != len(amounts[0]) for row in amounts):
        raise source.error(_("Give every row of the matrix the same number of entries."), start)
    units = [amount.unit for row in amounts for amount in row if amount.unit.time]
    unit = units[0] if units else NO_UNIT
    if any(other.dimension != unit.dimension for other in units):
        raise source.error(_("Give all entries the same kind of unit."), start)

    def cell(amount: Amount) -> Expr:
        if amount.unit in (unit, NO_UNIT):
            return amount.tree
        ratio = amount.unit.scale / unit.scale
        return Over(amount.tree, ratio.q) if ratio.p == 1 else Factors(amount.tree, written(ratio))

    return Amount(grid(map(cell, row) for row in amounts), unit)


def _is_bracketed_list(source: Source, start: int, end: int) -> bool:
    if start == end or source.text[start] not in "[(" or source.closing[start] != end - 1:
        return False
    environment = source.text[start + 1 : end].lstrip().startswith("⟪")
    return len(source.items(start + 1, end - 1)) > 1 or (source.text[start] == "[" and not environment)


def table_in(source: Source, start: int, end: int, vocabulary: Vocabulary, columns: int) -> Amount:
    """A matrix or a vector, in brackets or as rows of cells, after its name if it has one. `columns` is what the key has."""
    start, end = _sides(source, start, end)[-1]
    lines = [span for span in source.split(start, end, LINE_BREAK) if span[0] < span[1]]
    if _is_bracketed_list(source, start, end):
        try:
            matrix = Lexer(source, vocabulary).listing(start + 1, end - 1)
        except ReadError:
            cells = source.items(start + 1, end - 1)
            if columns > 1 or any(source.text[first : first + 1] == "[" for first, _last in cells):
                raise
            return in_one_unit(source, [[amount_in(source, *cell, vocabulary)] for cell in cells], start)
        check_size(matrix)
        return Amount(matrix)
    if len(lines) > 1 and not any(
        source.text[first] in "+*" or source.text[last - 1] in "+-*" for first, last in lines
    ):
        rows = [
            [source.trimmed(*line, " ,;")]
            if columns == 1 and not _TABLE_ROW.fullmatch(source.text, *line)
            else _cells(source, *line)
            for line in lines
        ]
    else:
        rows = [[cell] for cell in _cells(source, start, end)]
        if len(rows) > 1 and ((source.find(start, end, ";") and columns > 1) or source.text[start] == "["):
            return Amount(Lexer(source, vocabulary).listing(start, end))
    if len(rows) == 1 and len(rows[0]) == 1:
        try:
            matrix = Lexer(source, vocabulary, lists=True).formula(start, end)
        except ReadError:
            return amount_in(source, start, end, vocabulary)
        check_size(matrix)
        return Amount(matrix)
    return in_one_unit(source, [[amount_in(source, *cell, vocabulary) for cell in row] for row in rows], start)
