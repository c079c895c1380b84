"""An instructor's classes, their settings, and the instructor's own account."""

from functools import cache
from zoneinfo import available_timezones

from flask import abort, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import delete, select

from symrel.jobs.exercises import TryNotation
from symrel.messages import _, suggestion

from ..course import accounts, review, rosters, tokens
from ..course.assignments import assignments_of
from ..course.library import source_of
from ..storage.database import before_waiting, writing
from ..storage.tables import Course, Instructor, Teaching, Token
from . import access, forms
from .access import instructor, routes_for
from .context import db, done, fragment, language, public_link, service

routes = routes_for("instructor", "classes")
routes.add_app_template_global(lambda course: len(review.queue(db(), course.id)), "queue_length")

SAVED = _("Saved.")
DELETED = _("Deleted.")


@cache
def zones() -> list[str]:
    return sorted(zone for zone in available_timezones() if "/" in zone or zone == "UTC")


def _zone() -> str:
    if (zone := forms.text("time_zone")) not in zones():
        raise forms.fault(
            "time_zone", _("There is no time zone “{name}”. {hint}", name=zone, hint=suggestion(zone, zones()))
        )
    return zone


def taught() -> list[Course]:
    return list(
        db().scalars(
            select(Course).join(Teaching).where(Teaching.instructor_id == instructor().id).order_by(Course.id.desc())
        )
    )


@routes.get("/classes")
def index() -> str:
    return render_template("teaching/classes.html", courses=taught(), zones=zones())


def new_class() -> Course:
    """As the form describes it. It is not stored yet."""
    return Course(name=forms.text("name"), time_zone=_zone())


@routes.post("/classes")
def create() -> ResponseReturnValue:
    course = new_class()
    with writing(db()):
        db().add(course)
        db().flush()
        db().add(Teaching(course_id=course.id, instructor_id=instructor().id))
    return done("students.index", course=course.id)


def _clashes(course: Course, notation: str) -> list[str]:
    """Where a notation does not suit an exercise that is assigned. Raises InputError if it cannot be read."""
    revisions = {
        item.revision.exercise.name: item.revision
        for assignment in assignments_of(db(), course.id)
        for item in assignment.items
    }
    job = TryNotation(notation, tuple(revisions), source_of(*revisions.values()), lang=language())
    before_waiting(db())
    return service().workers.shown(job)


def _notation(course: Course) -> str | None:
    """A form without the field leaves the notation as it is."""
    if "notation" not in request.form:
        return course.notation
    text = forms.exact("notation", forms.LONGEST_NOTATION).strip()
    if text:
        _clashes(course, text)
    return text or None


@routes.get("/classes/<id:course>/settings")
def settings(course: Course) -> str:
    colleagues = (
        db()
        .scalars(select(Instructor).join(Teaching).where(Teaching.course_id == course.id).order_by(Teaching.id))
        .all()
    )
    clashes = _clashes(course, course.notation) if course.notation else []
    return render_template("teaching/settings.html", zones=zones(), colleagues=colleagues, clashes=clashes)


@routes.post("/classes/<id:course>/settings")
def change(course: Course) -> ResponseReturnValue:
    name, zone, notation = forms.text("name"), _zone(), _notation(course)
    with writing(db()):
        course.name, course.time_zone, course.notation = name, zone, notation
        course.closes_practice, course.closes_workbench = (
            "closes_practice" in request.form,
            "closes_workbench" in request.form,
        )
    return done(".settings", SAVED, course=course.id)


@routes.post("/classes/<id:course>/instructors")
def add_colleague(course: Course) -> ResponseReturnValue:
    if (colleague := accounts.with_email(db(), forms.text("email"))) is None:
        raise forms.fault("email", accounts.NO_ACCOUNT)
    with writing(db()):
        _drop_colleague(course, colleague.id)
        db().add(Teaching(course_id=course.id, instructor_id=colleague.id))
    return done(".settings", SAVED, course=course.id)


def _drop_colleague(course: Course, colleague: int) -> None:
    db().execute(delete(Teaching).where(Teaching.course_id == course.id, Teaching.instructor_id == colleague))


@routes.post("/classes/<id:course>/instructors/<id:colleague>/remove")
def remove_colleague(course: Course, colleague: str) -> ResponseReturnValue:
    """Nobody removes themselves, so a class always has an instructor."""
    if int(colleague) == instructor().id:
        abort(404)
    with writing(db()):
        _drop_colleague(course, int(colleague))
        # They might come back through an invitation that they made.
        db().execute(delete(Token).where(Token.course_id == course.id))
    return done(".settings", SAVED, course=course.id)


@routes.post("/classes/<id:course>/invitations")
def invite(course: Course) -> ResponseReturnValue:
    return fragment(
        "teaching/secret.html", secret=public_link("accounts.invitation_page", secret=accounts.invite(db(), course.id))
    )


@routes.post("/classes/<id:course>/delete")
def remove(course: Course) -> ResponseReturnValue:
    if forms.text("name") != course.name:
        raise forms.fault("name", _("Type the name of the class to delete it."))
    rosters.remove(db(), course)
    return done(".index", DELETED)


@routes.get("/account")
def account() -> str:
    scripts = (
        db()
        .scalars(select(Token).where(Token.kind == "script", Token.instructor_id == instructor().id).order_by(Token.id))
        .all()
    )
    return render_template("teaching/account.html", scripts=scripts, shortest=accounts.SHORTEST_PASSWORD)


@routes.post("/account/password")
def change_password() -> ResponseReturnValue:
    accounts.change_password(
        db(), instructor(), forms.exact("password"), forms.exact("new_password"), request.remote_addr or ""
    )
    access.sign_in(instructor())
    return done(".account", SAVED)


@routes.post("/account/tokens")
def new_token() -> ResponseReturnValue:
    label = forms.text("name")
    with writing(db()):
        secret = tokens.issue(db(), "script", label=label, instructor_id=instructor().id)
    return fragment("teaching/secret.html", secret=secret)


@routes.post("/account/tokens/<id:token>/revoke")
def revoke_token(token: str) -> ResponseReturnValue:
    with writing(db()):
        own = delete(Token).where(
            Token.id == int(token), Token.instructor_id == instructor().id, Token.kind == "script"
        )
        if db().scalar(own.returning(Token.id)) is None:
            abort(404)
    return done(".account", DELETED)
