"""What needs an instructor: comments, contested marks and undecided answers; and what they decide."""

from sqlalchemy import exists, or_, select
from sqlalchemy.orm import Session, aliased

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.tables import Attempt, Contest, Instructor, Item, Mark, Override, Student, now
from .refusals import Conflict


def queue(db: Session, course_id: int) -> list[Attempt]:
    """The oldest first, and none on a part that a mended exercise no longer has."""
    later = aliased(Attempt)
    same_part = (later.student_id == Attempt.student_id, later.item_id == Attempt.item_id, later.part == Attempt.part)
    rewritten = exists().where(*same_part, later.id > Attempt.id)
    by_hand = exists().where(Mark.attempt_id == Attempt.id, Mark.author_id.is_not(None))
    reasons = or_(
        (Attempt.verdict == "comment") & ~rewritten,
        (Attempt.verdict == "undecided") & ~by_hand,
        Attempt.id.in_(select(Contest.attempt_id).where(Contest.reply.is_(None))),
    )
    query = select(Attempt).join(Attempt.student).where(Student.course_id == course_id, reasons).order_by(Attempt.id)
    return [attempt for attempt in db.scalars(query) if attempt.part in attempt.item.revision.parts]


def settle(db: Session, attempt: Attempt, author: Instructor, score: float | None, reason: str) -> None:
    """Gives the attempt a score from 0 to 1, to which its penalties apply; with None it keeps what it has."""
    with writing(db):
        db.refresh(attempt, with_for_update=True)
        if attempt.verdict == "pending":
            raise Conflict(_("This answer has no mark yet."))
        if score is None and attempt.verdict == "comment":
            raise InputError(_("Give this comment a score."))
        if attempt.contest and attempt.contest.reply is None:
            attempt.contest.author_id, attempt.contest.reply = author.id, reason
        if score is not None:
            attempt.verdict, attempt.score = "correct" if score == 1 else "incorrect", score
        elif attempt.verdict != "undecided":
            return
        db.add(
            Mark(
                attempt_id=attempt.id,
                revision_id=attempt.item.revision_id,
                author_id=author.id,
                applied_at=now(),
                verdict=attempt.verdict,
                score=attempt.score,
                message=reason,
            )
        )


def override(
    db: Session, student: Student, item: Item, part: str, author: Instructor, points: float | None, reason: str
) -> None:
    with writing(db):
        db.add(
            Override(
                student_id=student.id, item_id=item.id, part=part, author_id=author.id, points=points, reason=reason
            )
        )
