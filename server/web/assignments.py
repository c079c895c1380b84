"""An instructor's pages for making assignments, extending them and printing them."""

from typing import get_args

from flask import Response, abort, render_template, request
from flask.typing import ResponseReturnValue

from symrel.messages import InputError, _
from symrel.reading.pictures import Bitmap

from ..course import assignments, library, pictures, pools, rosters, sheets
from ..course.terms import Terms
from ..storage.database import before_waiting
from ..storage.tables import Assignment, Course, Extension, Revision, Student
from . import forms
from .access import instructor, routes_for
from .classes import DELETED, SAVED
from .context import db, done, language, service
from .practice import catalogue, in_groups
from .printing import handed_over

routes = routes_for("instructor", "assignments")

_MOST_ATTEMPTS = 100
_MOST_MINUTES = 24 * 60


@routes.get("/classes/<id:course>")
def index(course: Course) -> str:
    return render_template(
        "teaching/assignments.html", assignments=list(map(Terms, assignments.assignments_of(db(), course.id)))
    )


def _form(course: Course, assignment: Assignment | None) -> str:
    own = library.exercises_of(db(), course.id)
    names = {exercise.name for exercise in own}
    return render_template(
        "teaching/assignment.html",
        assignment=assignment,
        rules=assignment or assignments.Rules("", attempt_limit=3, hint_penalty=5),
        own=own,
        seen=assignments.state_of(assignment) if assignment else "",
        groups=in_groups([each for each in catalogue() if each.id not in names]),
        chosen={item.revision.exercise_id for item in assignment.items} if assignment else set(),
    )


def _chosen(course: Course) -> list[Revision]:
    """A shelved exercise is copied into the class when it is first assigned."""
    own = {exercise.name: exercise.revisions[-1] for exercise in library.exercises_of(db(), course.id)}
    names = list(dict.fromkeys(request.form.getlist("exercise")))[: assignments.MOST_ITEMS + 1]
    for name in (name for name in names if name not in own):
        draft = library.copied(service().workers, service().source, name, language())
        own[name] = own.get(draft.name) or library.store(db(), course.id, instructor(), draft, after=0)
    return [own[name] for name in names]


def _save(course: Course, assignment: Assignment | None) -> ResponseReturnValue:
    rules = assignments.Rules(
        title=forms.text("title"),
        opens_at=forms.time("opens_at", course.time_zone),
        due_at=forms.time("due_at", course.time_zone),
        release_at=forms.time("release_at", course.time_zone),
        attempt_limit=forms.whole("attempt_limit", _MOST_ATTEMPTS, 1),
        counts=forms.choice("counts", ("best", "last")),
        hint_penalty=forms.number("hint_penalty", 100) or 0,
        late_penalty=forms.number("late_penalty", 100),
        minutes=forms.whole("minutes", _MOST_MINUTES, 1),
        access_code=forms.text("access_code", required=False) or None,
    )
    kept = {item.revision.exercise_id for item in assignment.items} if assignment else set()
    assignment = assignment or Assignment(course_id=course.id, seed=assignments.new_seed())
    revisions = _chosen(course)
    seeds = [rosters.seed_of(student, assignment) for student in rosters.students_of(db(), course.id)]
    for revision in (each for each in revisions if each.exercise_id not in kept):
        library.refuse_failing_variants(service().workers, revision, seeds, language())
    assignments.save(db(), assignment, rules, revisions, forms.exact("seen") or None)
    return done("results.index", SAVED, assignment=assignment.id)


@routes.get("/classes/<id:course>/assignments/new")
def new(course: Course) -> str:
    return _form(course, None)


@routes.post("/classes/<id:course>/assignments")
def create(course: Course) -> ResponseReturnValue:
    return _save(course, None)


@routes.get("/assignments/<id:assignment>/edit")
def edit(assignment: Assignment) -> str:
    return _form(assignment.course, assignment)


@routes.post("/assignments/<id:assignment>/edit")
def change(assignment: Assignment) -> ResponseReturnValue:
    return _save(assignment.course, assignment)


@routes.post("/assignments/<id:assignment>/delete")
def remove(assignment: Assignment) -> ResponseReturnValue:
    if forms.text("title") != assignment.title:
        raise forms.fault("title", _("Type the title of the assignment to delete it."))
    course = assignment.course_id
    rosters.remove(db(), assignment)
    return done(".index", DELETED, course=course)


@routes.post("/assignments/<id:assignment>/students/<id:student>/extension")
def extend(assignment: Assignment, student: Student) -> ResponseReturnValue:
    granted = Extension(
        due_at=forms.time("due_at", assignment.course.time_zone),
        extra_attempts=forms.whole("extra_attempts", _MOST_ATTEMPTS) or 0,
        extra_minutes=forms.whole("extra_minutes", _MOST_MINUTES),
    )
    assignments.extend(db(), assignment, student, granted, "despite_release" in request.form)
    return done("results.work", SAVED, assignment=assignment.id, student=student.id)


def sheet_file(
    revisions: list[Revision], copies: list[tuple[int | None, Student | None]], title: str, course: Course
) -> Response:
    kind, format = forms.choice("kind", get_args(sheets.Kind)), forms.choice("format", get_args(sheets.Format))
    names = [revision.exercise.name for revision in revisions]
    order = sheets.Order(
        names, copies, kind, format, language(), title, course.name, scored=True, notation=course.notation or ""
    )
    before_waiting(db())

    def kept(names: list[str]) -> dict[str, Bitmap]:
        found = pictures.bitmaps(db(), course.id, names)
        # TeX is still to run.
        before_waiting(db())
        return found

    return handed_over(sheets.printed(service().workers, library.source_of(*revisions), order, kept))


@routes.get("/assignments/<id:assignment>/sheet")
def sheet(assignment: Assignment) -> Response:
    """With the author's numbers; or `for` a student's id, or for all."""
    whom, copies = forms.exact("for"), list[tuple[int | None, Student | None]]()
    for student in rosters.students_of(db(), assignment.course_id):
        if whom in ("all", str(student.id)):
            copies.append((rosters.seed_of(student, assignment), student))
    if whom and not copies:
        abort(404)
    draws = {tuple(pools.items_of(student, assignment)) for _seed, student in copies if student}
    if len(draws) > 1:
        raise InputError(_("The students have drawn different exercises from the pools. Print them one at a time."))
    revisions = [item.revision for item in (draws.pop() if draws else assignment.items)]
    return sheet_file(revisions, copies or [(None, None)], assignment.title, assignment.course)
