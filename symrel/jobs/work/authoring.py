"""Works on what an instructor uploads or asks to print."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

import yaml

from ...messages import LANGUAGES, Place, SymrelError, say
from ...problems.catalogue import exercise_files, find_exercise
from ...problems.exercise import Exercise, Variant
from ...problems.lint import lint
from ...problems.model_fingerprints import fingerprints_of
from ...problems.roster import Student, read_roster
from ...problems.sets import ProblemSet
from ...problems.source import ExerciseSource
from ...problems.tasks import task_of
from ...problems.withholding import NOTHING_WITHHELD, PartFingerprint
from ...reading.files import read_text
from ...render.linear import Unicode
from ...sheets.content import Kind, sheet_content
from ...sheets.in_html import sheet_in_html
from ...sheets.in_latex import sheet_in_latex
from ..replies import ExerciseOutline, ExerciseText, PartFault, PartOutline
from .showing import problem, solution

_SEEDS_TRIED = 3


def standalone_text(exercise: Exercise, source: ExerciseSource) -> ExerciseText:
    if not isinstance(exercise.file.model, str):
        return ExerciseText(exercise.id, read_text(exercise_files(source)[exercise.id]))
    whole = {**exercise.document.data, "model": exercise.model.data}
    return ExerciseText(
        exercise.id, yaml.safe_dump(whole, allow_unicode=True, sort_keys=False, default_flow_style=None)
    )


def outline(exercise: Exercise, lang: str) -> ExerciseOutline:
    variant = Variant(exercise)
    # Any fault in these is to meet the author now, and not a student later.
    problem(variant, NOTHING_WITHHELD, lang)
    solution(variant, lang)
    fingerprints(exercise)
    parts = []
    for part in exercise.parts:
        key = task_of(variant, part.id).key
        parts.append(PartOutline(part.id, float(part.points), key is not None, key is not None and key.widget().single))
    return ExerciseOutline({code: say(variant.title, code) for code in LANGUAGES}, parts)


def fingerprints(exercise: Exercise) -> frozenset[PartFingerprint]:
    return frozenset().union(*(fingerprints_of(exercise, part.id) for part in exercise.parts))


def faults(exercise: Exercise, lang: str) -> list[PartFault]:
    return [PartFault(fault.part, Unicode(lang).prose(fault.message)) for fault in lint(exercise, _SEEDS_TRIED)]


def drawn_values(exercise: Exercise, seeds: Iterable[int | None]) -> list[dict[str, str]]:
    return [dict(Variant(exercise, seed).values) for seed in seeds]


def roster(content: bytes, name: str) -> list[Student]:
    workbook = content.startswith(b"PK\3\4")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "roster.xlsx" if workbook else "roster.csv")).write_bytes(content)
        try:
            return list(read_roster(path))
        except SymrelError as error:
            error.place = Place(name, error.place.line if error.place else None)
            raise


def problem_set(names: Iterable[str], source: ExerciseSource, title: str, course: str, scored: bool) -> ProblemSet:
    return ProblemSet(tuple(find_exercise(name, source) for name in names), title, course, scored=scored)


def sheet(problems: ProblemSet, kind: Kind, seed: int | None, student: Student | None, html: bool, lang: str) -> str:
    content = sheet_content(problems, kind, seed, student)
    return sheet_in_html(content, lang) if html else sheet_in_latex(content, lang)
