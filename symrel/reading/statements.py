"""An answer as a whole: its label, its chain of = and ≈, its several equations, its table of cells."""

import re
from dataclasses import dataclass

from sympy import Expr, Symbol

from ..algebra.units import NO_UNIT
from ..algebra.written import Over, grid
from ..messages import ReadError, _
from .formulas import Amount, amount_in, formula_in
from .lexer import Lexer
from .limits import check_size
from .source import IMPLIES, LINE_BREAK, Source
from .vocabulary import NAME, Vocabulary, canonical

Span = tuple[int, int]

_SIGNS = "=≈"
_OUTER = " &" + LINE_BREAK + IMPLIES
_LABEL = re.compile(
    rf"(?:\\(?:hat|bar|tilde|overline) +)?[\[{{]?(?P<name>{NAME})\u0302?[\]}}]?(?:_\{{[^{{}}]*\}})?(?: *\( *(?:[\w∞,. ]+) *\))?(?:\^\{{?\(?[n*]\)?\}}?)?"
)
_NUMBERS = re.compile(r"[-+]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?%?")
_TABLE_ROW = re.compile(rf"{_NUMBERS.pattern}(?: +{_NUMBERS.pattern})+")


@dataclass(frozen=True)
class Chain:
    """Amounts, each with the sign before it. The first sign is "" unless the text starts with one or with a label."""

    amounts: tuple[Amount, ...]
    signs: tuple[str, ...]
    label: str | None = None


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


def _sides(source: Source, start: int, end: int) -> tuple[list[Span], list[str]]:
    places = source.find(start, end, _SIGNS)
    return [source.trimmed(*span, _OUTER) for span in source.cut(start, end, places)], [
        source.text[place] for place in places
    ]


def _label(source: Source, span: Span, vocabulary: Vocabulary) -> str | None:
    """The name before the first sign, if it is a name and not a product of the question's symbols."""
    match = _LABEL.fullmatch(source.text, *span)
    if not match:
        return None
    try:
        tree = formula_in(source, *span, vocabulary)
    except ReadError:
        return canonical(match["name"])
    named = isinstance(tree, Symbol) or re.search(r"\( *[tn] *\)$", match.group())
    return canonical(match["name"]) if named else None


def chain_in(source: Source, start: int, end: int, vocabulary: Vocabulary) -> Chain:
    spans, signs = _sides(source, start, end)
    label = _label(source, spans[0], vocabulary) if signs else None
    if signs and (label or spans[0][0] == spans[0][1]):
        spans = spans[1:]
        # MTTF = m = … names the quantity twice.
        while (
            len(spans) > 1
            and (other := _label(source, spans[0], vocabulary))
            and Symbol(other) not in vocabulary.symbols
        ):
            spans, signs = spans[1:], signs[1:]
    else:
        signs = ["", *signs]
    return Chain(tuple(amount_in(source, *span, vocabulary) for span in spans), tuple(signs), label)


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


def equations_in(source: Source, start: int, end: int, vocabulary: Vocabulary) -> list[tuple[Expr, ...]]:
    """The sides of each equation; a statement without a sign has one side."""
    return [
        tuple(formula_in(source, *side, vocabulary) for side in _sides(source, *span)[0])
        for span in _statements(source, start, end)
    ]


def _cells(source: Source, start: int, end: int) -> list[Span]:
    if _TABLE_ROW.fullmatch(source.text, start, end) and ", " not in source.text[start:end]:
        return [match.span() for match in _NUMBERS.finditer(source.text, start, end)]
    return source.split(start, end, "&") if source.find(start, end, "&") else source.items(start, end)


def _one_unit(source: Source, amounts: list[list[Amount]], start: int) -> Amount:
    """The cells in the first unit that any of them has."""
    if any(len(row) != len(amounts[0]) for row in amounts):
        raise source.error(_("Give every row of the matrix the same number of entries."), start)
    units = [amount.unit for row in amounts for amount in row if amount.unit.time]
    unit = units[0] if units else NO_UNIT
    if any(other.dimension != unit.dimension for other in units):
        raise source.error(_("Give all entries the same kind of unit."), start)

    def cell(amount: Amount) -> Expr:
        return amount.tree if amount.unit in (unit, NO_UNIT) else Over(amount.tree, unit.scale / amount.unit.scale)

    return Amount(grid(map(cell, row) for row in amounts), unit)


def _is_bracketed_list(source: Source, start: int, end: int) -> bool:
    if start == end or source.text[start] not in "[(" or source.closing[start] != end - 1:
        return False
    environment = source.text[start + 1 : end].lstrip().startswith("⟪")
    return len(source.items(start + 1, end - 1)) > 1 or (source.text[start] == "[" and not environment)


def table_in(source: Source, start: int, end: int, vocabulary: Vocabulary, columns: int) -> Amount:
    """A matrix or a vector, in brackets, as rows of cells, or as named entries. `columns` is what the key has."""
    if len(source.find(start, end, _SIGNS)) > 1 and len(statements := _statements(source, start, end)) > 1:
        chains = [chain_in(source, *span, vocabulary) for span in statements]
        numbers = [re.search(r"[0-9]+$", chain.label or "") for chain in chains]
        if all(numbers):
            chains.sort(key=lambda chain: int(re.findall(r"[0-9]+", chain.label or "")[-1]))
        return _one_unit(source, [[chain.amounts[-1]] for chain in chains], start)
    spans, _signs = _sides(source, start, end)
    start, end = spans[-1]
    lines = [span for span in source.split(start, end, LINE_BREAK) if span[0] < span[1]]
    if _is_bracketed_list(source, start, end):
        try:
            matrix = Lexer(source, vocabulary).listing(start + 1, end - 1)
        except ReadError:
            cells = source.items(start + 1, end - 1)
            if columns > 1 or any(source.text[first : first + 1] == "[" for first, _last in cells):
                raise
            return _one_unit(source, [[amount_in(source, *cell, vocabulary)] for cell in cells], start)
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
    return _one_unit(source, [[amount_in(source, *cell, vocabulary) for cell in row] for row in rows], start)
