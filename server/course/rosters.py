"""Who is in a class, and their personal links."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _
from symrel.problems import roster

from ..storage.database import erase_deleted, writing
from ..storage.tables import Assignment, Attempt, Course, Student, Token
from . import tokens
from .refusals import Conflict

LONGEST_CELL = 254


@dataclass(frozen=True)
class Link:
    """A student's personal link, while its secret is still known."""

    student: Student
    secret: str


def students_of(db: Session, course_id: int) -> list[Student]:
    found = db.scalars(select(Student).where(Student.course_id == course_id))
    return sorted(found, key=lambda student: ((student.name or student.number or student.email).casefold(), student.id))


def seed_of(student: Student, assignment: Assignment) -> int:
    """The code that `symrel sheet --roster` gives this student with the assignment's seed."""
    return code_of(student.identity, assignment.seed)


def seed_of_attempt(attempt: Attempt) -> int:
    """That of the variant which the student saw."""
    return code_of(attempt.identity or attempt.student.identity, attempt.item.assignment.seed)


@lru_cache(maxsize=8192)
def code_of(identity: str, seed: int) -> int:
    return roster.Student(identity, "", "").code(seed)


def plain_number(row: roster.Student) -> str:
    """Without what a spreadsheet's format adds: 20,301 and 20301.0 are 20301. Points may be part of a number, and stay."""
    number = unicodedata.normalize("NFKC", row.number)
    if re.fullmatch(r"[1-9][0-9]{0,2}([, ][0-9]{3})+", number):
        return re.sub("[, ]", "", number)
    return row.identity if re.fullmatch(r"[0-9]+[.,]0{1,2}|[0-9][.,][0-9]+[eE]\+?[0-9]+", number) else number


def same_number(number: str) -> str:
    """Equal for 007, 7 and 7.0."""
    return roster.Student("", number, "").identity


def check_details(row: roster.Student) -> roster.Student:
    for text in (row.name, row.number, row.email):
        if len(text) > LONGEST_CELL or "\0" in text:
            raise InputError(_("“{text}” is not a name, a number or an email.", text=text[:40].replace("\0", "␀")))
    if not row.identity:
        raise InputError(_("This row has no name, number or email."))
    return row


def check_size(students: int) -> None:
    if students > roster.MAX_STUDENTS:
        raise InputError(_("A roster has from 1 to {limit} students.", limit=roster.MAX_STUDENTS))


def lock_class(db: Session, course_id: int) -> None:
    """Changes to one roster take turns."""
    db.execute(select(Course.id).where(Course.id == course_id).with_for_update(key_share=True))


def issue_links(db: Session, students: Iterable[Student]) -> list[Link]:
    return [Link(student, tokens.issue(db, "link", student_id=student.id)) for student in students]


def _refuse_taken(row: roster.Student, others: Iterable[Student]) -> None:
    for other in others:
        if row.number and same_number(row.number) == same_number(other.number):
            raise Conflict(_("This number is that of {name}.", name=other.label))
        if row.email and row.email.casefold() == other.email.casefold():
            raise Conflict(_("This email is that of {name}.", name=other.label))
        if not row.number and not row.email and row.name.casefold() == other.name.casefold():
            raise Conflict(_("“{name}” stands twice. Give each student a number or an email.", name=row.name))


def add(db: Session, course: Course, row: roster.Student) -> list[Link]:
    """Adds one student, and never changes another."""
    with writing(db):
        lock_class(db, course.id)
        present, details = students_of(db, course.id), replace(check_details(row), number=plain_number(row))
        _refuse_taken(details, present)
        check_size(len(present) + 1)
        db.add(student := Student(course_id=course.id, identity=row.identity, **vars(details)))
        db.flush()
        return issue_links(db, [student])


def edit(db: Session, student: Student, row: roster.Student) -> None:
    """Their variants stay as they are."""
    with writing(db):
        lock_class(db, student.course_id)
        _refuse_taken(check_details(row), (other for other in students_of(db, student.course_id) if other != student))
        student.name, student.number, student.email = row.name, row.number, row.email


def reissue(db: Session, students: Sequence[Student]) -> list[Link]:
    """The old links stop working, and whoever used them is signed out."""
    with writing(db):
        db.execute(delete(Token).where(Token.student_id.in_([student.id for student in students])))
        return issue_links(db, students)


def remove(db: Session, row: Student | Course | Assignment) -> None:
    """With everything that belongs to it."""
    with writing(db):
        db.execute(delete(type(row)).where(type(row).id == row.id))
    erase_deleted(db)
