"""The roster of a class, and the students' links."""

from urllib.parse import quote

from flask import render_template, request
from flask.typing import ResponseReturnValue

from symrel.jobs.exercises import ReadRoster
from symrel.messages import InputError, _
from symrel.problems import roster
from symrel.render.spreadsheet import as_csv

from ..course import rosters
from ..storage.tables import Course, Student
from . import forms
from .access import routes_for
from .classes import DELETED
from .context import db, done, fragment, language, public_link, service

routes = routes_for("instructor", "students")

MAX_UPLOAD_BYTES = 2_100_000


@routes.url_value_preprocessor
def _allow_an_upload(endpoint: str | None, _values: object) -> None:
    if endpoint == "students.upload":
        request.max_content_length = MAX_UPLOAD_BYTES


def _links(course: Course, links: list[rosters.Link], updated: int = 0) -> ResponseReturnValue:
    """The links cannot be shown again, so the file of them is in the page itself."""
    rows = [(link.student, public_link("accounts.join_page", secret=link.secret)) for link in links]
    table = as_csv([["name", "number", "email", "link"], *([s.name, s.number, s.email, url] for s, url in rows)])
    file = "data:text/csv;charset=utf-8," + quote("\ufeff" + table)
    return fragment(
        "teaching/roster.html", students=rosters.students_of(db(), course.id), links=rows, file=file, updated=updated
    )


def _enrol(course: Course, rows: list[roster.Student]) -> ResponseReturnValue:
    links = rosters.enrol(db(), course, rows)
    return _links(course, links, len(rows) - len(links))


@routes.get("/classes/<id:course>/students")
def index(course: Course) -> str:
    return render_template("teaching/students.html", students=rosters.students_of(db(), course.id), links=[], updated=0)


@routes.post("/classes/<id:course>/roster")
def upload(course: Course) -> ResponseReturnValue:
    if not (file := request.files.get("roster")):
        raise InputError(_("Choose a CSV or xlsx file."))
    job = ReadRoster(file.read(), (file.filename or "")[:100], lang=language())
    return _enrol(course, service().workers.slowly(job))


@routes.post("/classes/<id:course>/students")
def add(course: Course) -> ResponseReturnValue:
    row = roster.Student(*(forms.text(name, required=False) for name in ("name", "number", "email")))
    if not row.identity:
        raise InputError(_("This row has no name, number or email."))
    return _enrol(course, [row])


@routes.post("/classes/<id:course>/links")
def reissue_unused(course: Course) -> ResponseReturnValue:
    return _links(
        course, rosters.reissue(db(), [each for each in rosters.students_of(db(), course.id) if not each.joined_at])
    )


@routes.post("/students/<id:student>/link")
def reissue(student: Student) -> ResponseReturnValue:
    return _links(student.course, rosters.reissue(db(), [student]))


@routes.post("/students/<id:student>/delete")
def remove(student: Student) -> ResponseReturnValue:
    course = student.course_id
    rosters.remove(db(), student)
    return done(".index", DELETED, course=course)
