"""The mark beside each line of a solution."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...messages import Text, _
from ..verdict import Status
from .mending import Blame
from .steps import Entry, Link
from .work import Work


@dataclass(frozen=True)
class Tick:
    status: Status = "unchecked"
    message: Text = ""


def false_entries(work: Work) -> list[Entry]:
    """The sides that are surely not equal to the side before them, from the top down."""
    found = [entry for entries in work.entries.values() for entry in entries if entry.link is Link.FALSE]
    return sorted(found, key=lambda entry: entry.side.line)


def _entries_on(work: Work, line: int) -> Iterator[Entry]:
    return (entry for entries in work.entries.values() for entry in entries if entry.side.line == line)


def tick(work: Work, line: int, blame: Blame | None) -> Tick:
    """What the equalities of a line show. The line that is blamed, and that of the answer, are the marker's to mark."""
    entries = list(_entries_on(work, line))
    links = {entry.link for entry in entries}
    after = blame is not None and line > blame.line
    if Link.FALSE in links and not (after and work.premises.equations):
        return Tick("wrong", _("This does not follow from what comes before it."))
    if Link.DOUBTFUL in links or Link.FALSE in links:
        return Tick("unchecked", _("This could not be followed."))
    holds = any(link.holds for link in links)
    if after and blame and any(entry.step in blame.spoilt for entry in entries if holds or entry.meanings):
        return Tick("follows", _("This is right, given the wrong line above it."))
    if holds:
        return Tick("ok", _("The equalities of this line hold."))
    unread = next(
        (
            side.error
            for each in work.solution.statements
            if not each.is_mention
            for side in each.sides
            if side.error and side.line == line
        ),
        None,
    )
    return Tick("unchecked", unread.message if unread and unread.code == "ambiguous" else "")
