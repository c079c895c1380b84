"""Who is asking, and what they may reach.

Every blueprint but that of lti.py is made by `routes_for`, which names its audience. The ids in an address become rows
here, and only if the visitor may see them, so no view has that to remember.
"""

import hmac
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from flask import Blueprint, Flask, Response, abort, g, request
from sqlalchemy import bindparam

from symrel.messages import SymrelError, _

from ..course import accounts, tokens
from ..course.pools import items_of
from ..course.sittings import sitting_of, terms_of
from ..storage.database import writing
from ..storage.platform_tables import Activity, PlatformCourse
from ..storage.prepared import Lookup
from ..storage.tables import (
    Assignment,
    Attempt,
    Course,
    Exercise,
    Instructor,
    Item,
    Picture,
    Student,
    Token,
    now,
)
from . import cookies, rates
from .context import db, is_secure
from .visit import Visit, visit

Audience = Literal["anyone", "student", "instructor"]

_COOKIE = "symrel"
_STUDENT_DAYS, _INSTRUCTOR_DAYS, _PLATFORM_DAYS = 180, 14, 1
_ROWS: dict[str, tuple[Any, Callable[[Any], int]]] = {
    "course": (Course, lambda row: row.id),
    "student": (Student, lambda row: row.course_id),
    "exercise": (Exercise, lambda row: row.course_id),
    "picture": (Picture, lambda row: row.course_id),
    "assignment": (Assignment, lambda row: row.course_id),
    "item": (Item, lambda row: row.assignment.course_id),
    "attempt": (Attempt, lambda row: row.student.course_id),
    "place": (PlatformCourse, lambda row: row.course_id),
    "activity": (Activity, lambda row: row.platform_course.course_id),
}


class SignInFirst(SymrelError):
    """The visitor is not signed in as the route requires."""


class Forbidden(SymrelError):
    """The visitor may not do this."""


@dataclass(frozen=True)
class Visitor:
    """Who sent the request: an instructor, a student, or nobody that is known."""

    instructor: Instructor | None = None
    student: Student | None = None
    by_token: bool = False


_NOBODY = Visitor()


def visitor() -> Visitor:
    found: Visitor = visit().visitor or _NOBODY
    return found


def instructor() -> Instructor:
    found = visitor().instructor
    assert found is not None
    return found


def student() -> Student:
    found = visitor().student
    assert found is not None
    return found


def _session() -> Token | None:
    secret = cookies.read(_COOKIE)
    return None if secret is None else tokens.find(db(), "session", secret)


def _identified(own: Visit) -> Visitor:
    bearer = own.authorization if own.blueprint == "api" else None
    if bearer and bearer.type == "bearer" and (token := tokens.find(db(), "script", bearer.token or "")):
        return Visitor(token.instructor, by_token=True)
    if token := _session():
        return Visitor(None, found) if (found := token.student) else Visitor(token.instructor)
    return Visitor()


def _token_for(secret: str) -> str:
    """Follows from the cookie, which another site can neither read nor guess. So no instance needs a key."""
    return tokens.digest("csrf " + secret)


def csrf_token() -> str:
    secret = new[0] if (new := visit().new_cookie) else cookies.read(_COOKIE)
    if secret is None:
        secret = tokens.new_secret()
        # A browser keeps its cookie from another site's POST or frame, and a new one would then sign its user out.
        if request.method in ("GET", "HEAD") and not cookies.in_frame():
            visit().new_cookie = secret, None
    return _token_for(secret)


def _check_csrf() -> None:
    own, secret = visit(), cookies.read(_COOKIE)
    sent = own.environ.get("HTTP_X_CSRF_TOKEN") or own.form.get("csrf", "")
    # A site on a sister domain could plant a cookie, but the browser says where a request comes from.
    from_here = own.environ.get("HTTP_SEC_FETCH_SITE", "same-origin") in ("same-origin", "none")
    if not (
        from_here
        and secret is not None
        and hmac.compare_digest(sent.encode(errors="replace"), _token_for(secret).encode())
    ):
        raise Forbidden(_("This page is out of date, or cookies are switched off. Reload it and try again."))


def _new_session(person: Instructor | Student, days: int) -> str:
    """It takes the place of the one that the browser had."""
    column = "student_id" if isinstance(person, Student) else "instructor_id"
    with writing(db()):
        tokens.spend(db(), cookies.read(_COOKIE) or "", "session")
        tokens.drop_expired(db())
        return tokens.issue(db(), "session", days, **{column: person.id})


def sign_in(person: Instructor | Student) -> None:
    """Always under a new cookie."""
    days = _STUDENT_DAYS if isinstance(person, Student) else _INSTRUCTOR_DAYS
    visit().new_cookie = _new_session(person, days), days * tokens.DAY


def sign_in_from_platform(person: Instructor | Student) -> None:
    """Until the browser is closed, and for a day at most: signing out of the platform does not end this session.

    Whoever is signed in already keeps their cookie, so that their other tabs go on working.
    """
    session = _session()
    if session and person in (session.student, session.instructor):
        with writing(db(), durable=False):
            session.expires_at = max(session.expires_at or 0, now() + _PLATFORM_DAYS * tokens.DAY)
    else:
        visit().new_cookie = _new_session(person, _PLATFORM_DAYS), None


def sign_out() -> None:
    with writing(db()):
        tokens.spend(db(), cookies.read(_COOKIE) or "", "session")
    visit().new_cookie, visit().visitor = (tokens.new_secret(), None), _NOBODY


def _set_cookie(response: Response) -> Response:
    if new := visit().new_cookie:
        cookies.write(response, _COOKIE, *new, is_secure())
    return response


def _may_see(row: Any, course_id: int) -> bool:
    who = visitor()
    if who.instructor:
        return accounts.teaches(db(), who.instructor, course_id)
    if who.student is None or who.student.course_id != course_id:
        return False
    if isinstance(row, Attempt):
        return row.student_id == who.student.id and not _is_held_back(row.item.assignment, who.student)
    if isinstance(row, Assignment):
        return row.minutes is not None and (row.opens_at or 0) <= now()
    if not isinstance(row, Item) or (row.assignment.opens_at or 0) > now():
        return False
    if _is_held_back(row.assignment, who.student) and not sitting_of(db(), row.assignment, who.student):
        return False
    return not row.pool or row in items_of(who.student, row.assignment)


def _is_held_back(assignment: Assignment, own: Student) -> bool:
    return assignment.minutes is not None and terms_of(db(), assignment, own.id).holds_back(now())


@cache
def _by_id(table: Any) -> Lookup[Any]:
    return Lookup(table, table.id == bindparam("id"))


def load_rows() -> None:
    """What belongs to others is not found, just as what does not exist."""
    arguments, courses = visit().view_args or {}, set()
    for name in arguments.keys() & _ROWS.keys():
        table, course_of = _ROWS[name]
        row = arguments[name] = _by_id(table).first(db(), id=int(arguments[name]))
        if row is None or not _may_see(row, course_of(row)):
            abort(404)
        courses.add(course_of(row))
    if len(courses) > 1:
        abort(404)
    if courses:
        own = visitor().student
        g.course = own.course if own else db().get(Course, courses.pop())


def routes_for(audience: Audience, name: str, prefix: str = "") -> Blueprint:
    routes = Blueprint(name, __name__, url_prefix=prefix)

    @routes.before_request
    def admit() -> None:
        if audience == "student" and visitor().student is None:
            raise SignInFirst(
                _(
                    "Open your personal link to join your class, or open symrel from your learning platform. Your instructor can give you a new link."
                )
            )
        if audience == "instructor" and visitor().instructor is None:
            raise SignInFirst(_("Sign in as an instructor first."))
        if visit().method not in ("GET", "HEAD", "OPTIONS"):
            _check_csrf()
        load_rows()

    return routes


def _identify() -> None:
    if (own := visit()).endpoint not in ("static", "api.health"):
        rates.shed_load()
        who = own.visitor = _identified(own)
        rates.count_request(who.instructor or who.student, who.by_token)


def install(app: Flask) -> None:
    app.before_request(_identify)
    app.after_request(_set_cookie)
    app.jinja_env.globals.update(csrf_token=csrf_token, visitor=visitor)
