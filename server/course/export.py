"""Grades as a table, as a file for Moodle, and as a workbook."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from sqlalchemy.orm import Session

from symrel.messages import InputError, _, say
from symrel.render.spreadsheet import as_csv

from ..storage.tables import Assignment, Student, now
from .grades import Gradebook, possible, total
from .points import DECIMALS, rounded
from .pools import items_of
from .rosters import students_of

Identifier = Literal["email", "number"]
Missing = Literal["zero", "blank"]
_HEADINGS = {"email": "Email address", "number": "ID number"}
_WIDEST_COLUMN = 40


@dataclass(frozen=True)
class Scale:
    """How points become grades. Moodle never rescales what it imports, so they must be on its grade item's scale."""

    # The grade for full marks; None leaves the points as they are.
    out_of: Fraction | None = None
    # With "blank", a student who has no mark gets no grade until their work is overdue.
    missing: Missing = "zero"

    def grade(self, book: Gradebook, student: Student) -> Fraction | None:
        points, most = total(book.standings(student)), possible(items_of(student, book.assignment))
        if points is None:
            return None if self.missing == "blank" and not book.terms(student).is_over(now()) else Fraction(0)
        return points * self.out_of / most if self.out_of and most else points


AS_POINTS = Scale()


def _grades(
    books: Sequence[Gradebook], students: Sequence[Student], scale: Scale
) -> dict[Student, list[Fraction | None]]:
    return {student: [scale.grade(book, student) for book in books] for student in students}


def grade_table(
    db: Session, course_id: int, assignments: Sequence[Assignment], scale: Scale = AS_POINTS
) -> dict[Student, list[Fraction | None]]:
    return _grades([Gradebook(db, assignment) for assignment in assignments], students_of(db, course_id), scale)


def for_moodle(db: Session, course_id: int, assignments: Sequence[Assignment], by: Identifier, scale: Scale) -> str:
    """A column that identifies the student, their name, and one for each assignment."""
    table = grade_table(db, course_id, assignments, scale)
    # Moodle skips a blank identifier, and may give that row's grades to the student of the row before.
    if lacking := [student.label for student in table if not getattr(student, by)]:
        message = _(
            "Moodle could not identify: {names}. Complete the roster, or export by the other column.",
            names=lacking[:10],
        )
        raise InputError(message)
    rows = (
        [getattr(student, by), student.name, *("" if grade is None else str(rounded(grade)) for grade in grades)]
        for student, grades in table.items()
    )
    return as_csv([[_HEADINGS[by], "Full name", *(assignment.title for assignment in assignments)], *rows])


def _fill(sheet: Any, rows: Iterable[Sequence[str | Fraction | None]]) -> None:
    """The first row has the headings. A text stays one, even if it looks like a formula or has zeros in front."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    for line, row in enumerate(rows, 1):
        for place, value in enumerate(row, 1):
            cell = sheet.cell(line, place)
            if isinstance(value, str):
                cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub("", value), "s"
                column = sheet.column_dimensions[cell.column_letter]
                column.width = min(max(column.width, len(value) + 2), _WIDEST_COLUMN)
            elif value is not None:
                cell.value, cell.number_format = rounded(value), "0." + "0" * DECIMALS
            cell.font = Font(bold=line == 1)
    sheet.freeze_panes = "B2"


def for_excel(db: Session, course_id: int, assignments: Sequence[Assignment], scale: Scale, lang: str) -> bytes:
    """One sheet with the grade of each assignment, and one with the points of each part."""
    from openpyxl import Workbook

    who = [say(heading, lang) for heading in (_("Name"), _("Student number"), _("Email"))]
    books, students = [Gradebook(db, assignment) for assignment in assignments], students_of(db, course_id)

    def out_of(title: str, most: Fraction) -> str:
        return say(_("{title} (out of {points})", title=title, points=f"{rounded(most).normalize():f}"), lang)

    def details(student: Student) -> list[str]:
        return [student.name, student.number, student.email]

    totals = [out_of(book.assignment.title, scale.out_of or possible(book.items)) for book in books]
    parts = [
        out_of(f"{book.assignment.title}, {number}{name}", Fraction(part["points"]))
        for book in books
        for number, item in enumerate(book.items, 1)
        for name, part in item.revision.parts.items()
    ]
    workbook, stream = Workbook(), io.BytesIO()
    workbook.active.title = say(_("Grades"), lang)
    grades = ([*details(each), *own] for each, own in _grades(books, students, scale).items())
    _fill(workbook.active, [[*who, *totals], *grades])
    points = ([*details(each), *(own.points for book in books for own in book.standings(each))] for each in students)
    _fill(workbook.create_sheet(say(_("By part"), lang)), [[*who, *parts], *points])
    workbook.save(stream)
    return stream.getvalue()
