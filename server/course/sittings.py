"""A student's sitting of a timed test: it is begun, drafts are saved while it runs, and the last of each is collected.

Nothing is marked before then, so there is no verdict that could leak. The clock is the service's, and every draft is on
disk before it is confirmed, so no device needs to be there when the time ends.
"""

import hmac
import math
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, bindparam, delete, func, select
from sqlalchemy.orm import Session

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.prepared import Lookup, Prepared
from ..storage.tables import Assignment, Attempt, Draft, Extension, Item, Sitting, Student, now
from .pools import items_of
from .refusals import Conflict
from .rosters import students_of
from .terms import COLLECTED_AFTER_SECONDS, MINUTE, Terms

# What a page sends at the last second needs a moment to arrive.
GRACE_SECONDS = 5
OVER = _("This test is over for you. What was saved last counts.")
_AT_ONCE = 20
# `Sitting.is_running` in SQL, at the parameter `time`.
IS_RUNNING = Sitting.collected_at.is_(None) & (Sitting.ends_at > bindparam("time"))
_RUNNING = Lookup(Sitting, Sitting.student_id == bindparam("student"), IS_RUNNING)


def _own(table: Any) -> ColumnElement[bool]:
    return (table.assignment_id == bindparam("assignment")) & (table.student_id == bindparam("student"))


_EXTENSION, _SITTING = Lookup(Extension, _own(Extension)), Lookup(Sitting, _own(Sitting))
_HOLD_RUNNING = Prepared(select(Sitting.id).where(_own(Sitting), IS_RUNNING).with_for_update())
_DRAFTS = Lookup(Draft, Draft.student_id == bindparam("student"), Draft.item_id == bindparam("item"))


def terms_of(db: Session, assignment: Assignment, student_id: int) -> Terms:
    return Terms(assignment, _EXTENSION.first(db, assignment=assignment.id, student=student_id))


def sitting_of(db: Session, assignment: Assignment, student: Student, locked: bool = False) -> Sitting | None:
    own = {"assignment": assignment.id, "student": student.id}
    if not locked:
        return _SITTING.first(db, **own)
    return db.scalar(
        select(Sitting).where(_own(Sitting)).with_for_update().execution_options(populate_existing=True), own
    )


def running_sitting(db: Session, student: Student) -> Sitting | None:
    return _RUNNING.first(db, student=student.id, time=now())


def _is_the_code(assignment: Assignment, typed: str) -> bool:
    """It is read out in a room, so capitals and spaces do not matter."""
    given, wanted = ("".join(each.casefold().split()).encode() for each in (typed, assignment.access_code or typed))
    return hmac.compare_digest(given, wanted)


def begin(db: Session, student: Student, assignment: Assignment, code: str) -> None:
    """Starts the student's clock, unless it has been started."""
    with writing(db):
        db.refresh(student, with_for_update={"of": Student, "key_share": True})
        db.refresh(assignment, with_for_update={"read": True})
        if sitting_of(db, assignment, student):
            return
        terms, time = terms_of(db, assignment, student.id), now()
        if not terms.may_be_started(time):
            raise Conflict(_("This test cannot be started now."))
        if running_sitting(db, student):
            raise Conflict(_("Finish the test that you have begun first."))
        if not _is_the_code(assignment, code):
            raise InputError(_("That is not the access code."))
        db.add(
            Sitting(
                created_at=time, student_id=student.id, assignment_id=assignment.id, ends_at=terms.end_of_sitting(time)
            )
        )


def drafts_of(db: Session, student: Student, item: Item) -> dict[str, Draft]:
    return {draft.part: draft for draft in _DRAFTS.all(db, student=student.id, item=item.id)}


@dataclass(frozen=True)
class Typed:
    """A text that a page sends, at the `time` of its arrival. It went on from the draft of the version `after`."""

    text: str
    lang: str
    time: float
    writer: str = ""
    after: int | None = None

    def may_replace(self, draft: Draft) -> bool:
        """Not if a later text overtook it while it waited, nor if it was typed without seeing another device's."""
        return draft.saved_at <= self.time and (self.after in (None, draft.version) or draft.writer == self.writer)


def save_draft(db: Session, student: Student, item: Item, part: str, typed: Typed) -> Draft:
    """Returns the draft that now stands, which is another one if this text may not replace it."""
    with writing(db):
        if not _HOLD_RUNNING.rows(
            db, assignment=item.assignment_id, student=student.id, time=typed.time - GRACE_SECONDS
        ):
            raise Conflict(OVER)
        draft = drafts_of(db, student, item).get(part)
        if draft and not typed.may_replace(draft):
            return draft
        draft = draft or Draft(student_id=student.id, item_id=item.id, part=part, version=0)
        draft.text, draft.lang, draft.notation = typed.text, typed.lang, student.course.notation
        draft.saved_at, draft.writer, draft.version = typed.time, typed.writer, draft.version + 1
        db.add(draft)
    return draft


def _attempts_of(db: Session, sitting: Sitting, item: Item) -> Iterator[Attempt]:
    """One for each draft, which follows through from the drafts of the parts before it."""
    drafts, earlier = drafts_of(db, sitting.student, item), dict[str, Draft]()
    for name, part in item.revision.parts.items():
        if (draft := drafts.get(name)) is None or not draft.text.strip():
            continue
        yield Attempt(
            created_at=min(draft.saved_at, sitting.ends_at),
            student_id=sitting.student_id,
            item_id=item.id,
            part=name,
            nonce=secrets.token_hex(16),
            text=draft.text,
            lang=draft.lang,
            earlier={other: each.text for other, each in earlier.items() if part["marked"]},
            notations={each.part: each.notation for each in (*earlier.values(), draft) if each.notation},
            hints=0,
            verdict="pending" if part["marked"] else "comment",
            leased_until=0,
        )
        if part["marked"]:
            earlier[name] = draft


def _collect(db: Session, sitting: Sitting) -> None:
    """A sitting that was reopened has attempts already. Those that still hold keep their marks, and the others go."""
    for item in items_of(sitting.student, sitting.assignment):
        new = {attempt.part: attempt for attempt in _attempts_of(db, sitting, item)}
        own = select(Attempt).where(Attempt.student_id == sitting.student_id, Attempt.item_id == item.id)
        for old in db.scalars(own).all():
            if old.part in new and (old.text, old.earlier) == (new[old.part].text, new[old.part].earlier):
                del new[old.part]
            else:
                db.execute(delete(Attempt).where(Attempt.id == old.id))
        db.add_all(new.values())
    sitting.collected_at = now()


def hand_in(db: Session, student: Student, assignment: Assignment) -> None:
    with writing(db):
        sitting = sitting_of(db, assignment, student, locked=True)
        if sitting and sitting.collected_at is None:
            sitting.handed_in = sitting.is_running(now())
            _collect(db, sitting)


def collect_overdue(db: Session) -> bool:
    """Collects some of the sittings whose time has ended, and says whether there were any."""
    overdue = select(Sitting).where(Sitting.collected_at.is_(None), Sitting.ends_at < now() - COLLECTED_AFTER_SECONDS)
    if db.scalar(overdue.limit(1)) is None:
        return False
    with writing(db):
        for sitting in db.scalars(
            overdue.limit(_AT_ONCE).with_for_update().execution_options(populate_existing=True)
        ).all():
            _collect(db, sitting)
    return True


def refuse_time_in_vain(db: Session, student: Student, before: Terms, after: Terms) -> None:
    """More time for one whose sitting is over must reopen it, or the instructor would believe that it had."""
    sitting = sitting_of(db, after.assignment, student)
    is_more = after.minutes > before.minutes or (after.due_at or 0) > (before.due_at or 0)
    if sitting is None or sitting.is_running(now()) or not is_more:
        return
    if sitting.handed_in:
        raise Conflict(_("This student has handed the test in, so more time cannot reopen it."))
    if (overdue := now() - after.end_of_sitting(sitting.created_at)) >= 0:
        message = _(
            "This student's clock has run since their start. It takes more than {count} extra minutes to reopen their test.",
            count=after.extra_minutes + math.ceil(overdue / MINUTE),
        )
        raise Conflict(message)


def set_clocks(db: Session, assignment: Assignment) -> None:
    """After a change of a test's times, within its transaction. More time reopens a sitting whose time had run out."""
    sittings = select(Sitting).where(Sitting.assignment_id == assignment.id, ~Sitting.handed_in)
    for sitting in db.scalars(sittings.with_for_update().execution_options(populate_existing=True)).all():
        end = terms_of(db, assignment, sitting.student_id).end_of_sitting(sitting.created_at)
        if end > now():
            sitting.ends_at, sitting.collected_at = end, None
        elif sitting.is_running(now()):
            sitting.ends_at = now()


@dataclass(frozen=True)
class Progress:
    """How far one student is in a timed test."""

    student: Student
    sitting: Sitting | None
    answered: int
    parts: int
    saved_at: float | None


def progress(db: Session, assignment: Assignment) -> list[Progress]:
    sittings = {
        each.student_id: each for each in db.scalars(select(Sitting).where(Sitting.assignment_id == assignment.id))
    }
    filled = select(Draft.student_id, func.count(), func.max(Draft.saved_at)).join(Item, Item.id == Draft.item_id)
    rows = db.execute(filled.where(Item.assignment_id == assignment.id, Draft.text != "").group_by(Draft.student_id))
    saved = {student_id: (count, time) for student_id, count, time in rows}
    found = []
    for student in students_of(db, assignment.course_id):
        answered, time = saved.get(student.id, (0, None))
        parts = sum(len(item.revision.parts) for item in items_of(student, assignment))
        found.append(Progress(student, sittings.get(student.id), answered, parts, time))
    return found
