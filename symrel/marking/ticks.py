"""The mark beside each line of a solution, as a lecturer's ticks would be."""

from collections.abc import Sequence, Set
from dataclasses import dataclass

from ..derivation import Measure
from ..messages import Text, _
from .solutions.mending import Blame
from .solutions.steps import Entry, Link, Step, leaves
from .solutions.work import Work
from .verdict import Status


@dataclass(frozen=True)
class Tick:
    """The status of one line of a solution, and the remark beside it."""

    status: Status = "unchecked"
    message: Text = ""


FOLLOWS = Tick("follows", _("This is right, given the wrong line above it."))


def entries_on(work: Work, line: int) -> list[Entry]:
    return [entry for entries in work.entries.values() for entry in entries if entry.side.line == line]


def false_lines(work: Work) -> list[int]:
    """The lines with a side that is surely not equal to the side before it."""
    return sorted({entry.side.line for each in work.entries.values() for entry in each if entry.link is Link.FALSE})


def slip_on(work: Work, line: int) -> Text:
    """What does not follow on a line. It quotes the student's two sides, and never says what the right value is."""
    entries = sorted(entries_on(work, line), key=lambda entry: entry.link is not Link.FALSE)
    for entry in (entry for entry in entries if entry.link in (Link.FALSE, Link.DOUBTFUL)):
        first, second = entry.before and entry.before.side.amount, entry.side.amount
        if first and second and not entry.step.in_equation:
            shown = [Measure(amount.tree, amount.unit) for amount in (first, second)]
            return _("{first} is not equal to {second}.", first=shown[0], second=shown[1])
    return _("This does not follow from what comes before it.")


def leading_to(entries: Sequence[Entry]) -> set[Step]:
    """The steps that some sides use by name."""
    nodes = [each.node for entry in entries for each in entry.step.entries]
    return {leaf.data for node in nodes for leaf in leaves(node, "step")}


def tick(work: Work, line: int, blame: Blame | None, sound: Set[Step]) -> Tick:
    """What a line's own equalities show. The `sound` steps are known to lead to the right answer."""
    entries = entries_on(work, line)
    links = {entry.link for entry in entries}
    below = blame is not None and line > blame.line
    # Below a wrong equation, it is uncertain which of the earlier ones the student still uses.
    if Link.FALSE in links and not (below and work.premises.equations):
        return Tick("wrong", slip_on(work, line))
    if links & {Link.FALSE, Link.DOUBTFUL}:
        return Tick("unchecked", _("This could not be followed."))
    holds = any(link.holds for link in links)
    if blame and below and any(entry.step in blame.spoilt and (holds or entry.meanings) for entry in entries):
        return FOLLOWS
    if holds:
        return Tick("ok", _("The equalities of this line hold."))
    if any(entry.step in sound for entry in entries):
        return Tick("ok", _("This agrees with the rest of the solution."))
    sides = (side for statement in work.solution.statements if not statement.is_mention for side in statement.sides)
    errors = [side.error for side in sides if side.line == line and side.error and side.error.code == "ambiguous"]
    return Tick("unchecked", errors[0].message if errors else "")
