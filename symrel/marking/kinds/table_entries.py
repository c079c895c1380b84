"""The results of a solution with their labels, from which a table is put together: `MCL: 47 %`, `R(100) = 0.86`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...reading.clauses import EQUALS
from ...reading.solution import Statement
from ...reading.source import IMPLIES
from ...reading.words import REMARK, words_in
from ..solutions.steps import Entry
from ..solutions.work import Work
from .labels import rows_named

_ROW_VARIABLE = re.compile(r"[tnkxTXi]|age|idade")
_AFTER_A_VALUE = re.compile(r"[,;](?![0-9])| and | e ")
_LISTED_NAMES = re.compile(r"\W*((?:\w+ *(?:,|and\b|e\b) *)+\w+) *:\W*")


@dataclass(frozen=True)
class Labelled:
    """A result, with what may name its row: its own `name`, what stands just `before` it, the `heading` of its line,
    and the words `after` it."""

    entry: Entry
    name: str
    before: str
    heading: str
    after: str


def _is_a_label(statement: Statement, following: Statement | None) -> bool:
    """As the `25 MW` of `25 MW: 0.038`, or the `t = 100` of `t = 100, R = 0.86`."""
    if following is None or following.line != statement.sides[-1].line:
        return False
    first, last = statement.sides[0], statement.sides[-1]
    if not statement.is_mention:
        is_number = last.text[:1].isdecimal() and not re.search(r"[-+*/.]", last.text)
        return len(statement.sides) == 2 and bool(_ROW_VARIABLE.fullmatch(first.text)) and is_number
    if first.undefined or first.error:
        return True
    points_at_it = re.search(rf"[:{IMPLIES}]", following.lead) or not following.is_mention
    return bool(points_at_it) and not re.search(r"[,;]", following.lead)


def _names(statement: Statement, before: str) -> list[str]:
    """A value may stand for several rows: `IA = IB = …`, or `A, B: …`."""
    if statement.is_mention:
        listed = _LISTED_NAMES.fullmatch(before)
        return [name for name in re.findall(r"\w+", listed[1]) if name not in ("and", "e")] if listed else [""]
    sides = statement.sides[: max(len(statement.heads), 1)]
    return [side.text for side in sides if side.name is not None or not side.amount or side.undefined] or [""]


def _is_a_result(statement: Statement) -> bool:
    side = statement.sides[0]
    if statement.bracketed or REMARK.intersection(words_in(statement.before)):
        return False
    return not statement.is_mention or not (side.undefined or (side.name and not statement.asserts))


def labelled_entries(work: Work) -> Iterator[Labelled]:
    statements = work.solution.statements
    before = heading = ""
    for index, statement in enumerate(statements):
        follows = index and statements[index - 1].sides[-1].line == statement.line
        if not follows:
            before = heading = ""
        # In `47 % MCL, 41 % MDV`, the words up to the comma belong to the value before them.
        before += " " + (_AFTER_A_VALUE.split(statement.lead, 1)[-1] if follows and not before else statement.lead)
        if _is_a_label(statement, statements[index + 1] if index + 1 < len(statements) else None):
            before += " " + " ".join(side.text for side in statement.sides)
            continue
        if re.search(rf"[:{IMPLIES}0-9]", before):
            heading = before
        entries = [entry for entry in work.entries[index] if entry.side.sign in EQUALS]
        if entries and _is_a_result(statement):
            after = _AFTER_A_VALUE.split(statement.after)[0] if statement.is_mention else ""
            for name in _names(statement, before):
                yield Labelled(entries[-1], name, before, "" if statement.is_mention else heading, after)
        before = ""


def placed(found: Sequence[Labelled], names: Sequence[str]) -> list[int | None]:
    """The row of each entry: by its own name, or else by the words nearest to it."""
    rows = (rows_named([each.name, each.before, each.heading, each.after], names) for each in found)
    return [next((row for row in options if row is not None), None) for options in rows]
