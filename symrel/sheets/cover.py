"""What the cover of an exam says."""

from dataclasses import dataclass

from sympy import Rational

from ..algebra.numerals import numeral
from ..derivation import Table
from ..messages import Listing, Text, _
from ..problems.sets import CoverText, ProblemSet

NAME, NUMBER, RULES = _("Name"), _("Student number"), _("Rules")


@dataclass(frozen=True)
class Cover:
    """The first page of an exam. `facts` are labelled texts, and `lines` label what a student fills in by hand."""

    facts: tuple[tuple[Text, Text], ...]
    lines: tuple[Text, ...]
    rules: Text
    marks: Table | None


def shown_marks(marks: Rational) -> object:
    return numeral(marks, 5)


def _table_of_marks(problems: ProblemSet) -> Table:
    """Its last column is left for the marker."""
    rows: list[tuple[object, ...]] = []
    for number, exercise in enumerate(problems.exercises, 1):
        parts = [Listing((f"({part.label})\u00a0", shown_marks(part.points)), "") for part in exercise.parts]
        total = sum(part.points for part in exercise.parts)
        rows.append((number, Listing(tuple(parts), "; ") if len(parts) > 1 else "", shown_marks(total), ""))
    whole = sum(part.points for exercise in problems.exercises for part in exercise.parts)
    headings = (_("Problem"), _("Parts"), _("Points"), _("Awarded"))
    return Table(headings, (*rows, (_("Total"), "", shown_marks(whole), "")))


def cover_of(problems: ProblemSet, text: CoverText) -> Cover:
    facts = ((_("Date"), text.date), (_("Duration"), text.duration))
    return Cover(
        tuple((label, fact) for label, fact in facts if fact),
        text.lines,
        text.rules,
        _table_of_marks(problems) if text.marks else None,
    )
