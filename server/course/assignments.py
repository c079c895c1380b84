"""Makes and changes assignments and extensions."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.tables import Assignment, Attempt, Extension, Hint, Item, Override, Revision, Student
from .refusals import Conflict

MOST_ITEMS = 40


@dataclass(frozen=True)
class Rules:
    """The title, dates, limits and penalties that an instructor gives an assignment."""

    title: str
    opens_at: float | None = None
    due_at: float | None = None
    release_at: float | None = None
    attempt_limit: int | None = None
    counts: str = "best"
    hint_penalty: float = 0
    late_penalty: float | None = None

    def __post_init__(self) -> None:
        times = [time for time in (self.opens_at, self.due_at, self.release_at) if time is not None]
        if times != sorted(times):
            raise InputError(_("An assignment opens first, is then due, and has its solutions released last."))


def assignments_of(db: Session, course_id: int) -> list[Assignment]:
    query = select(Assignment).where(Assignment.course_id == course_id)
    return list(db.scalars(query.order_by(Assignment.due_at.asc().nulls_last(), Assignment.id)))


def _drop(db: Session, item: Item) -> None:
    db.refresh(item, with_for_update={"of": Item})
    if any(db.scalar(select(exists().where(table.item_id == item.id))) for table in (Attempt, Hint, Override)):
        raise Conflict(
            _("Students have worked on “{name}”, so it cannot be taken out.", name=item.revision.exercise.name)
        )
    db.delete(item)


def save(
    db: Session, course_id: int, assignment: Assignment | None, rules: Rules, revisions: Sequence[Revision]
) -> Assignment:
    """An exercise that is in the assignment already keeps its revision."""
    wanted = {revision.exercise_id: revision for revision in revisions}
    if not 1 <= len(wanted) <= MOST_ITEMS:
        raise InputError(_("Choose from 1 to {limit} exercises.", limit=MOST_ITEMS))
    with writing(db):
        if assignment is None:
            db.add(assignment := Assignment(course_id=course_id, seed=secrets.randbelow(10**9)))
        for name, value in vars(rules).items():
            setattr(assignment, name, value)
        db.flush()
        db.refresh(assignment, with_for_update={"key_share": True})
        for item in assignment.items:
            if wanted.pop(item.revision.exercise_id, None) is None:
                _drop(db, item)
        db.add_all(Item(assignment_id=assignment.id, revision_id=revision.id) for revision in wanted.values())
    db.expire(assignment, ["items"])
    return assignment


def extend(db: Session, assignment: Assignment, student: Student, due_at: float | None, extra_attempts: int) -> None:
    """With neither a date nor attempts, the student is back on the class's terms."""
    if due_at is not None and (assignment.due_at is None or due_at <= assignment.due_at):
        raise InputError(_("An extension must end after the assignment's own due date."))
    with writing(db):
        db.execute(
            delete(Extension).where(Extension.assignment_id == assignment.id, Extension.student_id == student.id)
        )
        if due_at is not None or extra_attempts:
            db.add(
                Extension(
                    assignment_id=assignment.id, student_id=student.id, due_at=due_at, extra_attempts=extra_attempts
                )
            )
