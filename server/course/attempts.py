"""What a student does: answer, take a hint, contest a mark. Each is stored once, however often it is sent."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import bindparam, or_, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..storage.database import add_quickly, writing
from ..storage.tables import Attempt, Contest, Hint, Item, Student, now
from .grades import Gradebook, Standing
from .refusals import Conflict, TooMany

LONGEST_ANSWER = 20_000
# Invalid and undecided answers cost no attempt, and must not fill the disk.
MOST_SENT = 200
MOST_PENDING = 5
LEASE_SECONDS = 5
_CLOSED = _("This assignment takes no more answers.")
_LOCK = select(Student.id).where(Student.id == bindparam("student")).with_for_update(key_share=True)
_SENT = select(Attempt.id, Attempt.nonce, Attempt.verdict, Attempt.item_id, Attempt.part).where(
    Attempt.student_id == bindparam("student"),
    or_(Attempt.nonce == bindparam("nonce"), Attempt.verdict == "pending", Attempt.item_id == bindparam("item")),
)


@contextmanager
def _alone(db: Session, student: Student) -> Iterator[None]:
    """A student's requests take turns, on whichever instance they arrive."""
    with writing(db):
        if (connection := db.connection()).dialect.name != "sqlite":
            connection.execute(_LOCK, {"student": student.id})
        yield


def _earlier(standings: list[Standing], part: str) -> dict[str, Attempt]:
    """For follow-through: the last answer that counted in each earlier part, and never what the sender claims."""
    found = {}
    for standing in standings:
        if standing.part["id"] == part:
            break
        if standing.counted and standing.part["marked"]:
            found[standing.part["id"]] = standing.counted[-1]
    return found


def submit(
    db: Session, student: Student, item: Item, part: str, text: str, nonce: str, lang: str
) -> tuple[Attempt, Standing | None]:
    """The attempt, which is on disk by now; and, if it is new, how the student stands with it."""
    if not text.strip():
        raise InputError(_("The answer is empty."))
    time, book = now(), Gradebook(db, item.assignment, student, [item])
    standing = book.standing(student, item, part)
    earlier = _earlier(book.standings(student), part)
    notations = {name: each.notation_of(name) for name, each in earlier.items()} | {part: student.course.notation}
    attempt = Attempt(
        created_at=time,
        student_id=student.id,
        item_id=item.id,
        student=student,
        item=item,
        part=part,
        nonce=nonce,
        text=text,
        lang=lang,
        earlier={name: each.text for name, each in earlier.items()},
        notations={name: notation for name, notation in notations.items() if notation},
        hints=len(standing.hints),
        verdict="pending" if standing.part["marked"] else "comment",
        leased_until=time + LEASE_SECONDS,
    )
    # Every writer waits for this block on SQLite, so it reads only what a racing request can change.
    with _alone(db, student):
        sent = db.connection().execute(_SENT, {"student": student.id, "nonce": nonce, "item": item.id}).all()
        for same in (db.get_one(Attempt, other.id) for other in sent if other.nonce == nonce):
            if (same.item_id, same.part, same.text) != (item.id, part, text):
                raise Conflict(_("Another answer was sent under this identifier. Send yours again."))
            return same, None
        verdicts = [other.verdict for other in sent if (other.item_id, other.part) == (item.id, part)]
        if not standing.terms.takes_answers(time):
            raise Conflict(_CLOSED)
        if standing.left_after(verdicts) == 0 or len(verdicts) >= MOST_SENT:
            raise Conflict(_("No attempt is left for this part."))
        if sum(other.verdict == "pending" for other in sent) >= MOST_PENDING:
            raise TooMany(_("Several of your answers are still being marked. Wait for one of them."))
        add_quickly(db, attempt)
    standing.attempts.append(attempt)
    return attempt, standing


def take_hint(db: Session, student: Student, item: Item, part: str, number: int, available: int) -> None:
    """`number` counts from 1. Asking again for one that was taken costs nothing."""
    with _alone(db, student):
        standing = Gradebook(db, item.assignment, student, [item]).standing(student, item, part)
        if number <= len(standing.hints):
            return
        if not standing.terms.takes_answers(now()):
            raise Conflict(_CLOSED)
        if number > available or number > len(standing.hints) + 1:
            raise Conflict(_("There is no such hint."))
        db.add(Hint(student_id=student.id, item_id=item.id, part=part, number=number))


def contest(db: Session, attempt: Attempt, reason: str) -> None:
    if attempt.verdict in ("pending", "comment"):
        raise Conflict(_("This answer has no mark yet."))
    with _alone(db, attempt.student):
        earlier = db.scalar(select(Contest.reason).where(Contest.attempt_id == attempt.id))
        if earlier is None:
            db.add(Contest(attempt_id=attempt.id, reason=reason))
        elif earlier != reason:
            raise Conflict(_("This mark has been contested already."))
