"""Writing and mending exercises, and re-marking after that."""

import json
from collections.abc import Sequence
from importlib.resources import files

from flask import Response, abort, g, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import func, select

from symrel.jobs.editing import EditExercise
from symrel.jobs.exercises import CopyExercise, DrawValues, LintExercise, NamePictures, ShowProblem, ShowSolution
from symrel.jobs.replies import PartFault
from symrel.messages import InputError, _
from symrel.problems.source import ExerciseSource
from symrel.reading.pictures import MAX_BYTES

from ..course import library, pictures, remarking, rosters
from ..storage.database import before_waiting
from ..storage.tables import Attempt, Course, Exercise, Item, Revision
from . import forms
from .access import instructor, routes_for
from .assignments import sheet_file
from .classes import DELETED, SAVED
from .context import db, done, fragment, language, service
from .practice import catalogue, in_groups

routes = routes_for("instructor", "editor")

_LARGEST_ID = 10**9
_MOST_CHANGES = 200


def _text() -> str:
    return forms.exact("text", library.LONGEST_TEXT)


def _editor(course_id: int, exercise: Exercise | None, text: str, behind: Sequence[Item] = ()) -> str:
    return render_template(
        "teaching/editor.html",
        exercise=exercise,
        text=text,
        behind=behind,
        assignments=library.assignments_with(db(), exercise) if exercise else [],
        pictures=pictures.pictures_of(db(), course_id),
        megabytes=MAX_BYTES // 10**6,
    )


def _bring_pictures(course: Course) -> None:
    """A new exercise that starts from one in the data folder needs that one's pictures in the class."""
    if start := forms.exact("from"):
        copy = service().workers.slowly(CopyExercise(start, service().source, lang=language()))
        for name, bitmap in copy.pictures.items():
            pictures.store(db(), course.id, name, bitmap)


@routes.get("/classes/<id:course>/exercises")
def index(course: Course) -> str:
    return render_template(
        "teaching/exercises.html",
        exercises=library.exercises_of(db(), course.id),
        groups=in_groups(catalogue()),
    )


@routes.get("/classes/<id:course>/exercises/new")
def new(course: Course) -> str:
    if start := forms.exact("from"):
        text = service().workers.slowly(CopyExercise(start, service().source, lang=language())).text
    else:
        text = (files("symrel_exercises") / "template.yaml").read_text("utf-8")
    return _editor(course.id, None, text)


@routes.post("/classes/<id:course>/exercises")
def create(course: Course) -> ResponseReturnValue:
    _bring_pictures(course)
    draft = library.tried(service().workers, forms.text("name"), _text(), language())
    return done(".edit", SAVED, exercise=library.store(db(), course.id, instructor(), draft, after=0).exercise_id)


@routes.post("/classes/<id:course>/exercises/preview")
def preview(course: Course) -> ResponseReturnValue:
    name, workers = forms.text("name", required=False) or "exercise", service().workers
    seed, source = forms.whole("seed", 10**12), ExerciseSource(texts=((name, _text()),))
    problem = workers.slowly(ShowProblem(name, source, seed, lang=language()))
    if named := workers.slowly(NamePictures(name, source, lang=language())):
        _bring_pictures(course)
        pictures.require(db(), course.id, named)
    solution = workers.slowly(ShowSolution(name, source, seed, lang=language()))
    try:
        faults = workers.slowly(LintExercise(name, source, lang=language()))
    except InputError as error:
        # Trying several variants may pass the limit of time where one does not.
        faults = [PartFault("", error.text(language()))]
    return fragment("teaching/preview.html", problem=problem, solution=solution, faults=faults)


def _changes() -> tuple[tuple[str, str, str], ...]:
    """What the form has changed, as a JSON list: each a box, a value and an action."""
    try:
        sent = json.loads(forms.exact("changes", 2 * library.LONGEST_TEXT) or "[]")
        changes = tuple(
            (box, forms.storable("text", value, library.LONGEST_TEXT), action) for box, value, action in sent
        )
    except (ValueError, TypeError, RecursionError):
        abort(400)
    if len(changes) > _MOST_CHANGES or not all(isinstance(each, str) for change in changes for each in change):
        abort(400)
    return changes


@routes.post("/classes/<id:course>/exercises/form")
def form(course: Course) -> ResponseReturnValue:
    """Puts the form's changes into the text, and gives the form and the faults of that. Nothing is stored."""
    job = EditExercise(_text(), _changes(), "thorough" in request.form, lang=language())
    before_waiting(db())
    edited = (service().workers.slowly if job.thorough else service().workers.shown)(job)
    return {
        "text": edited.text,
        "html": edited.form and render_template("teaching/exercise_form.html", form=edited.form),
        "model": edited.form and edited.form.model.value,
        "remarks": [remark._asdict() for remark in edited.remarks],
    }


def _lasting(exercise: Exercise, text: str) -> str:
    return library.with_lasting_ids(db(), service().workers, exercise, text, language())


@routes.get("/own-exercises/<id:exercise>")
def edit(exercise: Exercise) -> str:
    latest = exercise.revisions[-1]
    older = select(Revision.id).where(Revision.exercise_id == exercise.id, Revision.id != latest.id)
    behind = db().scalars(select(Item).where(Item.revision_id.in_(older)).order_by(Item.id)).all()
    return _editor(exercise.course_id, exercise, _lasting(exercise, latest.text), behind)


@routes.post("/own-exercises/<id:exercise>")
def change(exercise: Exercise) -> ResponseReturnValue:
    text, latest = _lasting(exercise, _text()), exercise.revisions[-1].text
    # The ids alone are no change, for which the assignments would have to be re-marked.
    text = latest if text == _lasting(exercise, latest) else text
    draft = library.tried(service().workers, exercise.name, text, language(), exercise.origin)
    library.store(db(), exercise.course_id, instructor(), draft, forms.whole("after", _LARGEST_ID))
    return done(".edit", SAVED, exercise=exercise.id)


@routes.post("/own-exercises/<id:exercise>/copy")
def copy(exercise: Exercise) -> ResponseReturnValue:
    made = library.duplicate(db(), exercise, instructor())
    return done(".edit", _("This is the copy, called “{name}”.", name=made.name), exercise=made.id)


@routes.post("/own-exercises/<id:exercise>/name")
def rename(exercise: Exercise) -> ResponseReturnValue:
    library.rename(db(), exercise, forms.text("name"))
    return done(".edit", _("The exercise is now called “{name}”.", name=exercise.name), exercise=exercise.id)


@routes.post("/own-exercises/<id:exercise>/delete")
def remove(exercise: Exercise) -> ResponseReturnValue:
    course = exercise.course_id
    library.remove(db(), exercise)
    return done(".index", DELETED, course=course)


@routes.get("/own-exercises/<id:exercise>/sheet")
def sheet(exercise: Exercise) -> Response:
    return sheet_file([exercise.revisions[-1]], [(forms.seed(), None)], "", g.course)


@routes.post("/items/<id:item>/remarking")
def propose(item: Item) -> ResponseReturnValue:
    withdrawn = "withdraw" in request.form
    remarking.propose(db(), item, None if withdrawn else item.revision.exercise.revisions[-1])
    service().marker.wake()
    return done("results.index", assignment=item.assignment_id) if withdrawn else done(".remark", item=item.id)


def _with_other_data(item: Item, proposed: Revision) -> int:
    """How many of those who have answered would be marked on numbers that they never saw."""
    answered = set(db().scalars(select(Attempt.student_id).where(Attempt.item_id == item.id)))
    seeds = [
        rosters.seed_of(each, item.assignment) for each in rosters.students_of(db(), g.course.id) if each.id in answered
    ]
    old, new = (
        service().workers.slowly(
            DrawValues(proposed.exercise.name, library.source_of(each), tuple(seeds), lang=language())
        )
        for each in (item.revision, proposed)
    )
    return sum(
        any(after.get(name, value) != value for name, value in before.items())
        for before, after in zip(old, new, strict=True)
    )


@routes.get("/items/<id:item>/remarking")
def remark(item: Item) -> ResponseReturnValue:
    if item.proposed is None:
        return done("results.index", assignment=item.assignment_id)
    seen_until = db().scalar(select(func.max(Attempt.id)).where(Attempt.item_id == item.id)) or 0
    if left := remarking.still_to_preview(db(), item):
        return render_template("teaching/remarking.html", item=item, left=left)
    return render_template(
        "teaching/remarking.html",
        item=item,
        left=0,
        seen_until=seen_until,
        changes=remarking.changes(db(), item),
        other_data=_with_other_data(item, item.proposed),
        gone=[part for part in item.revision.parts if part not in item.proposed.parts],
    )


@routes.post("/items/<id:item>/remarking/apply")
def apply(item: Item) -> ResponseReturnValue:
    remarking.apply(db(), item, forms.whole("revision", _LARGEST_ID) or 0, forms.whole("seen_until", _LARGEST_ID) or 0)
    service().marker.wake()
    return done("results.index", _("The exercise has been re-marked."), assignment=item.assignment_id)
