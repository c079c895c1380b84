"""What importing a roster would do to a class: whom it adds, whose details it changes, and where it cannot tell.

Marks, links and sessions belong to a student's row. So a row is changed only if it is surely the same person.
"""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sqlalchemy.orm import Session

from symrel.messages import Text, _
from symrel.problems import roster

from ..storage.database import writing
from ..storage.tables import Course, Student
from .refusals import Conflict
from .rosters import Link, check_details, check_size, issue_links, lock_class, plain_number, same_number, students_of

Action = Literal["add", "change", "same", "conflict"]


@dataclass(frozen=True)
class Outcome:
    """What becomes of one row. `student` is the one whom it changes, clashes with or, if it is added, is named like."""

    row: roster.Student
    action: Action
    student: Student | None = None
    # The student's details after a change.
    after: roster.Student | None = None
    cause: Text = ""


def _words(name: str) -> list[str]:
    letters = (each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return re.findall(r"\w+", "".join(letters))


def _is_same_name(first: str, second: str) -> bool:
    """“Silva, Ana” is “Ana Maria Silva”; but “Ana” alone could be anyone, and “Mário” is not “Maria”."""
    shorter, longer = sorted((set(_words(first)), set(_words(second))), key=len)
    return shorter == longer or (len(shorter) > 1 and shorter < longer)


def _is_someone_else(row: roster.Student, student: Student) -> bool:
    """For one with the same number: the name and the email must not both tell against it, nor the only one there is."""
    agreements = []
    if row.name and student.name:
        agreements.append(_is_same_name(row.name, student.name))
    if row.email and student.email:
        agreements.append(row.email.casefold() == student.email.casefold())
    return bool(agreements) and not any(agreements)


def _updated(row: roster.Student, student: Student) -> Outcome:
    # A spreadsheet drops the zeros of 007, and Moodle needs them.
    keeps_number = not row.number or (
        same_number(row.number) == same_number(student.number) and not row.number.startswith("0")
    )
    after = roster.Student(
        row.name or student.name, student.number if keeps_number else row.number, row.email or student.email
    )
    is_same = after == roster.Student(student.name, student.number, student.email)
    return Outcome(row, "same" if is_same else "change", student, after)


class _Class:
    """The students of a class, by each thing that they may be known by."""

    def __init__(self, students: Sequence[Student]) -> None:
        self.by_number = {same_number(each.number): each for each in students if each.number}
        self.by_email: dict[str, list[Student]] = {}
        self.by_name: dict[tuple[str, ...], list[Student]] = {}
        for each in students:
            self.by_email.setdefault(each.email.casefold(), []).append(each)
            self.by_name.setdefault(tuple(sorted(_words(each.name))), []).append(each)

    def outcome_of(self, row: roster.Student) -> Outcome:
        numbered = self.by_number.get(same_number(row.number))
        mailed = self.by_email.get(row.email.casefold(), []) if row.email else []
        if numbered and _is_someone_else(row, numbered):
            return Outcome(row, "conflict", numbered, cause=_("This number is that of {name}.", name=numbered.label))
        if numbered and mailed and numbered not in mailed:
            return Outcome(row, "conflict", mailed[0], cause=_("This email is that of {name}.", name=mailed[0].label))
        if numbered:
            return _updated(row, numbered)
        # With another number, the email alone is not enough: a family or an office may share one.
        renumbered = [each for each in mailed if row.number and each.number]
        others = [each for each in renumbered if row.name and each.name and not _is_same_name(row.name, each.name)]
        if len(others) == len(mailed) > 0:
            return Outcome(row, "conflict", mailed[0], cause=_("This email is that of {name}.", name=mailed[0].label))
        named = self.by_name.get(tuple(sorted(_words(row.name))), []) if row.name else []
        # A name counts only where no number or email tells the two apart.
        alike = [each for each in named if not (row.number and each.number) and not (row.email and each.email)]
        fitting = [each for each in mailed if each not in others] or alike
        if len(fitting) > 1:
            cause = _("“{name}” stands twice. Give each student a number or an email.", name=row.name or row.email)
            return Outcome(row, "conflict", fitting[0], cause=cause)
        return _updated(row, fitting[0]) if fitting else Outcome(row, "add", named[0] if named else None)


def planned(students: Sequence[Student], rows: Sequence[roster.Student]) -> list[Outcome]:
    """One outcome for each row. Raises InputError for a cell that cannot be stored."""
    present = _Class(students)
    outcomes = [present.outcome_of(replace(check_details(row), number=plain_number(row))) for row in rows]
    claims: dict[Student | None, list[int]] = {}
    for index, outcome in enumerate(outcomes):
        if outcome.action in ("change", "same"):
            claims.setdefault(outcome.student, []).append(index)
    for student, indices in claims.items():
        assert student is not None
        _settle_rivals(outcomes, indices, student)
    return outcomes


def _settle_rivals(outcomes: list[Outcome], indices: Sequence[int], student: Student) -> None:
    """Of several rows that fit one student, that with their number or email is them. Between namesakes nobody can tell."""
    rows = {index: outcomes[index].row for index in indices}
    by_number = [
        index for index, row in rows.items() if row.number and same_number(row.number) == same_number(student.number)
    ]
    by_email = [index for index, row in rows.items() if row.email and row.email.casefold() == student.email.casefold()]
    surest = by_number or by_email or indices
    for index, row in rows.items():
        if index not in surest:
            outcomes[index] = Outcome(row, "add", student)
        elif len(surest) > 1:
            cause = _("Several rows may be {name}. Edit that student to give them their number.", name=student.label)
            outcomes[index] = Outcome(row, "conflict", student, cause=cause)


def digest_of(outcomes: Sequence[Outcome]) -> str:
    """Changes whenever the import would do something else."""
    plain = [(each.row, each.action, each.student and each.student.id, each.after) for each in outcomes]
    return hashlib.sha256(ascii(plain).encode()).hexdigest()[:32]


def enrol(
    db: Session, course: Course, rows: Sequence[roster.Student], seen: str | None = None
) -> tuple[list[Link], int]:
    """Adds those who are new and brings the others up to date. Returns the new links, and how many were there already.

    `seen` is the digest of the preview that an instructor has confirmed, whose conflicts are then left out. Without it,
    any conflict stops the whole import.
    """
    with writing(db):
        lock_class(db, course.id)
        present = students_of(db, course.id)
        outcomes = planned(present, rows)
        if seen is not None and seen != digest_of(outcomes):
            raise Conflict(_("The preview is out of date. Look at it again."))
        added = []
        for given, outcome in zip(rows, outcomes, strict=True):
            row, student, after = outcome.row, outcome.student, outcome.after
            if outcome.action == "conflict" and seen is None:
                raise Conflict(_("In “{text}”: {cause}", text=row.name or row.number or row.email, cause=outcome.cause))
            if outcome.action == "add":
                added.append(Student(course_id=course.id, identity=given.identity, **vars(row)))
            elif student and after:
                student.name, student.number, student.email = after.name, after.number, after.email
        check_size(len(present) + len(added))
        db.add_all(added)
        db.flush()
        return issue_links(db, added), sum(outcome.after is not None for outcome in outcomes)
