"""Moves an assignment to a mended exercise: first a preview of every mark, then the change. Old marks are kept."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, delete, exists, func, select, update
from sqlalchemy.orm import Session

from symrel.messages import _

from ..storage.database import writing
from ..storage.tables import Attempt, Item, Mark, Revision, Student, now
from .grades import COUNTED, Gradebook, total
from .refusals import Conflict
from .rosters import students_of

_AT_ONCE = 10


@dataclass(frozen=True)
class Change:
    """A student's points for the exercise, and the attempts whose mark changes."""

    student: Student
    before: float | None
    after: float | None
    attempts: list[tuple[Attempt, Mark]]


def _automatic(revision: Revision) -> list[ColumnElement[bool]]:
    """The attempts to mark again: not comments, nor what an instructor has marked, nor those on a part that is gone."""
    by_hand = exists().where(Mark.attempt_id == Attempt.id, Mark.author_id.is_not(None))
    return [
        Attempt.verdict != "pending",
        Attempt.part.in_([name for name, part in revision.parts.items() if part["marked"]]),
        ~by_hand,
    ]


def _lacking(item: Item) -> list[ColumnElement[bool]]:
    assert item.proposed is not None
    previewed = exists().where(Mark.attempt_id == Attempt.id, Mark.revision_id == item.proposed_id)
    return [Attempt.item_id == item.id, *_automatic(item.proposed), ~previewed]


def propose(db: Session, item: Item, revision: Revision | None) -> None:
    """None withdraws the proposal."""
    with writing(db):
        db.refresh(item, with_for_update={"of": Item})
        if item.proposed_id != (revision and revision.id) and item.revision_id != (revision and revision.id):
            attempts = select(Attempt.id).where(Attempt.item_id == item.id)
            db.execute(delete(Mark).where(Mark.applied_at.is_(None), Mark.attempt_id.in_(attempts)))
            item.proposed = revision


def next_to_preview(db: Session) -> list[tuple[Attempt, Revision]]:
    for item in db.scalars(select(Item).where(Item.proposed_id.is_not(None))).all():
        query = select(Attempt).where(*_lacking(item)).order_by(Attempt.student_id).limit(_AT_ONCE)
        if item.proposed and (attempts := db.scalars(query).all()):
            return [(attempt, item.proposed) for attempt in attempts]
    return []


def keep_preview(db: Session, mark: Mark) -> None:
    """Unless the proposal is gone, or another instance was first."""
    with writing(db, durable=False):
        owner = select(Attempt.item_id).where(Attempt.id == mark.attempt_id).scalar_subquery()
        wanted = db.scalar(select(Item.proposed_id).where(Item.id == owner).with_for_update()) == mark.revision_id
        same = exists().where(Mark.attempt_id == mark.attempt_id, Mark.revision_id == mark.revision_id)
        if wanted and not db.scalar(select(same)):
            db.add(mark)


def still_to_preview(db: Session, item: Item) -> int:
    return db.scalar(select(func.count()).select_from(Attempt).where(*_lacking(item))) or 0


def _previewed(db: Session, item: Item) -> dict[int, Mark]:
    assert item.proposed is not None
    attempts = select(Attempt.id).where(Attempt.item_id == item.id, *_automatic(item.proposed))
    query = select(Mark).where(Mark.revision_id == item.proposed_id, Mark.attempt_id.in_(attempts))
    return {mark.attempt_id: mark for mark in db.scalars(query)}


def changes(db: Session, item: Item) -> list[Change]:
    assert item.proposed is not None
    book, marks, found = Gradebook(db, item.assignment, items=[item]), _previewed(db, item), []
    for student in students_of(db, item.assignment.course_id):
        points, changed = [], []
        for part in item.proposed.parts:
            standing = book.standing(student, item, part, item.proposed)
            pairs: list[tuple[Attempt, Mark | Attempt]] = [
                (attempt, marks.get(attempt.id, attempt)) for attempt in standing.attempts
            ]
            points.append(
                standing.points_from((attempt, new.score) for attempt, new in pairs if new.verdict in COUNTED)
            )
            changed += [
                (old, marks[old.id]) for old, new in pairs if (old.verdict, old.score) != (new.verdict, new.score)
            ]
        earned = [each for each in points if each is not None]
        before, after = total(book.standings(student)), sum(earned) if earned else None
        if changed or before != after:
            found.append(Change(student, before, after, changed))
    return found


def apply(db: Session, item: Item, revision_id: int, seen_until: int) -> None:
    """`seen_until` is the last attempt that the preview knew. Later ones are marked afresh, so that a class at work cannot hold this up."""
    with writing(db):
        db.refresh(item, with_for_update={"of": Item})
        if item.revision_id == revision_id:
            return
        if item.proposed_id != revision_id or db.scalar(
            select(exists().where(*_lacking(item), Attempt.id <= seen_until))
        ):
            raise Conflict(_("The preview is out of date. Look at it again."))
        marks = _previewed(db, item)
        for attempt in db.scalars(select(Attempt).where(Attempt.item_id == item.id)).all():
            if mark := marks.get(attempt.id):
                attempt.verdict, attempt.score, mark.applied_at = mark.verdict, mark.score, now()
        afresh = update(Attempt).where(*_lacking(item)).values(verdict="pending", score=0, overruns=0, leased_until=0)
        db.execute(afresh.execution_options(synchronize_session=False))
        item.revision, item.proposed = item.proposed, None  # type: ignore[assignment]
