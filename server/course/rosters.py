"""Who is in a class, and their personal links."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _
from symrel.problems import roster

from ..storage.database import erase_deleted, writing
from ..storage.tables import Assignment, Course, Student, Token
from . import tokens

_LONGEST_CELL = 254


@dataclass(frozen=True)
class Link:
    """A student's personal link, while its secret is still known."""

    student: Student
    secret: str


def students_of(db: Session, course_id: int) -> list[Student]:
    found = db.scalars(select(Student).where(Student.course_id == course_id))
    return sorted(found, key=lambda student: (student.label.casefold(), student.id))


def seed_of(student: Student, assignment: Assignment) -> int:
    """The code that `symrel sheet --roster` gives this student with the assignment's seed."""
    return roster.Student(student.identity, "", "").code(assignment.seed)


def _plain_number(row: roster.Student) -> str:
    """Without what a spreadsheet's format adds: 20,301 and 20301.0 are 20301. Points may be part of a number, and stay."""
    number = unicodedata.normalize("NFKC", row.number)
    if re.fullmatch(r"[1-9][0-9]{0,2}([, ][0-9]{3})+", number):
        return re.sub("[, ]", "", number)
    return row.identity if re.fullmatch(r"[0-9]+[.,]0{1,2}|[0-9][.,][0-9]+[eE]\+?[0-9]+", number) else number


def _handles(person: Student | roster.Student) -> list[tuple[str, str]]:
    """What a person is known by, the surest first."""
    number = roster.Student("", person.number, "").identity
    found = (("number", number), ("email", person.email.casefold()), ("name", person.name.casefold()))
    return [(kind, text) for kind, text in found if text]


def _match(row: roster.Student, known: dict[tuple[str, str], list[Student]]) -> Student | None:
    """A weaker handle counts only where no surer one tells the two apart."""
    own = dict(_handles(row))
    for index, handle in enumerate(own.items()):
        surer = list(own)[:index]
        fitting = [student for student in known.get(handle, ()) if not dict(_handles(student)).keys() & surer]
        if len(fitting) > 1:
            raise InputError(_("“{name}” stands twice. Give each student a number or an email.", name=handle[1]))
        if fitting:
            return fitting[0]
    return None


def _link(db: Session, students: Iterable[Student]) -> list[Link]:
    return [Link(student, tokens.issue(db, "link", student_id=student.id)) for student in students]


def enrol(db: Session, course: Course, rows: Sequence[roster.Student]) -> list[Link]:
    """Adds those who are new, and returns their links. The others are brought up to date, and nobody is removed."""
    for text in (text for row in rows for text in (row.name, row.number, row.email)):
        if len(text) > _LONGEST_CELL or "\0" in text:
            raise InputError(_("“{text}” is not a name, a number or an email.", text=text[:40].replace("\0", "␀")))
    with writing(db):
        db.execute(select(Course.id).where(Course.id == course.id).with_for_update(key_share=True))
        present, added, updated = students_of(db, course.id), [], set()
        known: dict[tuple[str, str], list[Student]] = {}
        for student in present:
            for handle in _handles(student):
                known.setdefault(handle, []).append(student)
        for given in rows:
            row = replace(given, number=_plain_number(given))
            if (found := _match(row, known)) is None or found in updated:
                added.append(
                    Student(
                        course_id=course.id, identity=given.identity, name=row.name, number=row.number, email=row.email
                    )
                )
                continue
            updated.add(found)
            found.name, found.email = row.name or found.name, row.email or found.email
            # A spreadsheet drops the zeros of 007, and Moodle needs them.
            found.number = max(found.number, row.number, key=lambda number: (bool(number), number.startswith("0")))
        if len(present) + len(added) > roster.MAX_STUDENTS:
            raise InputError(_("A roster has from 1 to {limit} students.", limit=roster.MAX_STUDENTS))
        db.add_all(added)
        db.flush()
        return _link(db, added)


def reissue(db: Session, students: Sequence[Student]) -> list[Link]:
    """The old links stop working, and whoever used them is signed out."""
    with writing(db):
        db.execute(delete(Token).where(Token.student_id.in_([student.id for student in students])))
        return _link(db, students)


def remove(db: Session, row: Student | Course | Assignment) -> None:
    """With everything that belongs to it."""
    with writing(db):
        db.execute(delete(type(row)).where(type(row).id == row.id))
    erase_deleted(db)
