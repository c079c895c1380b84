"""The addresses that a learning platform and its users' browsers call. None needs a session, or its CSRF token.

A launch passes through three of them. `login` sends the browser to the platform, `launch` checks what it brings back,
and `enter` signs the user in. That is a request of its own because a browser keeps the session's cookie from another
site's POST: only in a GET can it be seen that the user is signed in already, perhaps in the tab of a running test.
"""

import hmac

from flask import Blueprint, Response, jsonify, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from symrel.messages import LANGUAGES, InputError, SymrelError, _

from ..course import tokens
from ..course.pools import items_of
from ..course.refusals import Conflict
from ..lti import courses, deliveries, instructors, launches, members, platforms, registering
from ..lti.claims import Claims
from ..storage.database import writing
from ..storage.platform_tables import Activity, Launch, PlatformCourse
from ..storage.tables import Instructor, Student, now
from . import access, cookies, framing
from .context import LANGUAGE_COOKIE, db, is_secure, public_link

routes = Blueprint("lti", __name__, url_prefix="/lti")

_LOGIN_FIELDS = ("iss", "client_id", "login_hint", "lti_message_hint", "lti_deployment_id", "target_link_uri")
# An instructor's launch has the roster read again, unless that was just done.
_ROSTER_FRESH_SECONDS = 600
_NO_COOKIE = _(
    "Your browser has not kept symrel's cookie, or this launch has been used. Open the activity again from your learning platform, in a new window if it offers that."
)


def tool() -> registering.Tool:
    return registering.Tool(public_link("practice.index").rstrip("/"))


def _cookie_names(state: str) -> tuple[str, str]:
    """Each launch has its own, so that several tabs can launch at once."""
    return f"symrel-launch-{state[:16]}", f"symrel-launch-{state[:16]}-plain"


def _keep_secret(response: Response, secret: str, seconds: int = launches.LIFE_SECONDS) -> Response:
    """The cookie must come back with another site's POST."""
    partitioned, plain = _cookie_names(launches.state_of(secret))
    value = secret if seconds else ""
    cookies.write_partitioned(response, partitioned, value, seconds, "/lti")
    if not is_secure():
        # For a client that takes no secure cookie over plain HTTP.
        response.set_cookie(plain, value, seconds, path="/lti", httponly=True)
    return response


def _kept_secret(state: str) -> str | None:
    for secret in filter(None, map(request.cookies.get, _cookie_names(state))):
        if hmac.compare_digest(launches.state_of(secret).encode(), state.encode(errors="replace")):
            return secret
    return None


def _may_be_framed() -> bool:
    """An old browser does not say, nor does any over plain HTTP."""
    is_silent = "Sec-Fetch-Dest" not in request.headers and "text/html" in request.headers.get("Accept", "")
    return cookies.in_frame() or is_silent


@routes.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    """In a frame, it first tries whether the cookie is kept. Afterwards would be too late for a new window, since Moodle
    answers each request to sign in only once.
    """
    asked = {name: request.values[name] for name in _LOGIN_FIELDS if request.values.get(name)}
    if "iss" not in asked or "login_hint" not in asked:
        raise InputError(_("This address is for a learning platform to call. Open symrel from an activity there."))
    platform = platforms.find(db(), asked["iss"], asked.get("client_id"))
    if tried := request.args.get("tried"):
        if (secret := _kept_secret(tried)) is None:
            return render_template("platform/new_window.html", address=url_for(".login", **asked))  # type: ignore[arg-type]
    else:
        secret = tokens.new_secret()
    if not tried and _may_be_framed():
        onward = url_for(".login", tried=launches.state_of(secret), **asked)  # type: ignore[arg-type]
    else:
        hints = asked["login_hint"], asked.get("lti_message_hint", "")
        onward = launches.sign_in_address(platform, secret, tool().launch_url, *hints)
    return _keep_secret(make_response(redirect(onward)), secret)


def _secret_for(state: str) -> str:
    if (secret := _kept_secret(state)) is None:
        raise InputError(_NO_COOKIE)
    return secret


@routes.post("/launch")
def launch() -> ResponseReturnValue:
    if cause := request.form.get("error_description") or request.form.get("error"):
        raise InputError(_("The platform did not sign you in: {cause}", cause=cause[:200]))
    state = request.form.get("state", "")
    launches.receive(db(), request.form.get("id_token", ""), _secret_for(state))
    return redirect(url_for(".enter", state=state), 303)


def _language(claims: Claims) -> str | None:
    """That of the platform, until the user chooses another here."""
    code = claims.locale.replace("_", "-").partition("-")[0].lower()
    return code if code in LANGUAGES and cookies.read(LANGUAGE_COOKIE) is None else None


def page_for_instructor(
    teacher: Instructor, launch: Launch, claims: Claims, place: PlatformCourse, lang: str | None = None
) -> str:
    """Notes what an instructor's launch says of a connected course. Returns the address of the page that it leads to."""
    activity = courses.note_launch(db(), place, claims)
    with writing(db()):
        instructors.let_teach(db(), teacher, place.course_id)
        if place.roster_url and (place.roster_read_at or 0) < now() - _ROSTER_FRESH_SECONDS:
            place.roster_wanted = True
    deliveries.note_change_of_class(db(), place.course_id)
    if activity is None:
        return url_for("platform.content", launch=launch.id, lang=lang)
    launches.close(db(), launch)
    if members.waiting(db(), place) or (claims.assignment and not activity.assignment_id):
        return url_for("platform.index", course=place.course_id, lang=lang)
    if activity.assignment_id:
        return url_for("results.index", assignment=activity.assignment_id, lang=lang)
    return url_for("assignments.index", course=place.course_id, lang=lang)


def _page_for_student(student: Student, activity: Activity | None, lang: str | None) -> str:
    """An assignment of one exercise opens at that. A timed test is started from the list."""
    assignment = activity.assignment if activity else None
    if assignment is None:
        return url_for("studying.home", lang=lang)
    items = items_of(student, assignment)
    if len(items) == 1 and assignment.minutes is None and (assignment.opens_at or 0) <= now():
        return url_for("studying.work", item=items[0].id, lang=lang)
    return url_for("studying.home", lang=lang, _anchor=f"assignment-{assignment.id}")


def _entered(launch: Launch, claims: Claims) -> str:
    place, lang = courses.launched_from(db(), launch.platform, claims), _language(claims)
    if claims.teaches:
        teacher = instructors.account_for(db(), launch, claims)
        access.sign_in_from_platform(teacher)
        if place is None:
            return url_for("platform.connecting", launch=launch.id, lang=lang)
        return page_for_instructor(teacher, launch, claims, place, lang)
    if not claims.studies or claims.asks_for_content:
        raise access.Forbidden(_("Your role in the platform's course does not allow this."))
    if place is None:
        raise Conflict(_("This course is not set up in symrel yet. Your instructor has to open this activity first."))
    activity = courses.note_launch(db(), place, claims)
    student = members.admit(db(), place, claims)
    access.sign_in_from_platform(student)
    return _page_for_student(student, activity, lang)


@routes.get("/enter")
def enter() -> ResponseReturnValue:
    secret = _secret_for(request.args.get("state", ""))
    launch, claims = launches.take(db(), secret)
    try:
        page = _entered(launch, claims)
    except SymrelError:
        # On a shared computer, one who is turned away must not be left in the session of the user before.
        access.sign_out()
        raise
    return _keep_secret(make_response(redirect(page, 303)), secret, seconds=0)


@routes.get("/jwks")
def keys() -> ResponseReturnValue:
    return jsonify(keys=platforms.public_keys(db()))


@routes.get("/register")
def register() -> str:
    """The platform opens this in a frame, with its own two arguments added to the link."""
    secret, configuration = request.args.get("token", ""), request.args.get("openid_configuration")
    registering.check_link(db(), secret)
    if configuration is None:
        return render_template("platform/registered.html", platform=None)
    if origin := platforms.origin_of(configuration):
        # Its administrator must be able to read why a registration has failed.
        framing.allow_frame_of(origin)
    platform = registering.register(db(), secret, tool(), configuration, request.args.get("registration_token", ""))
    return render_template("platform/registered.html", platform=platform)
