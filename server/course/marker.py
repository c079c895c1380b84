"""Marks stored attempts: at once where that is quick, and otherwise in the background.

The queue is the table of attempts itself. So an attempt that a killed instance left unmarked is taken up by any other.
"""

import logging
import threading
import time
from dataclasses import asdict
from typing import Any

from sqlalchemy import Engine, bindparam, exists, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from symrel.jobs.answers import MarkAttempt
from symrel.jobs.job import Refusal
from symrel.jobs.replies import MarkedAttempt
from symrel.jobs.worker_process import SECONDS
from symrel.jobs.worker_queue import Busy
from symrel.marking.verdict import Verdict
from symrel.messages import _, say

from ..storage.database import finish_erasing, new_session, writing
from ..storage.prepared import Prepared, add_quickly, unsaved
from ..storage.tables import Attempt, Item, Mark, Revision, Sitting, now
from ..workers import QUICK_BUDGET, Workers
from . import remarking, sittings
from .library import source_of
from .rosters import seed_of_attempt

# Processor seconds by the number of overruns. Those with fewer go first, so a hard answer never waits for endless ones.
_BUDGETS = (QUICK_BUDGET, 0.6, 2.5, None)
_IDLE_SECONDS = 0.5
# An answer that waits this long for a quick verdict shows that the service is pressed, for some seconds from then.
_LONG_WAIT_SECONDS, _PRESSED_SECONDS = 0.25, 2
# Even at a low priority, slow marking takes from the others. While they are pressed, it rests so long after each piece.
_REST_SECONDS = 10
_TO_THE_INSTRUCTOR = _(
    "This answer could not be marked automatically. It costs no attempt, and your instructor will see it."
)
_UNDECIDED = MarkedAttempt(Verdict("undecided", ""))
_REVISION = Prepared(select(Item.revision_id).where(Item.id == bindparam("item")).with_for_update(read=True))
_STILL_PENDING = update(Attempt).where(Attempt.id == bindparam("attempt"), Attempt.verdict == "pending")
_GIVE_UP = _STILL_PENDING.values(overruns=bindparam("count"), leased_until=0)
_SETTLE = Prepared(_STILL_PENDING.values(verdict=bindparam("found"), score=bindparam("share")).returning(Attempt.id))
# It is asked twice a second, and mostly in vain.
_MAY_HAVE_WORK = Prepared(
    select(
        exists().where(Attempt.verdict == "pending", Attempt.leased_until < bindparam("time"))
        | exists().where(Sitting.collected_at.is_(None), Sitting.ends_at < bindparam("time"))
        | exists().where(Item.proposed_id.is_not(None))
    )
)


def answer_fields(revision: Revision, part: str, text: str) -> dict[str, Any]:
    """Where the key is one formula, several lines go as a list; a table may have more rows than a list may have lines."""
    working = revision.parts[part]["steps"] and "\n" in text.strip()
    return {"exercise": revision.exercise.name, "part": part} | (
        {"working": text.split("\n")} if working else {"answer": text}
    )


def _job(attempt: Attempt, revision: Revision) -> MarkAttempt:
    fields = answer_fields(revision, attempt.part, attempt.text) | {
        "seed": seed_of_attempt(attempt),
        "lang": attempt.lang,
        "earlier": {part: text for part, text in attempt.earlier.items() if part in revision.parts},
        "notation": attempt.notation_of(attempt.part),
    }
    notations = tuple((part, attempt.notation_of(part)) for part in attempt.earlier)
    return MarkAttempt(fields, source_of(revision), earlier_notations=notations)


def _mark(attempt: Attempt, revision: Revision, reply: MarkedAttempt | Refusal) -> dict[str, Any]:
    """The fields of the mark that a reply gives."""
    mark: dict[str, Any] = {"attempt_id": attempt.id, "revision_id": revision.id}
    # A refusal is the exercise's fault, and its text may show a key.
    if isinstance(reply, Refusal) or reply.verdict.verdict == "undecided":
        return mark | {"verdict": "undecided", "score": 0.0, "message": say(_TO_THE_INSTRUCTOR, attempt.lang)}
    verdict = reply.verdict
    lines = [{"status": line.status, "message": line.message} for line in verdict.lines]
    return mark | {
        "verdict": verdict.verdict,
        "score": verdict.score,
        "message": verdict.message,
        "diagnosis": verdict.diagnosis,
        "first_wrong_line": verdict.first_wrong_line,
        "mathml": reply.mathml,
        "likeness": reply.answer_fingerprint,
        "highlight": asdict(verdict.highlight) if verdict.highlight else None,
        "lines": lines if len(lines) > 1 else None,
    }


def _record(db: Session, attempt: Attempt, revision: Revision, reply: MarkedAttempt | Refusal | None) -> Mark | None:
    """No reply is an overrun. Nothing is marked if another instance was first, or the exercise was mended meanwhile."""
    with writing(db, durable=False, directly=True):
        if reply is None or _REVISION.value(db, item=attempt.item_id) != revision.id:
            overruns = attempt.overruns + 1 if reply is None else attempt.overruns
            db.connection().execute(_GIVE_UP, {"attempt": attempt.id, "count": overruns})
            return None
        mark = unsaved(Mark, applied_at=now(), **_mark(attempt, revision, reply))
        if not _SETTLE.rows(db, attempt=attempt.id, found=mark.verdict, share=mark.score):
            return None
        add_quickly(db, mark)
    for name in ("verdict", "score"):
        set_committed_value(attempt, name, getattr(mark, name))
    return mark


class Marker:
    """Marks the pending attempts of every class, on a request's thread or on its own."""

    def __init__(self, engine: Engine, workers: Workers) -> None:
        self._engine, self._workers = engine, workers
        self._wanted, self._stopping = threading.Event(), False
        self._pressed_until = self._rested_at = 0.0
        self._thread = threading.Thread(target=self._keep_marking, name="marker", daemon=True)

    def mark_now(self, db: Session, attempt: Attempt) -> Mark | None:
        """Leaves it pending if it is slow, or if the workers are."""
        revision = attempt.item.revision
        try:
            reply = self._workers.quickly(_job(attempt, revision))
        except Busy:
            return None
        if reply is not None and now() - attempt.created_at > _LONG_WAIT_SECONDS:
            self._pressed_until = time.monotonic() + _PRESSED_SECONDS
        mark = _record(db, attempt, revision, reply)
        if mark is None:
            self.wake()
        return mark

    def _reply(self, attempt: Attempt, revision: Revision, budget: float | None) -> MarkedAttempt | Refusal | None:
        if attempt.part not in revision.parts:
            return _UNDECIDED
        job = _job(attempt, revision)
        if budget == QUICK_BUDGET:
            return self._workers.quickly(job)
        reply = self._workers.in_background(job, budget)
        self._rested_at = time.monotonic() + _REST_SECONDS
        return reply

    def _mark_pending(self, db: Session, most_overruns: int) -> bool:
        free = (Attempt.verdict == "pending", Attempt.leased_until < now(), Attempt.overruns <= most_overruns)
        attempt = db.scalar(select(Attempt).where(*free).order_by(Attempt.overruns, Attempt.id).limit(1))
        if attempt is None:
            return False
        revision, _student = attempt.item.revision, attempt.student
        with writing(db, durable=False):
            lease = update(Attempt).where(Attempt.id == attempt.id, *free).values(leased_until=now() + SECONDS + 2)
            claimed = db.scalar(lease.returning(Attempt.id))
        if claimed:
            _record(db, attempt, revision, self._reply(attempt, revision, _BUDGETS[attempt.overruns]))
        return True

    def _preview_remarking(self, db: Session) -> bool:
        found = remarking.next_to_preview(db)
        for attempt, revision in found:
            reply = self._reply(attempt, revision, None)
            remarking.keep_preview(db, Mark(**_mark(attempt, revision, reply or _UNDECIDED)))
        return bool(found)

    def is_resting(self) -> bool:
        return time.monotonic() < min(self._pressed_until, self._rested_at)

    def step(self, only_quick: bool = False) -> bool:
        """Does one piece of what is waiting, if anything is."""
        with new_session(self._engine) as db:
            if not _MAY_HAVE_WORK.value(db, time=now()):
                return False
            if only_quick:
                return self._mark_pending(db, 0) or sittings.collect_overdue(db)
            quick = self._mark_pending(db, 1) or sittings.collect_overdue(db) or self._preview_remarking(db)
            return quick or self._mark_pending(db, len(_BUDGETS) - 1)

    def _keep_marking(self) -> None:
        while not self._stopping:
            self._wanted.clear()
            try:
                if self.step(only_quick=self.is_resting()):
                    continue
                finish_erasing(self._engine)
            except Exception:
                # The database may be away for a while; what is pending stays so.
                if not self._stopping:
                    logging.getLogger("symrel").exception("marking in the background failed")
            self._wanted.wait(_IDLE_SECONDS)

    def wake(self) -> None:
        self._wanted.set()

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping = True
        self.wake()
