"""What practice and the workbench must keep back, so that they give no assignment away."""

from typing import Literal

from sqlalchemy import exists, or_, select
from sqlalchemy.orm import Session

from symrel.jobs.exercises import FingerprintExercise
from symrel.problems.withholding import PartFingerprint, Withholding

from ..storage.tables import Assignment, Course, Extension, Item, now
from ..workers import Workers
from .library import source_of
from .sittings import IS_RUNNING


def is_closed(db: Session, what: Literal["practice", "workbench"]) -> bool:
    """Anonymous visitors belong to no class, so any class can close these for the whole service, as a timed test does."""
    by_hand = exists().where(Course.closes_practice if what == "practice" else Course.closes_workbench)
    in_a_window = exists().where(
        Assignment.minutes.is_not(None), Assignment.opens_at <= now(), Assignment.due_at > now()
    )
    # With extra time or an extension, a sitting may run outside the window.
    being_sat = exists().where(IS_RUNNING)
    return bool(db.scalar(select(or_(by_hand, in_a_window, being_sat)), {"time": now()}))


def of_assignments(db: Session, workers: Workers) -> Withholding:
    """Withholds an assignment from when it is made until the last of its students has the solutions.

    A timed test is withheld only from its opening, or the gaps in practice would announce its exercises.
    """
    extended = exists().where(Extension.assignment_id == Assignment.id, Extension.due_at > now())
    unreleased = select(Assignment.id).where(
        or_(Assignment.release_at.is_(None), Assignment.release_at > now(), extended),
        or_(Assignment.minutes.is_(None), Assignment.opens_at <= now()),
    )
    revisions = {item.revision for item in db.scalars(select(Item).where(Item.assignment_id.in_(unreleased)))}
    db.commit()
    fingerprints: set[PartFingerprint] = set()
    for revision in revisions:
        fingerprints |= workers.shown(FingerprintExercise(revision.exercise.name, source_of(revision)))
    origins = frozenset(revision.exercise.origin for revision in revisions if revision.exercise.origin)
    return Withholding(origins, frozenset(fingerprints))
