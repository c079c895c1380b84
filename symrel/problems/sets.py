"""A problem set: the exercises of a sheet, their points, and its heading."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from ..algebra.renaming import NO_RENAMING, Renaming
from ..messages import InputError, SymrelError, Text, _
from ..reading.documents import Document, read_document
from ..reading.notations import read_notation, renaming_in
from ..reading.schemas import validated
from .catalogue import SUFFIXES, bundled_set, find_exercises
from .exercise import Exercise
from .marks import shared_marks
from .passages import PassageReader
from .prose import prose
from .schema import CoverFile, EntryFile, Prose, SetFile
from .variants import constant

_SPACE = re.compile(r"([0-9]+(?:[.,][0-9]+)?) *(mm|cm|lines?|linhas?|pages?|páginas?)")
# A page is what is left of one under a question.
_PAGE = 220
_MILLIMETRES = {"mm": 1, "cm": 10, "line": 8, "linha": 8, "page": _PAGE, "página": _PAGE}


@dataclass(frozen=True)
class CoverText:
    """What a set file says of its cover. `marks` asks for the table of marks."""

    date: Text
    duration: Text
    lines: tuple[Text, ...]
    rules: Text
    marks: bool


@dataclass(frozen=True)
class ProblemSet:
    """The exercises of one sheet, with its heading.

    `preamble` is the instructor's own LaTeX. Points are printed only if `scored`. `hidden` has the words of `hide`.
    """

    exercises: tuple[Exercise, ...]
    title: Text = ""
    course: Text = ""
    instructions: Text = ""
    preamble: str = ""
    scored: bool = False
    cover: CoverText | None = None
    hidden: frozenset[str] = frozenset()
    marking_scheme: bool = False
    notation: Renaming = NO_RENAMING
    # A class's sheet is printed as its pages are shown: without the names that would clash in an exercise.
    refuses_clashes: bool = True


def _space(text: str | None, document: Document, *key: str | int) -> float:
    if text is None or text == "0":
        return 0
    if match := _SPACE.fullmatch(text.lower()):
        millimetres = float(match[1].replace(",", ".")) * _MILLIMETRES[match[2].removesuffix("s")]
        if millimetres <= _PAGE:
            return millimetres
    raise document.error(_("Give the room for an answer as “6 cm”, “8 lines” or “1 page”, which is the most."), *key)


def _check_parts(given: dict[str, str], exercise: Exercise, document: Document, *key: str | int) -> None:
    for name in given:
        try:
            exercise.part(name)
        except InputError as error:
            raise document.error(error.message, *key, name) from None


def _with_points(
    exercise: Exercise, given: str | dict[str, str] | None, document: Document, *key: str | int
) -> Exercise:
    """The points of each part, or a total that they share in the proportions that the exercise gives them."""
    points = [part.points for part in exercise.parts]
    if isinstance(given, str):
        points = shared_marks(constant(given, document, *key).value, points)
    elif given is not None:
        _check_parts(given, exercise, document, *key)
        own = {exercise.part(name).id: constant(text, document, *key, name).value for name, text in given.items()}
        if min(own.values(), default=0) < 0:
            raise document.error(_("Points cannot be negative."), *key)
        points = [own.get(part.id, part.points) for part in exercise.parts]
    parts = (replace(part, points=share) for part, share in zip(exercise.parts, points, strict=True))
    return exercise if given is None else replace(exercise, parts=tuple(parts))


def _with_space(
    exercise: Exercise, given: str | dict[str, str] | None, usual: float, document: Document, *key: str | int
) -> Exercise:
    own = {}
    if isinstance(given, str):
        usual = _space(given, document, *key)
    elif given is not None:
        _check_parts(given, exercise, document, *key)
        own = {exercise.part(name).id: _space(text, document, *key, name) for name, text in given.items()}
    if not usual and not own:
        return exercise
    return replace(exercise, parts=tuple(replace(part, space=own.get(part.id, usual)) for part in exercise.parts))


def _entry(entry: EntryFile, document: Document, index: int, folder: Path, space: float) -> list[Exercise]:
    beside, key = folder / entry.exercise, ("exercises", index)
    try:
        exercises = find_exercises(str(beside) if os.path.exists(beside) else entry.exercise)
        if entry.parts is not None:
            exercises = [replace(each, parts=tuple(map(each.part, entry.parts)), uncut=each) for each in exercises]
    except SymrelError as error:
        error.place = error.place if error.place and error.place.line else document.place(*key)
        raise
    exercises = [_with_points(each, entry.points, document, *key, "points") for each in exercises]
    return [_with_space(each, entry.space, space, document, *key, "space") for each in exercises]


def _as_typed(words: Prose | None, document: Document, *key: str | int) -> Text:
    return "" if words is None else prose(words, {}, document, *key, formulas=False)


def _cover(file: CoverFile, reader: PassageReader) -> CoverText:
    document = reader.document
    return CoverText(
        _as_typed(file.date, document, "cover", "date"),
        _as_typed(file.duration, document, "cover", "duration"),
        tuple(_as_typed(label, document, "cover", "lines", index) for index, label in enumerate(file.lines)),
        reader.read(file.rules, "cover", "rules"),
        file.marks,
    )


def _notation(file: SetFile, document: Document, folder: Path) -> Renaming:
    if not isinstance(file.notation, str):
        return renaming_in(document.part("notation")) if file.notation else NO_RENAMING
    if not os.path.isfile(folder / file.notation):
        raise document.error(_("There is no notation file “{name}”.", name=file.notation), "notation")
    return read_notation(folder / file.notation)


def _read(document: Document, folder: Path) -> ProblemSet:
    file, reader = validated(SetFile, document), PassageReader(document, {}, folder)
    entries = [EntryFile(exercise=entry) if isinstance(entry, str) else entry for entry in file.exercises]
    space = _space(file.space, document, "space")
    # A bare `cover:` asks for one too.
    cover = _cover(file.cover or CoverFile(), reader) if "cover" in file.model_fields_set else None
    scheme = cover is not None if file.marking_scheme is None else file.marking_scheme
    return ProblemSet(
        tuple(each for index, entry in enumerate(entries) for each in _entry(entry, document, index, folder, space)),
        _as_typed(file.title, document, "title"),
        _as_typed(file.course, document, "course"),
        reader.read(file.instructions, "instructions"),
        file.preamble,
        scored=scheme or bool(cover and cover.marks) or any(entry.points is not None for entry in entries),
        cover=cover,
        hidden=frozenset(file.hide),
        marking_scheme=scheme,
        notation=_notation(file, document, folder),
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
