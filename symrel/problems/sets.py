"""A problem set: the exercises of a sheet, their points, and its heading."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from ..messages import InputError, SymrelError, Text, _
from ..reading.documents import Document, read_document
from ..reading.schemas import validated
from .catalogue import SUFFIXES, bundled_set, find_exercises
from .exercise import Exercise
from .passages import PassageReader
from .prose import prose
from .schema import EntryFile, Prose, SetFile
from .variants import constant


@dataclass(frozen=True)
class ProblemSet:
    """The exercises of one sheet, with its heading.

    `preamble` is the instructor's own LaTeX. Points are printed only if `scored`.
    """

    exercises: tuple[Exercise, ...]
    title: Text = ""
    course: Text = ""
    instructions: Text = ""
    preamble: str = ""
    scored: bool = False


def _entry(entry: EntryFile, document: Document, index: int, folder: Path) -> list[Exercise]:
    beside = folder / entry.exercise
    try:
        exercises = find_exercises(str(beside) if os.path.exists(beside) else entry.exercise)
        if entry.parts is not None:
            exercises = [replace(each, parts=tuple(map(each.part, entry.parts))) for each in exercises]
    except SymrelError as error:
        error.place = error.place if error.place and error.place.line else document.place("exercises", index)
        raise
    if entry.points is None:
        return exercises
    points = constant(entry.points, document, "exercises", index, "points").value

    def shared(exercise: Exercise) -> Exercise:
        """The points go to the parts in the proportions that the exercise gives them."""
        total = sum(part.points for part in exercise.parts) or 1
        return replace(
            exercise, parts=tuple(replace(part, points=points * part.points / total) for part in exercise.parts)
        )

    return list(map(shared, exercises))


def _read(document: Document, folder: Path) -> ProblemSet:
    file = validated(SetFile, document)
    entries = [EntryFile(exercise=entry) if isinstance(entry, str) else entry for entry in file.exercises]

    def text(words: Prose | None, key: str) -> Text:
        return "" if words is None else prose(words, {}, document, key, formulas=False)

    return ProblemSet(
        tuple(exercise for index, entry in enumerate(entries) for exercise in _entry(entry, document, index, folder)),
        text(file.title, "title"),
        text(file.course, "course"),
        PassageReader(document, {}, folder).read(file.instructions, "instructions"),
        file.preamble,
        any(entry.points is not None for entry in entries),
    )


def find_set(names: list[str]) -> ProblemSet:
    """Exercises, groups, folders and at most one set file, in the order given."""
    heading, exercises = None, list[Exercise]()
    for name in names:
        path = bundled_set(name) or Path(name)
        document = read_document(path) if path.suffix.lower() in SUFFIXES else None
        if document is None or "exercises" not in document.data:
            exercises += find_exercises(name)
        elif heading is not None:
            raise InputError(_("A sheet takes one set file."), document.place())
        else:
            heading = _read(document, path.parent)
            exercises += heading.exercises
    if not exercises:
        raise InputError(_("Name at least one exercise."))
    scored = any("points" in part.file.model_fields_set for exercise in exercises for part in exercise.parts)
    heading = heading or ProblemSet(())
    return replace(heading, exercises=tuple(exercises), scored=scored or heading.scored)
