"""Sends grades to platforms in the background, and reads the rosters that are wanted.

The queue is the table of deliveries. So it outlives the process, and any instance may work on it.
"""

import logging
import threading
import time
from contextlib import closing

from sqlalchemy import Engine, Select, exists, func, or_, select, update
from sqlalchemy.orm import Session

from ..storage.database import new_session, writing
from ..storage.platform_tables import Activity, Delivery, Platform, PlatformCourse
from ..storage.tables import Attempt, Item, Mark, now
from . import courses, deliveries, launches, members, scores
from .calls import Connector, PlatformFault

_IDLE_SECONDS = 1.0
# Comparing a large class takes a while, and marking must not wait for it. So it gets a twentieth of a core.
_REST_PER_SECOND_OF_WORK = 20
_TURN_SECONDS = 10
_LEASE_SECONDS = 30
_TIDYING_SECONDS = 600
_FIRST_WAIT_SECONDS = 2
_LONGEST_WAIT_FOR_A_PLATFORM, _LONGEST_WAIT_FOR_A_GRADE = 300, 3600


def _retry_at(failures: int, longest: int) -> float:
    return now() + min(longest, _FIRST_WAIT_SECONDS << min(failures - 1, 20))


def _due_deliveries() -> Select[Delivery]:
    return deliveries.to_be_sent().where(Delivery.retry_at <= now())


def _claim(db: Session) -> PlatformCourse | None:
    """A course for which there is work, and on which no other process is working. They take turns."""
    own = Activity.platform_course_id == PlatformCourse.id
    is_free = PlatformCourse.leased_until <= now()
    has_work = or_(
        PlatformCourse.roster_wanted,
        exists().where(own, Activity.compare_at < now()),
        (PlatformCourse.retry_at <= now()) & _due_deliveries().where(own).exists(),
    )
    found = db.scalar(select(PlatformCourse.id).where(is_free, has_work).order_by(PlatformCourse.leased_until).limit(1))
    if found is None:
        return None
    with writing(db, durable=False):
        lease = update(PlatformCourse).where(PlatformCourse.id == found, is_free)
        claimed = db.scalar(lease.values(leased_until=now() + _LEASE_SECONDS).returning(PlatformCourse.id))
    return db.get(PlatformCourse, claimed) if claimed else None


def _column_of(db: Session, connector: Connector, place: PlatformCourse, activity: Activity) -> str:
    if activity.column_url is None:
        if activity.assignment is None:
            raise PlatformFault("404")
        column = scores.column_for(activity.assignment)
        taken = {each.column_url for each in courses.activities_of(db, place)}
        db.commit()
        address = scores.find_or_make_column(connector, place, column, taken)
        with writing(db):
            activity.column_url = address
    assert activity.column_url is not None
    return activity.column_url


def _deliver(db: Session, connector: Connector, place: PlatformCourse, delivery: Delivery) -> PlatformFault | None:
    """One try. If the process dies in the middle of it, the grade is still waiting, and goes again with a later time."""
    subject, fault = delivery.member.subject, None
    with writing(db, durable=False):
        # Moodle counts whole seconds, and refuses a score whose time is not later than that of the last.
        delivery.stamp = max(int(now()), delivery.stamp + 1)
    try:
        column_url = _column_of(db, connector, place, delivery.activity)
        db.commit()
        scores.send(connector, place, column_url, subject, delivery)
    except PlatformFault as raised:
        fault = raised
    # A comparison may have put another grade in its place, if this process has outlasted its lease.
    unchanged = update(Delivery).filter_by(id=delivery.id, points=delivery.points, out_of=delivery.out_of)
    with writing(db, durable=False):
        if fault and fault.concerns_all:
            place.failures, place.fault = place.failures + 1, fault.code
            place.retry_at = _retry_at(place.failures, _LONGEST_WAIT_FOR_A_PLATFORM)
            # It goes to the back of the queue, in case it is the cause.
            db.execute(unchanged.values(retry_at=now()))
            return fault
        place.failures, place.fault = 0, None
        if fault:
            retry_at = _retry_at(delivery.failures + 1, _LONGEST_WAIT_FOR_A_GRADE)
            db.execute(unchanged.values(failures=delivery.failures + 1, fault=fault.code, retry_at=retry_at))
        else:
            db.execute(unchanged.values(waiting=False, failures=0, fault=None))
    return fault


class Outbox:
    """Keeps the platforms' gradebooks the same as symrel's."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._keep_sending, name="outbox", daemon=True)
        # The highest id of a mark at the last two looks, the earlier first.
        self._marks_seen: tuple[int, int] | None = None
        self._tidy_at = 0.0
        self._seconds_compared = 0.0

    def _notice_marks(self, db: Session) -> None:
        """Marking pays nothing for the outbox, which looks for new marks itself.

        On PostgreSQL a mark may be committed after one with a higher id, so each stretch of ids is looked at twice.
        """
        highest = db.scalar(select(func.max(Mark.id))) or 0
        if self._marks_seen is None:
            # A process that was killed may have changed a grade without saying so.
            for course_id in db.scalars(select(PlatformCourse.course_id).distinct()).all():
                deliveries.note_change_of_class(db, course_id)
            self._marks_seen = highest, highest
        earlier, later = self._marks_seen
        if highest > earlier:
            marked = select(Item.assignment_id).join(Attempt).join(Mark).where(Mark.id > earlier).distinct()
            deliveries.note_change_of_assignments(db, db.scalars(marked).all())
        self._marks_seen = later, highest

    def _compare(self, db: Session, place: PlatformCourse) -> None:
        began = time.thread_time()
        due = select(Activity).where(Activity.platform_course_id == place.id, Activity.compare_at < now())
        for activity in db.scalars(due).all():
            deliveries.compare(db, activity)
        self._seconds_compared += time.thread_time() - began

    def _send(self, db: Session, place: PlatformCourse) -> None:
        own = _due_deliveries().where(Activity.platform_course_id == place.id)
        next_one, deadline = own.order_by(Delivery.retry_at, Delivery.id).limit(1), time.monotonic() + _TURN_SECONDS
        with closing(Connector(db, place.platform)) as connector:
            while place.retry_at <= now() and time.monotonic() < deadline and not self._stopping.is_set():
                if (delivery := db.scalar(next_one)) is None:
                    return
                if fault := _deliver(db, connector, place, delivery):
                    cause = fault.__cause__ or fault.code
                    logging.getLogger("symrel").info("a grade did not reach %s: %s", place.platform.issuer, cause)

    def step(self) -> bool:
        """Does what is waiting for one platform's course, if anything is."""
        with new_session(self._engine) as db:
            if db.scalar(select(Platform.id).limit(1)) is None:
                return False
            if now() > self._tidy_at:
                launches.drop_old(db)
                self._tidy_at = now() + _TIDYING_SECONDS
            self._notice_marks(db)
            if (place := _claim(db)) is None:
                return False
            release = update(PlatformCourse).filter_by(id=place.id)
            try:
                if place.roster_wanted:
                    members.read_roster(db, place)
                self._compare(db, place)
                self._send(db, place)
            finally:
                db.rollback()
                with writing(db, durable=False):
                    db.execute(release.values(leased_until=now()))
            return True

    def _keep_sending(self) -> None:
        while not self._stopping.is_set():
            self._seconds_compared, rest = 0.0, _IDLE_SECONDS
            try:
                if self.step():
                    rest = _REST_PER_SECOND_OF_WORK * self._seconds_compared
            except Exception:
                # The database may be away for a while; what is waiting stays so.
                if not self._stopping.is_set():
                    logging.getLogger("symrel").exception("sending grades in the background failed")
            self._stopping.wait(rest)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Waits a moment for a grade that is on its way, so that the next process need not wait for the lease."""
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_IDLE_SECONDS)
