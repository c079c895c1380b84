"""Finds the table in a script: in brackets, as rows of cells, as labelled entries, or as values in a sentence."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ...algebra.units import PERCENT
from ...algebra.written import Grid, Numeral, walk
from ...messages import ReadError, _
from ...reading import words
from ...reading.formulas import Amount
from ...reading.own_names import Names
from ...reading.sides import read_side
from ...reading.solution import with_thousands_settled
from ...reading.source import IMPLIES, Source
from ...reading.statements import in_one_unit, table_in, whole
from ...reading.typed_tables import rows_in
from ...reading.typing_habits import tidied
from ...reading.words import words_in
from ..script import Script
from ..solutions.closing import closed
from ..solutions.steps import Entry
from .base import Final
from .labels import Labelled, labelled_entries, namings, placed, plain, rows_named
from .values import Value

if TYPE_CHECKING:
    from .table import TableKey

_ROW_LABEL = re.compile(rf"^[^:=≈{IMPLIES}\[]*[:=≈{IMPLIES}]")
_RULE = re.compile(r"[-|:+=_ ]*")
_REVERSED_BRACKETS = re.compile(r"[\]\[]([^\[\]]+;[^\[\]]+|[^\[\]]+, [^\[\]]+)\[")


class _Reader:
    def __init__(self, key: "TableKey", script: Script) -> None:
        self.key, self.script, self.shape = key, script, key.shape
        self.count = self.shape[0] * self.shape[1]
        self.vocabulary = key.setting.vocabulary(script.lang)
        self.lines = with_thousands_settled(script.lines, self.vocabulary) if ";" in script.text else script.lines

    def value(self, amount: Amount) -> Value:
        return Value.of(amount, self.key.setting)

    def fits(self, value: Value) -> bool:
        return isinstance(value.plain, Grid) and value.plain.shape in (self.shape, self.shape[::-1])

    def of_cells(self, rows: Sequence[Sequence[Amount]]) -> Value:
        cells = [cell for row in rows for cell in row]
        # In `47.0, 41.1, 11.9 %` the sign is meant for all of them.
        if cells[-1].unit == PERCENT and all(not cell.unit and isinstance(cell.tree, Numeral) for cell in cells[:-1]):
            rows = [[Amount(cell.tree, PERCENT) for cell in row] for row in rows]
        return self.value(in_one_unit(Source(""), rows, 0))

    def whole_text(self) -> Value:
        """The text as nothing but a table. `[[0,7], [0,3]]` has four entries, unless the question has two."""
        source = tidied(Source(_REVERSED_BRACKETS.sub(r"[\1]", "\n".join(self.lines))), self.vocabulary)

        def read(reading: Source) -> Value:
            return self.value(table_in(reading, *whole(reading), self.vocabulary, self.shape[1]))

        if (decimal := source.with_decimal_commas()).text != source.text:
            for reading in (source, decimal):
                with suppress(ReadError):
                    if self.fits(answer := read(reading)):
                        return answer
        answer, fractions = read(source), list(re.finditer(r"(?<![0-9.])0,[0-9]", source.text))
        if isinstance(answer.plain, Grid) and 0 < len(answer.plain.cells) - self.count <= len(fractions):
            raise source.error(
                _("With decimal commas, separate the entries with “;”."), fractions[0].start(), "ambiguous"
            )
        return answer

    def pairs(self, value: Value) -> Value:
        """A table such as `(1, 0.9), (2, 0.81)` without its first column, if that only names the rows."""
        if not isinstance(value.tree, Grid) or value.tree.shape != (self.shape[0], self.shape[1] + 1):
            return value
        labels = [plain(row[0], self.script.lang) for row in value.tree.rows]
        rows = self._in_order(
            labels, [[Amount(cell, value.unit) for cell in row[1:]] for row in value.tree.rows], down=True
        )
        return self.of_cells(rows) if rows and len(set(labels)) == len(labels) else value

    def _row(self, line: str) -> tuple[str, list[Amount | str]]:
        """A line's label, and its cells; one that is no formula of the question stays a text."""
        typed = _REVERSED_BRACKETS.sub(r"[\1]", line).replace("|", "&")
        source = tidied(Source(typed, prose=True), self.vocabulary)
        label = _ROW_LABEL.match(source.text)
        start = label.end() if label else 0
        while more := _ROW_LABEL.match(source.text[start:]):
            start += more.end()
        cells: list[Amount | str] = []
        for row in rows_in(source, *source.trimmed(start, len(source.text), " .")):
            for span in (span for span in row if span[0] < span[1]):
                try:
                    amount, undefined = read_side(source, *span, Names(self.vocabulary), self.key.unit)
                    cells.append(source.text[slice(*span)] if undefined else amount)
                except ReadError:
                    cells.append(source.text[slice(*span)])
        return source.text[:start], cells

    def _in_order(self, labels: Sequence[str], rows: list[list[Amount]], down: bool) -> list[list[Amount]] | None:
        """Rows in the order that their labels name. None if they have labels, and these cannot be placed."""
        if len({tuple(re.findall(r"\w+", label)) for label in labels[1:]}) < 2 < len(labels) or not any(
            map(str.strip, labels[1:])
        ):
            return rows
        own = self.key.rows if down else self.key.columns
        for names in namings(own, len(rows), self.script.text, self.script.lang):
            places = rows_named(labels, names)
            if sorted(place for place in places if place is not None) == list(range(len(rows))):
                return [rows[places.index(index)] for index in range(len(rows))]
        # Rows that are only numbered, such as classes, may be labelled by any quantity that grows down the table.
        starts = [re.search(r"-?[0-9]+(?:\.[0-9]+)?", label.replace("- ", "-")) for label in labels]
        numbers = [float(start.group()) for start in starts if start]
        numbered = sum(bool(naming.names) for naming in own) < 2
        return (
            rows
            if numbered
            and len(numbers) == len(rows)
            and numbers == sorted(numbers)
            and len(set(numbers)) > len(rows) - 2
            else None
        )

    def _block(self, lines: Sequence[tuple[str, list[Amount | str]]], above: Sequence[Amount | str]) -> Value | None:
        """Some lines as the rows of the table. Their first cells, or the line above them, may be headings."""
        width = self.count // len(lines)
        labels, rows = [], []
        for label, cells in lines:
            while len(cells) > width and isinstance(cells[-1], str):
                cells = cells[:-1]
            amounts = [cell for cell in cells[-width:] if isinstance(cell, Amount) and not isinstance(cell.tree, Grid)]
            heading = cells[:-width]
            if len(amounts) != width or sum(isinstance(cell, Amount) for cell in heading) > (len(lines) > 1):
                return None
            labels.append(" ".join([label, *map(self._as_label, heading)]))
            rows.append(amounts)
        if len(lines) == 1 and 1 in self.shape:
            labels, rows = [self._as_label(cell) for cell in above[-width:]], [[cell] for cell in rows[0]]
            named = self._in_order(labels, rows, self.shape[0] > 1) if len(labels) == width else None
            return self.of_cells(named or rows)
        if (len(lines), width) not in (self.shape, self.shape[::-1]):
            return None
        ordered = self._in_order(labels, rows, len(lines) == self.shape[0])
        return (ordered and self.of_cells(ordered)) or None

    def _as_label(self, cell: Amount | str) -> str:
        return cell if isinstance(cell, str) else plain(cell.tree, self.script.lang)

    def blocks(self) -> Iterator[Final[Value]]:
        """The last lines that are a table of the right size."""
        numbers = [number for number, line in enumerate(self.script.lines, 1) if not _RULE.fullmatch(line)]
        rows = [self._row(self.lines[number - 1]) for number in numbers]
        for end in range(len(rows), 0, -1):
            if words.REMARK.intersection(words_in(rows[end - 1][0])):
                continue
            for height in dict.fromkeys((*self.shape, 1)):
                if height <= end and (
                    value := self._block(rows[end - height : end], rows[end - height - 1][1] if end > height else [])
                ):
                    # One more row above, of the same kind, would make it a table of another size.
                    if (
                        height == 1
                        or end == height
                        or not self._block(rows[end - height - 1 : end - 1], [])
                        or self.count > height
                    ):
                        yield Final(value, numbers[end - 1])
                        return

    def _closed(self, entry: Entry) -> Amount:
        return closed(entry, self.script.work)

    def matrices(self) -> Iterator[Final[Value]]:
        """The last side that is a matrix of the right size, or an interval such as `0.54 < β < 1.07`."""
        work = self.script.work
        for index in reversed(range(len(work.solution.statements))):
            statement, entries = work.solution.statements[index], work.entries[index]
            if words.REMARK.intersection(words_in(statement.before)) or statement.bracketed:
                continue
            sides = statement.sides
            with suppress(ReadError):
                if (
                    self.count == 2
                    and len(sides) == 3
                    and sides[1].sign in "<≤"
                    and sides[0].amount
                    and sides[2].amount
                ):
                    yield Final(self.of_cells([[sides[0].amount], [sides[2].amount]]), statement.line)
                    return
            for entry in entries[-1:]:
                with suppress(ReadError):
                    amount = self._closed(entry)
                    if any(isinstance(node, Grid) for node in walk(amount.tree)) and self.fits(
                        value := self.value(amount)
                    ):
                        yield Final(value, entry.side.line, (entry,))
                        return

    def _final(self, entries: Sequence[Entry]) -> Final[Value]:
        amounts = [self._closed(entry) for entry in entries]
        width = self.shape[1]
        value = self.of_cells([amounts[start : start + width] for start in range(0, len(amounts), width)])
        return Final(value, max(entry.side.line for entry in entries), tuple(entries))

    def _namings(self) -> Iterator[list[str]]:
        if 1 in self.shape:
            own = self.key.rows if self.shape[0] > 1 else self.key.columns
            return namings(own, self.count, self.script.text, self.script.lang)
        cells = [(row + 1, column + 1) for row in range(self.shape[0]) for column in range(self.shape[1])]
        return iter([[f"{row}{column}" for row, column in cells]])

    def labelled(self, found: Sequence[Labelled]) -> Iterator[Final[Value]]:
        """Each row's last entry, by the naming that places the most of them."""
        best: tuple[int, dict[int, Entry]] = (0, {})
        for names in self._namings():
            rows = placed(found, names)
            entries = {row: each.entry for row, each in zip(rows, found, strict=True) if row is not None}
            if (
                len(entries) == self.count
                and (count := sum(row is not None for row in rows[-self.count :]) + 1) > best[0]
            ):
                best = count, entries
        if best[1]:
            yield self._final([best[1][row] for row in range(self.count)])

    def in_sequence(self, found: Sequence[Labelled]) -> Final[Value] | None:
        """The last values, in the order given. That is no guess only if their labels do not tell them apart."""
        numbers = [each for each in found if each.entry.statement.is_mention and each.entry.digits]
        if (
            len(numbers) == self.count
            and 3 * sum(bool(re.search(r"\w", each.label.split("\n")[1])) for each in numbers) <= self.count
        ):
            return self._final([each.entry for each in numbers])
        last = [each for each in found if each.entry.side.line == found[-1].entry.side.line]
        last = last if len(last) == self.count else list(found[-self.count :])
        names = {each.label.split("\n")[0] for each in last} - {""}
        heads = {
            tuple(
                word
                for word in re.findall(r"\w+", each.label.split("\n")[1])
                if word not in words.GRAMMAR | words.ONE_LETTER
            )
            for each in last[1:]
        } - {()}
        labelled = len(names) > 1 or (bool(heads) and ":" in last[-1].label)
        if labelled and self.key.setting.loose and 1 in self.shape:
            rows = next(self._namings())
            raise ReadError(
                _("Give one entry for each of these, by name or in this order: {names}.", names=rows), 0, "wrong_form"
            )
        return (
            self._final([each.entry for each in last])
            if len(last) == self.count
            and (len(found) == self.count or (1 in self.shape and last[0].entry.side.line == last[-1].entry.side.line))
            else None
        )


def read_table(key: "TableKey", script: Script) -> Final[Value]:
    reader = _Reader(key, script)
    has_labels = len(re.findall(r"[=≈:]", script.text)) > 1
    if not has_labels:
        with suppress(ReadError):
            if reader.fits(value := reader.pairs(reader.whole_text())) and not re.search(
                r"[0-9] *,[^%]*[0-9] *%\W*$", script.text
            ):
                return Final(value, script.last_line)
    found = labelled_entries(script.work)
    # Of the tables that a solution shows, the last one counts; labels, where there are any, outrank the layout.
    candidates = [*reader.labelled(found), *reader.matrices(), *reader.blocks()]
    if candidates:
        return max(candidates, key=lambda final: final.line)
    if found and (final := reader.in_sequence(found)):
        return final
    return Final(reader.whole_text(), script.last_line)
