"""Grades as a table, and as a file for Moodle."""

from collections.abc import Sequence
from typing import Literal

from sqlalchemy.orm import Session

from symrel.messages import InputError, _
from symrel.render.spreadsheet import as_csv

from ..storage.tables import Assignment, Student
from .grades import Gradebook, total
from .rosters import students_of

Identifier = Literal["email", "number"]
_HEADINGS = {"email": "Email address", "number": "ID number"}


def grade_table(db: Session, course_id: int, assignments: Sequence[Assignment]) -> dict[Student, list[float]]:
    """Work that was not done is 0."""
    books = [Gradebook(db, assignment) for assignment in assignments]
    return {
        student: [round(total(book.standings(student)) or 0.0, 4) for book in books]
        for student in students_of(db, course_id)
    }


def for_moodle(db: Session, course_id: int, assignments: Sequence[Assignment], by: Identifier) -> str:
    """A column that identifies the student, their name, and one for each assignment."""
    table = grade_table(db, course_id, assignments)
    # Moodle skips a blank identifier, and may give that row's grades to the student of the row before.
    if lacking := [student.label for student in table if not getattr(student, by)]:
        message = _(
            "Moodle could not identify: {names}. Complete the roster, or export by the other column.",
            names=lacking[:10],
        )
        raise InputError(message)
    rows = (
        [getattr(student, by), student.name, *(f"{grade:.2f}" for grade in grades)] for student, grades in table.items()
    )
    return as_csv([[_HEADINGS[by], "Full name", *(assignment.title for assignment in assignments)], *rows])
