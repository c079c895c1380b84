"""Connects a platform's courses to classes, and their activities to assignments."""

from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from symrel.messages import _

from ..course.refusals import Conflict
from ..course.rosters import lock_class
from ..storage.database import erase_deleted, writing
from ..storage.platform_tables import Activity, Delivery, Platform, PlatformCourse
from ..storage.tables import Assignment, Course, Instructor
from .claims import COLUMN_SCOPE, SCORE_SCOPE, Claims
from .instructors import let_teach


def launched_from(db: Session, platform: Platform, claims: Claims) -> PlatformCourse | None:
    """None until an instructor has connected it."""
    which = {"platform_id": platform.id, "deployment": claims.deployment, "context": claims.context}
    return db.scalar(select(PlatformCourse).filter_by(**which))


def connected_to(db: Session, course_id: int) -> Sequence[PlatformCourse]:
    return db.scalars(select(PlatformCourse).filter_by(course_id=course_id).order_by(PlatformCourse.id)).all()


def activities_of(db: Session, place: PlatformCourse) -> Sequence[Activity]:
    return db.scalars(select(Activity).filter_by(platform_course_id=place.id).order_by(Activity.id)).all()


def connect(
    db: Session, platform: Platform, claims: Claims, course: Course, instructor: Instructor, matches: bool
) -> PlatformCourse:
    """`course` may be a new class."""
    with writing(db):
        if launched_from(db, platform, claims):
            raise Conflict(_("A colleague has just connected this course. Open the activity again."))
        db.add(course)
        db.flush()
        let_teach(db, instructor, course.id)
        place = PlatformCourse(
            platform=platform, course=course, deployment=claims.deployment, context=claims.context, matches=matches
        )
        _note_services(place, claims)
        db.add(place)
    return place


def disconnect(db: Session, place: PlatformCourse) -> None:
    """The class keeps its students and their work, and the platform the grades that it has."""
    with writing(db):
        db.execute(delete(PlatformCourse).filter_by(id=place.id))
    erase_deleted(db)


def _note_services(place: PlatformCourse, claims: Claims) -> None:
    """A launch that does not mention a service leaves it as it was."""
    place.title = claims.course_title or place.title or claims.context
    place.roster_url = claims.roster_url or place.roster_url
    place.columns_url = claims.columns_url or place.columns_url
    place.scopes = [scope for scope in (SCORE_SCOPE, COLUMN_SCOPE) if scope in (claims.scopes or place.scopes or ())]


def reference_to(assignment: Assignment) -> str:
    """How a platform names an assignment. An id alone could be that of another, after a move to a new database."""
    return f"{assignment.id}-{int(assignment.created_at)}"


def _assignment_named(db: Session, place: PlatformCourse, reference: str) -> Assignment | None:
    """A course that was copied from last year's still names last year's assignments, which are another class's."""
    own = db.scalars(select(Assignment).filter_by(course_id=place.course_id)) if reference else ()
    return next((each for each in own if reference_to(each) == reference), None)


def _activity(db: Session, place: PlatformCourse, claims: Claims) -> Activity:
    """Its column may be known already, from the grades that were sent before anyone opened it."""
    own = select(Activity).filter_by(platform_course_id=place.id)
    found = db.scalar(own.filter_by(link=claims.link))
    if found is None and claims.column_url:
        found = db.scalar(own.filter_by(link=None, column_url=claims.column_url))
    return found or Activity(platform_course_id=place.id)


def note_launch(db: Session, place: PlatformCourse, claims: Claims) -> Activity | None:
    """Brings the course and the activity that was opened up to date. A request for content has no activity."""
    with writing(db, durable=False):
        lock_class(db, place.course_id)
        _note_services(place, claims)
        if place.fault == "away":
            # It is evidently back.
            place.retry_at = 0
        if claims.asks_for_content:
            return None
        activity, named = _activity(db, place, claims), _assignment_named(db, place, claims.assignment)
        activity.link, activity.title, activity.deep_linked = claims.link, claims.link_title, named is not None
        assignment_id = named.id if named else activity.assignment_id
        _point(db, activity, assignment_id, claims.column_url or activity.column_url)
        db.add(activity)
    return activity


def _point(db: Session, activity: Activity, assignment_id: int | None, column_url: str | None) -> None:
    if activity.column_url != column_url and activity.id:
        # Another column has none of the grades that were sent.
        db.execute(delete(Delivery).filter_by(activity_id=activity.id))
    if (activity.assignment_id, activity.column_url) != (assignment_id, column_url):
        activity.assignment_id, activity.column_url, activity.compare_at = assignment_id, column_url, 0
        if column_url:
            # The column that symrel would have made for the assignment is not needed.
            planned = {"assignment_id": assignment_id, "link": None, "column_url": None}
            db.execute(delete(Activity).filter_by(platform_course_id=activity.platform_course_id, **planned))


def choose_assignment(db: Session, activity: Activity, assignment: Assignment | None) -> None:
    """For an activity that was added without content, or copied from another course."""
    with writing(db):
        _point(db, activity, assignment.id if assignment else None, activity.column_url)
