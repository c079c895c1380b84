"""Makes one student of two rows that are the same person, with all the work of both."""

from sqlalchemy import delete, exists, func, select, update
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..storage.database import erase_deleted, writing
from ..storage.platform_tables import Member
from ..storage.tables import Attempt, Draft, Extension, Hint, Override, Sitting, Student, Token
from .refusals import Conflict
from .rosters import lock_class


def _has_answered(db: Session, student: Student) -> bool:
    return _has_sat(db, student) or bool(db.scalar(select(exists().where(Attempt.student_id == student.id))))


def _has_sat(db: Session, student: Student) -> bool:
    return bool(db.scalar(select(exists().where(Sitting.student_id == student.id))))


def _merge_extensions(db: Session, kept: Student, gone: Student) -> None:
    """The more generous of each holds."""
    own = {each.assignment_id: each for each in db.scalars(select(Extension).where(Extension.student_id == kept.id))}
    for other in db.scalars(select(Extension).where(Extension.student_id == gone.id)).all():
        if (both := own.get(other.assignment_id)) is None:
            other.student_id = kept.id
        else:
            both.due_at = max(filter(None, (both.due_at, other.due_at)), default=None)
            both.extra_attempts = max(both.extra_attempts, other.extra_attempts)
            both.extra_minutes = max(both.extra_minutes or 0, other.extra_minutes or 0)


def _merge_hints(db: Session, kept: Student, gone: Student) -> None:
    """A hint that both have taken counts once."""
    hints = db.scalars(select(Hint).where(Hint.student_id.in_((kept.id, gone.id)))).all()
    taken = {(hint.item_id, hint.part, hint.number) for hint in hints if hint.student_id == kept.id}
    for hint in hints:
        if (hint.item_id, hint.part, hint.number) not in taken:
            hint.student_id = kept.id


def merge(db: Session, kept: Student, gone: Student) -> None:
    """`kept` keeps its details, and takes those that it lacks. The links and sessions of both go on working.

    The variants are those on which work was done. If both have answered, each answer stays with the variant that it saw.
    """
    if kept.id == gone.id:
        raise InputError(_("Choose another student."))
    with writing(db):
        lock_class(db, kept.course_id)
        for student in sorted((kept, gone), key=lambda student: student.id):
            db.refresh(student, with_for_update={"of": Student})
        if _has_sat(db, gone) and _has_answered(db, kept):
            # A test's exercises are drawn for one identity, which must go on.
            message = _(
                "{name} has sat a timed test, and the other has work too. Merge into the one who has sat it.",
                name=gone.label,
            )
            raise Conflict(
                _("Both have sat a timed test, so they cannot be merged.") if _has_sat(db, kept) else message
            )
        moved = update(Attempt).where(Attempt.student_id == gone.id).values(student_id=kept.id)
        if not _has_answered(db, kept) and (_has_answered(db, gone) or (gone.joined_at and not kept.joined_at)):
            kept.identity = gone.identity
        if kept.identity != gone.identity:
            moved = moved.values(identity=func.coalesce(Attempt.identity, gone.identity))
        # Nonces are unique for one student only.
        db.execute(moved.values(nonce=Attempt.nonce + f"/{gone.id}"))
        for table in (Override, Token, Sitting, Draft, Member):
            db.execute(update(table).where(table.student_id == gone.id).values(student_id=kept.id))
        _merge_extensions(db, kept, gone)
        _merge_hints(db, kept, gone)
        kept.name, kept.number, kept.email = (
            kept.name or gone.name,
            kept.number or gone.number,
            kept.email or gone.email,
        )
        kept.joined_at = min(filter(None, (kept.joined_at, gone.joined_at)), default=None)
        db.flush()
        db.execute(delete(Student).where(Student.id == gone.id))
    erase_deleted(db)
