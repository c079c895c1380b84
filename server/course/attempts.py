"""What a student does: answer, take a hint, contest a mark. Each is stored once, however often it is sent."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import NamedTuple

from sqlalchemy import bindparam, or_, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.prepared import Prepared, add_quickly, unsaved
from ..storage.tables import Attempt, Contest, Hint, Item, Student, now
from .grades import COUNTED, Gradebook, Standing
from .refusals import Conflict, TooMany

LONGEST_ANSWER = 20_000
# Invalid and undecided answers cost no attempt, and must not fill the disk.
MOST_SENT = 200
MOST_PENDING = 5
LEASE_SECONDS = 5
_CLOSED = _("This assignment takes no more answers.")
_LOCK = Prepared(select(Student.id).where(Student.id == bindparam("student")).with_for_update(key_share=True))
_SENT = Prepared(
    select(Attempt.id, Attempt.nonce, Attempt.verdict, Attempt.item_id, Attempt.part).where(
        Attempt.student_id == bindparam("student"),
        or_(Attempt.nonce == bindparam("nonce"), Attempt.verdict == "pending", Attempt.item_id == bindparam("item")),
    )
)


class _Sent(NamedTuple):
    id: int
    nonce: str
    verdict: str
    item_id: int
    part: str


@contextmanager
def _alone(db: Session, student: Student, directly: bool = False) -> Iterator[None]:
    """A student's requests take turns, on whichever instance they arrive."""
    with writing(db, directly=directly):
        if db.get_bind().dialect.name != "sqlite":
            _LOCK.rows(db, student=student.id)
        yield


def _earlier(book: Gradebook, student: Student, item: Item, part: str) -> dict[str, Attempt]:
    """For follow-through: the last answer that counted in each earlier part, and never what the sender claims."""
    found = {}
    for name in takewhile(lambda name: name != part, item.revision.parts):
        standing = book.standing(student, item, name)
        if (counted := standing.counted) and standing.part["marked"]:
            found[name] = counted[-1]
    return found


def _plain(text: str) -> list[str]:
    """The lines of an answer, without the spaces that cannot change what it says."""
    return [line.rstrip() for line in text.strip().split("\n") if line.strip()]


def _repeated(attempt: Attempt, before: Sequence[Attempt], counts: str) -> Attempt | None:
    """An earlier attempt that this one would only repeat, at the cost of another. Where the last counts, that is the last."""
    standing = [each for each in before if each.verdict in (*COUNTED, "pending", "comment")]
    for other in standing if counts == "best" and attempt.verdict != "comment" else standing[-1:]:
        # After another answer to an earlier part, the same text may follow through where it did not.
        is_marked_alike = (other.earlier, other.notations or {}) == (attempt.earlier, attempt.notations)
        is_settled = other.verdict == "correct" or attempt.verdict == "comment"
        if _plain(other.text) == _plain(attempt.text) and (is_marked_alike or is_settled) and not other.identity:
            return other
    return None


def submit(
    db: Session, student: Student, item: Item, part: str, text: str, nonce: str, lang: str, time: float
) -> tuple[Attempt, Standing | None]:
    """The attempt, which is on disk by now; and, if it is new, how the student stands with it. `time` is when it arrived."""
    if not text.strip():
        raise InputError(_("The answer is empty."))
    book = Gradebook(db, item.assignment, student, [item])
    standing = book.standing(student, item, part)
    earlier = _earlier(book, student, item, part)
    notations = {name: each.notation_of(name) for name, each in earlier.items()} | {part: student.course.notation}
    attempt = unsaved(
        Attempt,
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
        leased_until=now() + LEASE_SECONDS,
    )
    # Every writer waits for this block on SQLite, so it reads only what a racing request can change.
    with _alone(db, student, directly=True):
        sent = list(map(_Sent._make, _SENT.rows(db, student=student.id, nonce=nonce, item=item.id)))
        for same in (db.get_one(Attempt, other.id) for other in sent if other.nonce == nonce):
            if (same.item_id, same.part, same.text) != (item.id, part, text):
                raise Conflict(_("Another answer was sent under this identifier. Send yours again."))
            return same, None
        if not standing.terms.takes_answers(time):
            raise Conflict(_CLOSED)
        own = sorted(other for other in sent if (other.item_id, other.part) == (item.id, part))
        # All but those of a racing request are loaded already.
        loaded = {each.id: each for each in standing.attempts}
        before = [loaded.get(other.id) or db.get_one(Attempt, other.id) for other in own]
        if repeated := _repeated(attempt, before, item.assignment.counts):
            return repeated, None
        verdicts = [other.verdict for other in own]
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
