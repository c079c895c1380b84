"""The accounts of a platform's teachers."""

import secrets

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from ..course import accounts
from ..storage.database import writing
from ..storage.platform_tables import Launch, PlatformInstructor
from ..storage.tables import NO_EMAIL, Instructor, Teaching, Token
from .claims import Claims


def _new_account(db: Session, claims: Claims) -> Instructor:
    """It has no password. An account with the same email is never taken over, since a user may be able to choose theirs."""
    email = claims.email.casefold()
    if not accounts.is_email(email) or accounts.with_email(db, email):
        email = secrets.token_hex(8) + NO_EMAIL
    db.add(
        account := Instructor(email=email, name=claims.details.name or claims.email or claims.subject, password_hash="")
    )
    db.flush()
    return account


def account_for(db: Session, launch: Launch, claims: Claims) -> Instructor:
    """The account of the teacher who has launched, which their first launch makes."""
    with writing(db):
        known = db.scalar(select(PlatformInstructor).filter_by(platform_id=launch.platform_id, subject=claims.subject))
        account = known.instructor if known else _new_account(db, claims)
        if known is None:
            db.add(PlatformInstructor(platform_id=launch.platform_id, subject=claims.subject, instructor_id=account.id))
        launch.instructor_id = account.id
    return account


def let_teach(db: Session, instructor: Instructor, course_id: int) -> None:
    """Within a transaction that writes."""
    if not accounts.teaches(db, instructor, course_id):
        db.add(Teaching(course_id=course_id, instructor_id=instructor.id))


def move(db: Session, made: Instructor, own: Instructor) -> None:
    """From now on the launches of an account that a platform `made` sign in to `own`, which gets its classes too.

    The old account stays only as the author of what it did, and gives up its email.
    """
    with writing(db):
        for course_id in db.scalars(select(Teaching.course_id).filter_by(instructor_id=made.id)).all():
            let_teach(db, own, course_id)
        db.execute(delete(Teaching).filter_by(instructor_id=made.id))
        db.execute(delete(Token).filter_by(instructor_id=made.id, kind="session"))
        for table in (PlatformInstructor, Launch, Token):
            db.execute(update(table).filter_by(instructor_id=made.id).values(instructor_id=own.id))
        made.email = secrets.token_hex(8) + NO_EMAIL
