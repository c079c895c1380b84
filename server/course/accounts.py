"""Instructors' accounts: invitations, passwords and signing in."""

import re
import threading
from functools import cache

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session
from werkzeug.security import check_password_hash, generate_password_hash

from symrel.messages import InputError, _

from ..storage.database import writing
from ..storage.tables import Instructor, SignInTry, Teaching, Token, now
from . import tokens
from .refusals import Conflict, TooMany

SHORTEST_PASSWORD = 10
INVITATION_DAYS = 7
_FIRST = "first"
_MOST_TRIES, _TRY_SECONDS = 10, 900
# Each hash takes 32 MB.
_HASHING = threading.Semaphore(2)
NO_ACCOUNT = _("No instructor has this email.")
SPENT = _("This link has been used, replaced or has expired. Ask for a new one.")


class LockedOut(TooMany):
    seconds = _TRY_SECONDS


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise InputError(_("A password has at least {count} characters.", count=SHORTEST_PASSWORD))
    with _HASHING:
        return generate_password_hash(password, "scrypt")


@cache
def _decoy() -> str:
    """Checked for an unknown email, so that the time of the reply does not tell who has an account."""
    return _hashed(tokens.new_secret())


def is_email(text: str) -> bool:
    return re.fullmatch(r"[^@\s]+@[^@\s]+", text) is not None


def plain_email(text: str) -> str:
    if not is_email(text.strip()):
        raise InputError(_("“{text}” is not an email address.", text=text))
    return text.strip().casefold()


def with_email(db: Session, email: str) -> Instructor | None:
    return db.scalar(select(Instructor).where(Instructor.email == email.strip().casefold()))


def teaches(db: Session, instructor: Instructor, course_id: int) -> bool:
    return db.scalar(select(Teaching.id).filter_by(course_id=course_id, instructor_id=instructor.id)) is not None


def first_invitation(db: Session) -> str | None:
    """None once there is an account."""
    with writing(db):
        return (
            None
            if db.scalar(select(Instructor.id).limit(1))
            else tokens.issue(db, "invitation", INVITATION_DAYS, label=_FIRST)
        )


def invite(db: Session, course_id: int | None = None, instructor: Instructor | None = None) -> str:
    """To a new account, which then teaches the class; or, for an `instructor`, to a new password."""
    with writing(db):
        return tokens.issue(
            db, "invitation", INVITATION_DAYS, course_id=course_id, instructor_id=instructor and instructor.id
        )


def _set_password(db: Session, instructor: Instructor, password_hash: str) -> None:
    instructor.password_hash = password_hash
    db.execute(delete(Token).where(Token.instructor_id == instructor.id, Token.kind != "script"))


def accept(db: Session, secret: str, name: str, email: str, password: str) -> Instructor:
    invitation = tokens.find(db, "invitation", secret)
    if invitation is None:
        raise Conflict(SPENT)
    instructor, password_hash = invitation.instructor, _hashed(password)
    with writing(db):
        if not tokens.spend(db, secret, "invitation"):
            raise Conflict(SPENT)
        if instructor is not None:
            _set_password(db, instructor, password_hash)
            return instructor
        if with_email(db, email):
            raise InputError(_("There is already an account with this email."))
        db.add(instructor := Instructor(email=plain_email(email), name=name, password_hash=password_hash))
        db.execute(delete(Token).where(Token.kind == "invitation", Token.label == _FIRST))
        db.flush()
        if invitation.course_id:
            db.add(Teaching(course_id=invitation.course_id, instructor_id=instructor.id))
    return instructor


def join_class(db: Session, secret: str, instructor: Instructor) -> int:
    """Accepts an invitation to a class for one who has an account. Returns the class's id."""
    invitation = tokens.find(db, "invitation", secret)
    if invitation is None or (course_id := invitation.course_id) is None:
        raise Conflict(SPENT)
    if teaches(db, instructor, course_id):
        # Whoever made the link may open it, and must not use it up.
        return course_id
    with writing(db):
        if not tokens.spend(db, secret, "invitation"):
            raise Conflict(SPENT)
        db.add(Teaching(course_id=course_id, instructor_id=instructor.id))
    return course_id


def authenticate(db: Session, email: str, password: str, address: str) -> Instructor:
    """Tries are counted in the database, so that they add up over instances and restarts."""
    source = tokens.digest(f"{email.strip().casefold()} {address}")
    with writing(db):
        db.execute(delete(SignInTry).where(SignInTry.created_at < now() - _TRY_SECONDS))
        if (db.scalar(select(func.count()).where(SignInTry.source == source)) or 0) >= _MOST_TRIES:
            raise LockedOut(_("Too many wrong passwords. Try again in {count} minutes.", count=_TRY_SECONDS // 60))
        db.add(SignInTry(source=source))
    instructor = with_email(db, email)
    expected = (instructor and instructor.password_hash) or _decoy()
    with _HASHING:
        right = check_password_hash(expected, password)
    if instructor is None or not right:
        raise InputError(_("The email or the password is wrong."))
    with writing(db):
        db.execute(delete(SignInTry).where(SignInTry.source == source))
    return instructor


def change_password(db: Session, instructor: Instructor, old: str, new: str, address: str) -> None:
    """Ends all of the instructor's sessions."""
    password_hash = _hashed(new)
    authenticate(db, instructor.email, old, address)
    with writing(db):
        _set_password(db, instructor, password_hash)
