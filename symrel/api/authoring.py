"""Jobs on what an instructor uploads or asks to print."""

import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import yaml

from ..messages import LANGUAGES, Place, SymrelError, say
from ..problems.catalogue import find_exercise, shelved
from ..problems.exercise import Variant
from ..problems.lint import lint
from ..problems.roster import Student, read_roster
from ..problems.sets import ProblemSet
from ..problems.shapes import shapes_of
from ..problems.shelf import Shelf
from ..problems.tasks import task_of
from ..reading.files import read_text
from ..render.linear import Unicode
from ..sheets.content import sheet_content
from ..sheets.in_html import sheet_in_html
from ..sheets.in_latex import sheet_in_latex
from .showing import Fields, problem, solution

_SEEDS_TRIED = 3


def source(request: Fields, shelf: Shelf) -> Fields:
    """The text of a shelved exercise, made to stand without the files beside it."""
    exercise = find_exercise(request["exercise"], shelf)
    if not isinstance(exercise.file.model, str):
        return {"id": exercise.id, "text": read_text(shelved(shelf)[exercise.id])}
    whole = {**exercise.document.data, "model": exercise.model.data}
    return {
        "id": exercise.id,
        "text": yaml.safe_dump(whole, allow_unicode=True, sort_keys=False, default_flow_style=None),
    }


def outline(request: Fields, shelf: Shelf) -> Fields:
    """The titles and the parts of an exercise, once all that a student will be shown has been worked out."""
    variant = Variant(exercise := find_exercise(request["exercise"], shelf))
    for job in (problem, solution, shapes):
        job(request, shelf)
    keys = {part.id: task_of(variant, part.id).key for part in exercise.parts}
    return {
        "title": {lang: say(variant.title, lang) for lang in LANGUAGES},
        "parts": [
            {
                "id": part.id,
                "points": float(part.points),
                "marked": keys[part.id] is not None,
                "steps": bool((key := keys[part.id]) and key.widget().single),
            }
            for part in exercise.parts
        ],
    }


def shapes(request: Fields, shelf: Shelf) -> Fields:
    exercise = find_exercise(request["exercise"], shelf)
    return {"shapes": frozenset().union(*(shapes_of(exercise, part.id) for part in exercise.parts))}


def faults(request: Fields, shelf: Shelf) -> Fields:
    found = lint(find_exercise(request["exercise"], shelf), _SEEDS_TRIED)
    return {"faults": [(fault.part, Unicode(request["lang"]).prose(fault.message)) for fault in found]}


def data(request: Fields, shelf: Shelf) -> Fields:
    """The numbers that each of `seeds` draws."""
    exercise = find_exercise(request["exercise"], shelf)
    return {"data": [dict(Variant(exercise, seed).values) for seed in request["seeds"]]}


def roster(request: Fields, _shelf: Shelf) -> Fields:
    """`content` is the upload, and `name` what errors call it."""
    workbook = request["content"].startswith(b"PK\3\4")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "roster.xlsx" if workbook else "roster.csv")).write_bytes(request["content"])
        try:
            return {"students": [asdict(student) for student in read_roster(path)]}
        except SymrelError as error:
            error.place = Place(request["name"], error.place.line if error.place else None)
            raise


def sheet(request: dict[str, Any], shelf: Shelf) -> Fields:
    """One sheet of `exercises`, in LaTeX or HTML. It never has a preamble, so no user's text reaches TeX unescaped."""
    exercises = tuple(find_exercise(name, shelf) for name in request["exercises"])
    problems = ProblemSet(exercises, request["title"], request["course"], scored=request["scored"])
    student = Student(**request["student"]) if request["student"] else None
    content = sheet_content(problems, request["kind"], request["seed"], student)
    return {"text": (sheet_in_html if request["html"] else sheet_in_latex)(content, request["lang"])}
