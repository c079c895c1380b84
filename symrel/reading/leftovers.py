"""What a table holds besides its data: a row of units, rows of totals, and columns that are not read."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from ..messages import InputError, Text, _
from .headings import read_scale
from .tables import Table, folded

Row = tuple[int, dict[str, str]]

_TOTALS = {"total", "totals", "subtotal", "grandtotal", "sum", "totais", "soma", "somatorio"}
_MEANS = {"mean", "average", "median", "media", "mediana"}
_WHOLES = {"system", "overall", "all", "sistema", "geral", "global"}
_FILLERS = {"sub", "grand", "of", "the", "for", "do", "da", "de", "parts", "rate", "failure", "fit", "mtbf", "lambda"}
_UNIT_LABELS = ("", "unit", "units", "unidade", "unidades")
# Words in the heading of a column that would weigh a part, or end an observation.
_WEIGHING = re.compile(
    r"duty|factor|fator|^pi[a-z]?$|utili[sz]a|redund|spare|reserva|standby|weight|peso|censor|censur|suspen"
)
_FLAGS = {"0", "1", "f", "s", "c", "e", "y", "n", "x", "yes", "no", "true", "false", "sim", "nao", "failure", "failed"}
_FLAGS |= {"suspension", "suspended", "censored", "running"}
_MOST_NAMED = 12


def with_row_of_units(table: Table, name: str | None, measures: Collection[str]) -> Table:
    """The table with the units of its first row moved to its headings, if that row holds nothing else."""
    if not table.rows:
        return table
    (line, row), *others = table.rows
    units = {column: row[column] for column in measures if any(map(str.isalpha, row.get(column, "")))}
    if not units or (name and folded(row[name]) not in _UNIT_LABELS):
        return table
    # “1000 h” alone could be a datum, where “h” and “10-6/h” cannot.
    numbers = [cell for cell in row.values() if re.fullmatch(r"[0-9.,]+ *[^\W\d]*", cell)]
    if numbers or not all(map(read_scale, units.values())):
        return table
    for column, unit in units.items():
        if table.units[column] and read_scale(table.units[column]) != read_scale(unit):
            message = _(
                "The column “{column}” has two units: “{first}” and “{second}”.",
                column=column,
                first=table.units[column],
                second=unit,
            )
            raise InputError(message, table.place(line))
    return replace(table, units=table.units | units, rows=others)


def _words(label: str) -> set[str]:
    return set(map(folded, re.split(r"[\s_:/()-]+", label))) - {""}


def _few(items: list[Text]) -> list[Text]:
    return items if len(items) <= _MOST_NAMED else [*items[:_MOST_NAMED], "…"]


def _quoted(text: str) -> Text:
    return f"“{text[:60]}”"


@dataclass
class Account:
    """Keeps track of what is read of a table, to tell its owner."""

    table: Table
    _skipped: list[Text] = field(default_factory=list)
    _doubtful: list[Text] = field(default_factory=list)

    def data_rows(self, name: str | None) -> list[Row]:
        """Without comments, and without the rows that add up the others. `name` is the column that labels a row."""
        rows, modules = [], {folded(row.get("module", "")) for _line, row in self.table.rows if name != "module"}
        filling = (
            _TOTALS
            | _WHOLES
            | _FILLERS
            | set().union(*(_words(row.get("module", "")) for _line, row in self.table.rows))
        )
        for line, row in self.table.rows:
            whole = self.table.whole_rows[line]
            # A total may have its label in any column.
            label = row[name] if name and row[name] else next(filter(None, whole))
            words = _words(label)
            total = folded(label) in _TOTALS or (words & _TOTALS and words <= filling)
            mean = folded(label) in _MEANS and line > self.table.rows[0][0] and "time" in row
            if total or mean or (label[:1] == "#" and sum(map(bool, row.values())) <= 1):
                self._skipped.append(_("{label} in line {line}", label=_quoted(label), line=line))
                continue
            if name and not row[name]:
                raise InputError(_("The cell in the column “{column}” is empty.", column=name), self.table.place(line))
            if words & _TOTALS or (words and words <= _WHOLES and folded(label) not in modules and "time" not in row):
                self._doubtful.append(_("{label} in line {line}", label=_quoted(label), line=line))
            rows.append((line, row))
        if not rows:
            raise InputError(_("The table has no rows under its header."), self.table.place())
        return rows

    def _ignored(self, used: Collection[str]) -> dict[Text, tuple[str, set[str]]]:
        """Each other column that has cells: its folded heading, and its distinct cells."""
        table, found = self.table, {}
        taken = {table.positions[name] for name in used}
        for place, heading in enumerate(table.header):
            whole = (table.whole_rows[line] for line, _row in table.rows)
            if place not in taken and (cells := {row[place] for row in whole if place < len(row)} - {""}):
                found[_quoted(heading) if heading else _("column {number}", number=place + 1)] = folded(heading), cells
        return found

    def notes(self, used: Collection[str]) -> Iterator[Text]:
        table = self.table
        headings = [_quoted(table.header[place]) for place in sorted({table.positions[name] for name in used})]
        yield _("The table is read from the columns {names}.", names=headings)
        if ignored := self._ignored(used):
            yield _("These columns are ignored: {names}.", names=_few(list(ignored)))
        if self._skipped:
            yield _("These rows are left out, as totals or comments: {rows}.", rows=_few(self._skipped))

    def warnings(self, used: Collection[str], flags_matter: bool) -> Iterator[Text]:
        """Of what was passed over or taken in, and could change the result. In a log, a flag may tell of censoring."""
        read = {folded(self.table.header[self.table.positions[name]]) for name in used}
        for name, (heading, cells) in self._ignored(used).items():
            flags = set(map(folded, cells))
            is_flag = flags_matter and flags <= _FLAGS and (len(flags) > 1 or flags == {"x"})
            if is_flag or _WEIGHING.search(heading) or heading in read:
                yield _("The column {name} is ignored, though it may bear on the result.", name=name)
        if self._doubtful:
            yield _(
                "These rows count as data: {rows}. If one adds up the others, call it “Total”.",
                rows=_few(self._doubtful),
            )
        if self.table.rivals:
            yield _(
                "Only {sheet} is read, and not {others}.", sheet=self.table.source, others=_few(list(self.table.rivals))
            )
