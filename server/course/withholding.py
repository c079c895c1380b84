"""What practice and the workbench must keep back, so that they give no assignment away."""

from dataclasses import replace
from typing import Literal

from sqlalchemy import exists, or_, select
from sqlalchemy.orm import Session

from symrel.problems.shelf import Shape, Shelf

from ..storage.tables import Assignment, Course, Extension, Item, now
from ..workers import Workers
from .library import shelf_of


def is_closed(db: Session, what: Literal["practice", "workbench"]) -> bool:
    """Anonymous visitors belong to no class, so any class can close these for the whole service."""
    return bool(
        db.scalar(select(exists().where(Course.closes_practice if what == "practice" else Course.closes_workbench)))
    )


def guarded(db: Session, workers: Workers, shelf: Shelf) -> Shelf:
    """Withholds an assignment from when it is made until the last of its students has the solutions."""
    extended = exists().where(Extension.assignment_id == Assignment.id, Extension.due_at > now())
    unreleased = select(Assignment.id).where(
        or_(Assignment.release_at.is_(None), Assignment.release_at > now(), extended)
    )
    revisions = {item.revision for item in db.scalars(select(Item).where(Item.assignment_id.in_(unreleased)))}
    db.commit()
    shapes: set[Shape] = set()
    for revision in revisions:
        shapes |= workers.shown("authoring.shapes", shelf_of(revision), exercise=revision.exercise.name)["shapes"]
    origins = frozenset(revision.exercise.origin for revision in revisions if revision.exercise.origin)
    return replace(shelf, assigned=origins, shapes=frozenset(shapes))
