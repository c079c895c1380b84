"""A class's exercises. An assignment holds a revision, so that no edit or upgrade changes it unasked."""

import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from symrel.jobs.exercises import CopyExercise, NamePictures, OutlineExercise
from symrel.messages import InputError, Place, _
from symrel.problems.source import ExerciseSource
from symrel.reading.pictures import Bitmap

from ..storage.database import writing
from ..storage.tables import Course, Exercise, Instructor, Revision
from ..workers import Workers
from . import pictures
from .refusals import Conflict

NAME = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,59}"
LONGEST_TEXT = 100_000


@dataclass(frozen=True)
class Draft:
    """A text that has been worked out, and can be stored."""

    name: str
    text: str
    outline: dict[str, Any]
    origin: str | None = None
    # The pictures that it names, with the place of each; and those of them that it brings along.
    named: dict[str, Place | None] = field(default_factory=dict)
    brought: dict[str, Bitmap] = field(default_factory=dict)


def source_of(*revisions: Revision) -> ExerciseSource:
    return ExerciseSource(texts=tuple((revision.exercise.name, revision.text) for revision in revisions))


def exercises_of(db: Session, course_id: int) -> list[Exercise]:
    query = select(Exercise).where(Exercise.course_id == course_id).order_by(Exercise.name)
    return list(db.scalars(query.options(selectinload(Exercise.revisions))))


def tried(workers: Workers, name: str, text: str, lang: str, origin: str | None = None) -> Draft:
    if origin is None and not re.fullmatch(NAME, name):
        raise InputError(_("A name has up to 60 letters, digits, hyphens and dots, without spaces or accents."))
    if len(text) > LONGEST_TEXT:
        raise InputError(_("This is longer than the limit of {limit} characters.", limit=LONGEST_TEXT))
    source = ExerciseSource(texts=((name, text),))
    outline = workers.slowly(OutlineExercise(name, source, lang=lang))
    for part in outline.parts:
        if not part.id.isprintable() or len(part.id) > 60 or part.points < 0:
            raise InputError(
                _("The part “{name}” needs a short id, and points from 0 up.", name=ascii(part.id[:60])[1:-1])
            )
    return Draft(name, text, asdict(outline), origin, workers.slowly(NamePictures(name, source, lang=lang)))


def copied(workers: Workers, source: ExerciseSource, name: str, lang: str) -> Draft:
    """Of a bundled exercise, or one in the data folder."""
    copy = workers.slowly(CopyExercise(name, source, lang=lang))
    return replace(tried(workers, copy.id, copy.text, lang, origin=copy.id), brought=copy.pictures)


def store(db: Session, course_id: int, author: Instructor, draft: Draft, after: int | None = None) -> Revision:
    """`after` is the revision that the author started from, or 0 for none; with None the text replaces any."""
    for name, bitmap in draft.brought.items():
        pictures.store(db, course_id, name, bitmap)
    with writing(db):
        db.execute(select(Course.id).where(Course.id == course_id).with_for_update(key_share=True))
        pictures.require(db, course_id, draft.named)
        exercise = db.scalar(select(Exercise).where(Exercise.course_id == course_id, Exercise.name == draft.name))
        if exercise is None:
            db.add(exercise := Exercise(course_id=course_id, name=draft.name, origin=draft.origin))
            db.flush()
        db.expire(exercise, ["revisions"])
        latest = exercise.revisions[-1] if exercise.revisions else None
        if latest and latest.text == draft.text:
            return latest
        if latest and after == 0:
            raise Conflict(_("The class already has an exercise “{name}”.", name=draft.name))
        if latest and after not in (None, latest.id):
            raise Conflict(
                _(
                    "Someone has changed this exercise since you opened it. Open it in another tab and merge the changes."
                )
            )
        db.add(revision := Revision(exercise=exercise, author_id=author.id, text=draft.text, outline=draft.outline))
    db.expire(exercise, ["revisions"])
    return revision
