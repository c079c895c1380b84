"""What each platform should be told. Grades are never stored, so they are worked out and compared with what it was told.

That is why no way of changing a grade can be missed. Whatever may have changed one only brings the comparison forward.
"""

from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, Select, func, select, update
from sqlalchemy.orm import Session, joinedload

from ..course.assignments import assignments_of
from ..course.export import Scale
from ..course.grades import Gradebook, possible
from ..course.points import rounded
from ..course.pools import items_of
from ..course.rosters import lock_class
from ..course.tokens import DAY
from ..storage.database import writing
from ..storage.platform_tables import Activity, Delivery, Member, PlatformCourse
from ..storage.tables import Assignment, Student, now
from .courses import activities_of, connected_to

# As in an export: no grade for work that has not been done, until it is overdue.
_SCALE = Scale(missing="blank")

Score = tuple[float | None, float | None]
_NO_GRADE: Score = None, None


def _score(book: Gradebook, student: Student, time: float) -> Score:
    """The points, and the most that there could be."""
    most = possible(items_of(student, book.assignment))
    points = None if book.terms(student).holds_back(time) or not most else _SCALE.grade(book, student)
    return _NO_GRADE if points is None else (float(rounded(points)), float(rounded(most)))


def _next_comparison(book: Gradebook, students: Iterable[Student], time: float) -> float:
    """The clock alone changes a grade when work becomes overdue, and when a test is released."""
    all_terms = [book.terms(student) for student in students]
    moments = (moment for terms in all_terms for moment in (terms.due_at, terms.release_at))
    return min([time + DAY, *(moment for moment in moments if moment is not None and moment >= time)])


def _enrolled(db: Session, activity: Activity) -> dict[int, Student]:
    """By the id of the member."""
    query = select(Member.id, Student).join(Member.student)
    wanted = query.where(Member.platform_course_id == activity.platform_course_id, Member.enrolled)
    return dict(db.execute(wanted).all())


def compare(db: Session, activity: Activity) -> None:
    """Puts every grade that the platform's column does not have, or should no longer have, in the outbox."""
    time = now()
    with writing(db, durable=False):
        # First, so that a change from here on asks for another comparison.
        db.execute(update(Activity).filter_by(id=activity.id).values(compare_at=time + DAY))
    try:
        _compare(db, activity, time)
    except BaseException:
        db.rollback()
        _compare_by(db, time + 60, Activity.id == activity.id)
        raise


def _compare(db: Session, activity: Activity, time: float) -> None:
    db.expire_all()
    if activity.link and not activity.column_url:
        return
    students = _enrolled(db, activity)
    scores = dict.fromkeys(students, _NO_GRADE)
    if activity.assignment:
        book = Gradebook(db, activity.assignment)
        scores = {member: _score(book, student, time) for member, student in students.items()}
        _compare_by(db, _next_comparison(book, students.values(), time), Activity.id == activity.id)
    told = {each.member_id: each for each in db.scalars(select(Delivery).filter_by(activity_id=activity.id))}
    with writing(db):
        for member, score in scores.items():
            delivery = told.get(member)
            if score == ((delivery.points, delivery.out_of) if delivery else _NO_GRADE):
                continue
            db.add(delivery := delivery or Delivery(activity_id=activity.id, member_id=member))
            delivery.points, delivery.out_of = score
            delivery.waiting, delivery.failures, delivery.fault, delivery.retry_at = True, 0, None, 0


def _compare_by(db: Session, time: float, which: ColumnElement[bool]) -> None:
    with writing(db, durable=False):
        sooner = update(Activity).where(which, Activity.compare_at > time).values(compare_at=time)
        db.execute(sooner, execution_options={"synchronize_session": False})


def _give_columns(db: Session, place: PlatformCourse) -> None:
    """An assignment that has no column in the course gets one of its own, with its first grade."""

    def lacking() -> list[Assignment]:
        graded = {each.assignment_id for each in activities_of(db, place) if each.column_url or not each.link}
        return [each for each in assignments_of(db, place.course_id) if each.id not in graded]

    if place.columns_url and lacking():
        with writing(db):
            lock_class(db, place.course_id)
            db.add_all(Activity(platform_course_id=place.id, assignment_id=each.id, title="") for each in lacking())


def note_change_of_class(db: Session, course_id: int) -> None:
    """Has all its grades compared."""
    for place in connected_to(db, course_id):
        _give_columns(db, place)
        _compare_by(db, 0, Activity.platform_course_id == place.id)


def note_change_of_assignments(db: Session, assignments: Sequence[int]) -> None:
    which = Activity.assignment_id.in_(assignments)
    if db.scalar(select(Activity.id).where(which, Activity.compare_at > now()).limit(1)):
        _compare_by(db, 0, which)


def to_be_sent() -> Select[Delivery]:
    joined = select(Delivery).join(Activity).join(Member, Delivery.member_id == Member.id)
    return joined.where(Delivery.waiting, ~Activity.paused, Member.enrolled)


def count_failed(db: Session, place: PlatformCourse) -> int:
    """Those that are merely on their way do not count."""
    own = to_be_sent().where(Activity.platform_course_id == place.id)
    failed = own if place.fault else own.where(Delivery.fault.is_not(None))
    return db.scalar(select(func.count()).select_from(failed.subquery())) or 0


def not_arrived(db: Session, place: PlatformCourse) -> Sequence[Delivery]:
    own = to_be_sent().where(Activity.platform_course_id == place.id)
    loaded = own.options(joinedload(Delivery.member).joinedload(Member.student))
    return db.scalars(loaded.order_by(Delivery.failures.desc(), Delivery.id)).all()


def send_again(db: Session, place: PlatformCourse, activity: Activity | None = None) -> None:
    """Tries what has not arrived at once. For an `activity`, it sends every grade, also those that did arrive."""
    own = select(Activity.id).filter_by(platform_course_id=place.id)
    with writing(db):
        place.retry_at = 0
        db.execute(update(Delivery).where(Delivery.activity_id.in_(own), Delivery.waiting).values(retry_at=0))
        if activity:
            activity.paused = False
            if activity.link is None:
                # It may have been deleted on the platform, and is then made anew.
                activity.column_url = None
            db.execute(update(Delivery).filter_by(activity_id=activity.id).values(waiting=True, retry_at=0))


def pause(db: Session, activity: Activity) -> None:
    with writing(db):
        activity.paused = True
