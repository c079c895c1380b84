"""An instructor's pages for learning platforms: connecting a course, choosing content, and what has not arrived."""

from contextlib import suppress

from flask import Flask, Response, abort, g, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import func, select
from sqlalchemy.exc import SQLAlchemyError

from symrel.messages import InputError, Text, _

from ..course import accounts, rosters
from ..course.assignments import assignments_of
from ..course.refusals import Conflict
from ..course.terms import Terms
from ..lti import courses, deep_links, deliveries, instructors, launches, members, platforms
from ..lti.calls import explanation_of
from ..lti.claims import Claims
from ..storage.platform_tables import Activity, Delivery, Launch, Member, PlatformCourse
from ..storage.tables import Course
from . import access, classes, forms, framing, rates
from .access import instructor, routes_for
from .classes import SAVED
from .context import db, done, fragment, led_to
from .lti import page_for_instructor, tool

routes = routes_for("instructor", "platform")

_LARGEST_ID = 2**31 - 1
_MOST_LISTED = 100
# These are sent while an instructor types.
_PREVIEWS = ("editor.preview", "editor.form")


def _own_launch(launch: str) -> tuple[Launch, Claims, PlatformCourse | None]:
    found = db().get(Launch, int(launch))
    if found is None or found.instructor_id != instructor().id:
        abort(404)
    if not launches.is_open(found):
        raise Conflict(launches.USED)
    claims = Claims.model_validate(found.claims)
    return found, claims, courses.launched_from(db(), found.platform, claims)


@routes.get("/launches/<id:launch>")
def connecting(launch: str) -> ResponseReturnValue:
    own, claims, place = _own_launch(launch)
    if place:
        return led_to(page_for_instructor(instructor(), own, claims, place))
    return render_template(
        "platform/connect.html", launch=own, claims=claims, courses=classes.taught(), zones=classes.zones()
    )


def _class_chosen() -> Course:
    if (chosen := forms.whole("course", _LARGEST_ID)) is None:
        return classes.new_class()
    return next((course for course in classes.taught() if course.id == chosen), None) or abort(404)


@routes.post("/launches/<id:launch>/class")
def connect(launch: str) -> ResponseReturnValue:
    own, claims, _place = _own_launch(launch)
    place = courses.connect(db(), own.platform, claims, _class_chosen(), instructor(), "consent" in request.form)
    if place.roster_url:
        members.read_roster(db(), place)
    return led_to(page_for_instructor(instructor(), own, claims, place), _("The course is connected."))


@routes.post("/account/platform")
def use_own_account() -> ResponseReturnValue:
    """For a teacher whose first launch made an account, and who had one already."""
    if instructor().password_hash:
        raise Conflict(_("This account has a password of its own."))
    rates.count(rates.PASSWORDS, "passwords", request.remote_addr)
    own = accounts.authenticate(db(), forms.text("email"), forms.exact("password"), request.remote_addr or "")
    instructors.move(db(), instructor(), own)
    access.sign_in_from_platform(own)
    if launch := forms.whole("launch", _LARGEST_ID):
        return done(".connecting", SAVED, launch=launch)
    return done("classes.index", SAVED)


@routes.post("/account/registration")
def registration_link() -> ResponseReturnValue:
    """A platform can make instructors, so one that a platform has made may not add a platform."""
    if not instructor().password_hash:
        raise access.Forbidden(_("Only an instructor who signs in with a password can register a platform."))
    return fragment("teaching/secret.html", secret=tool().new_link(db()))


def _request_for_content(launch: str) -> tuple[Launch, Claims, PlatformCourse]:
    own, claims, place = _own_launch(launch)
    if place is None or not claims.asks_for_content or place.course not in classes.taught():
        abort(404)
    g.course = place.course
    return own, claims, place


@routes.get("/launches/<id:launch>/content")
def content(launch: str) -> str:
    own, claims, place = _request_for_content(launch)
    return render_template(
        "platform/content.html",
        launch=own,
        assignments=[Terms(each) for each in assignments_of(db(), place.course_id)],
        several=deep_links.takes_several(claims),
    )


@routes.post("/launches/<id:launch>/content")
def choose_content(launch: str) -> str:
    """The browser itself must take the answer to the platform."""
    own, claims, place = _request_for_content(launch)
    chosen = [] if "cancel" in request.form else request.form.getlist("assignment")
    assignments = [each for each in assignments_of(db(), place.course_id) if str(each.id) in chosen]
    if not (assignments or "all" in chosen or "cancel" in request.form):
        raise InputError(_("Choose an assignment."))
    message = deep_links.response(db(), place, claims, tool(), assignments, "all" in chosen)
    launches.close(db(), own)
    framing.allow_forms_to(platforms.origins_of(place.platform))
    return render_template("platform/returning.html", address=claims.return_url, message=message)


def _unanswered_request(course: Course) -> Launch | None:
    """A request for content that the instructor has left, perhaps to make the assignment."""
    latest = select(Launch).filter_by(instructor_id=instructor().id).order_by(Launch.id.desc()).limit(1)
    launch = db().scalar(latest)
    if launch is None or not launches.is_open(launch):
        return None
    claims = Claims.model_validate(launch.claims)
    place = courses.launched_from(db(), launch.platform, claims)
    return launch if claims.asks_for_content and place and place.course_id == course.id else None


def _needing_attention(course: Course) -> int | None:
    """How many users wait for a match, and how many grades have failed to arrive. None for a class without a platform."""
    places = courses.connected_to(db(), course.id)
    if not places:
        return None
    return sum(len(members.waiting(db(), place)) + deliveries.count_failed(db(), place) for place in places)


def _state_of(place: PlatformCourse) -> dict[str, object]:
    missing = deliveries.not_arrived(db(), place)
    arrived = select(Delivery.activity_id, func.count()).join(Activity).filter_by(platform_course_id=place.id)
    arrived = arrived.where(~Delivery.waiting, Delivery.points.is_not(None)).group_by(Delivery.activity_id)
    everyone = members.members_of(db(), place)
    waiting = members.likenesses(db(), place, members.waiting(db(), place))
    in_question = {each.student for each in waiting}
    return {
        "place": place,
        "activities": courses.activities_of(db(), place),
        "arrived": dict(db().execute(arrived).all()),
        "missing": missing,
        "enrolled": sum(member.enrolled and member.student_id is not None for member in everyone),
        "left": [member.student for member in everyone if not member.enrolled and member.student],
        "waiting": waiting,
        "unmatched": [each for each in members.unmatched_students(db(), place) if each not in in_question],
    }


@routes.get("/classes/<id:course>/platform")
def index(course: Course) -> str:
    return render_template(
        "platform/class.html",
        states=[_state_of(place) for place in courses.connected_to(db(), course.id)],
        assignments=assignments_of(db(), course.id),
        explanation_of=explanation_of,
        most_listed=_MOST_LISTED,
    )


def _back(place: PlatformCourse, notice: Text = SAVED) -> ResponseReturnValue:
    return done(".index", notice, course=place.course_id)


@routes.post("/platform-courses/<id:place>/roster")
def read_roster(place: PlatformCourse) -> ResponseReturnValue:
    members.read_roster(db(), place)
    return _back(place, "" if place.roster_fault else _("The roster has been read."))


@routes.post("/platform-courses/<id:place>/consent")
def consent(place: PlatformCourse) -> ResponseReturnValue:
    members.set_consent(db(), place, "consent" in request.form)
    return _back(place)


@routes.post("/platform-courses/<id:place>/members/<id:member>")
def match(place: PlatformCourse, member: str) -> ResponseReturnValue:
    """Without a student, the member becomes a new one."""
    waiting = db().get(Member, int(member))
    if waiting is None or waiting.platform_course_id != place.id:
        abort(404)
    chosen = forms.whole("student", _LARGEST_ID)
    student = next((each for each in rosters.students_of(db(), place.course_id) if each.id == chosen), None)
    if chosen is not None and student is None:
        abort(404)
    members.settle(db(), place, waiting, student)
    return _back(place)


@routes.post("/platform-courses/<id:place>/members")
def match_all(place: PlatformCourse) -> ResponseReturnValue:
    members.settle_the_sure(db(), place, forms.whole("seen_until", _LARGEST_ID) or 0)
    return _back(place)


@routes.post("/platform-courses/<id:place>/retry")
def retry(place: PlatformCourse) -> ResponseReturnValue:
    deliveries.send_again(db(), place)
    return _back(place, _("The grades are being sent."))


@routes.post("/platform-courses/<id:place>/disconnect")
def disconnect(place: PlatformCourse) -> ResponseReturnValue:
    courses.disconnect(db(), place)
    return _back(place, _("The course is disconnected."))


@routes.post("/activities/<id:activity>/assignment")
def choose_assignment(activity: Activity) -> ResponseReturnValue:
    if activity.deep_linked or activity.link is None:
        raise Conflict(_("This is chosen on the platform."))
    chosen, own = forms.whole("assignment", _LARGEST_ID), assignments_of(db(), activity.platform_course.course_id)
    assignment = next((each for each in own if each.id == chosen), None)
    if chosen is not None and assignment is None:
        abort(404)
    courses.choose_assignment(db(), activity, assignment)
    return _back(activity.platform_course)


@routes.post("/activities/<id:activity>/send")
def send(activity: Activity) -> ResponseReturnValue:
    deliveries.send_again(db(), activity.platform_course, activity)
    return _back(activity.platform_course, _("The grades are being sent."))


@routes.post("/activities/<id:activity>/pause")
def pause(activity: Activity) -> ResponseReturnValue:
    deliveries.pause(db(), activity)
    return _back(activity.platform_course)


def _note_change(response: Response) -> Response:
    """Whatever an instructor has done to a class may have changed its grades. So no view has to say which did."""
    has_posted = access.visitor().instructor and request.method == "POST" and response.status_code < 400
    if has_posted and request.endpoint not in _PREVIEWS and "course" in g:
        # The change itself is stored, and the daily comparison would find it.
        with suppress(SQLAlchemyError):
            deliveries.note_change_of_class(db(), g.course.id)
    return response


def install(app: Flask) -> None:
    app.after_request(_note_change)
    app.jinja_env.filters["options"] = lambda rows, label: [(row.id, getattr(row, label)) for row in rows]
    app.jinja_env.globals.update(
        needing_attention=_needing_attention,
        unanswered_request=_unanswered_request,
        registered_platforms=lambda: platforms.registered(db()),
        tool=tool,
    )
