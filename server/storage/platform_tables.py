"""The tables that tie classes to learning platforms. A change here needs a migration."""

from typing import Any

from sqlalchemy import JSON, BigInteger, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from .tables import NEVER_REUSED, Assignment, Course, Instructor, Row, Student, owner


class SigningKey(Row):
    """An RSA key, in PEM, with which this service signs what it sends to platforms."""

    __tablename__ = "signing_keys"
    private: Mapped[str]
    public: Mapped[str]


class Platform(Row):
    """A learning platform that has been registered.

    Without `deployments`, every deployment of this client is admitted. `other_origins` are where the platform also is,
    besides the hosts of its four addresses. `audience` is what its token service wants to be called, if not by its address.
    """

    __tablename__ = "platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"), NEVER_REUSED)
    issuer: Mapped[str]
    client_id: Mapped[str]
    deployments: Mapped[list[str]] = mapped_column(JSON)
    auth_url: Mapped[str]
    token_url: Mapped[str]
    keys_url: Mapped[str]
    audience: Mapped[str | None]
    other_origins: Mapped[list[str]] = mapped_column(JSON)


class PlatformInstructor(Row):
    """Which account a platform's teacher has here. `subject` is the platform's id of the user."""

    __tablename__ = "platform_instructors"
    __table_args__ = (UniqueConstraint("platform_id", "subject"), NEVER_REUSED)
    platform_id: Mapped[int] = owner("platforms")
    instructor_id: Mapped[int] = owner("instructors")
    subject: Mapped[str]

    instructor: Mapped[Instructor] = relationship()


class PlatformCourse(Row):
    """A course on a platform, which knows it as `context`, and the class that it is connected to.

    `matches` is the instructor's standing consent to take a user for the student with their email or number.

    One process at a time talks to the platform about a course, until `leased_until`. After `failures` in a row, of which
    the last was `fault`, the platform is left alone until `retry_at`.
    """

    __tablename__ = "platform_courses"
    __table_args__ = (UniqueConstraint("platform_id", "deployment", "context"), NEVER_REUSED)
    platform_id: Mapped[int] = owner("platforms")
    course_id: Mapped[int] = owner("courses")
    deployment: Mapped[str]
    context: Mapped[str]
    title: Mapped[str]
    matches: Mapped[bool] = mapped_column(default=False)
    roster_url: Mapped[str | None]
    roster_wanted: Mapped[bool] = mapped_column(default=False)
    roster_read_at: Mapped[float | None]
    roster_fault: Mapped[str | None]
    columns_url: Mapped[str | None]
    scopes: Mapped[list[str]] = mapped_column(JSON, default=list)
    leased_until: Mapped[float] = mapped_column(default=0.0)
    failures: Mapped[int] = mapped_column(default=0)
    fault: Mapped[str | None]
    retry_at: Mapped[float] = mapped_column(default=0.0)

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)
    course: Mapped[Course] = relationship()


class Member(Row):
    """A learner in a platform's course, as the platform describes them.

    One without a `student` may be somebody who is in the class already, and waits for the instructor to say so.
    """

    __tablename__ = "members"
    __table_args__ = (UniqueConstraint("platform_course_id", "subject"), NEVER_REUSED)
    platform_course_id: Mapped[int] = owner("platform_courses")
    student_id: Mapped[int | None] = owner("students")
    subject: Mapped[str]
    name: Mapped[str]
    number: Mapped[str]
    email: Mapped[str]
    enrolled: Mapped[bool] = mapped_column(default=True)

    student: Mapped[Student | None] = relationship()


class Activity(Row):
    """An assignment's place in a platform's course: a `link` that opens it, a column of the gradebook, or both.

    With `deep_linked`, the platform itself says which assignment it is. The grades are next compared with what the
    platform has been told at `compare_at`.
    """

    __tablename__ = "activities"
    __table_args__ = (UniqueConstraint("platform_course_id", "link"), NEVER_REUSED)
    platform_course_id: Mapped[int] = owner("platform_courses")
    assignment_id: Mapped[int | None] = owner("assignments")
    link: Mapped[str | None]
    title: Mapped[str]
    deep_linked: Mapped[bool] = mapped_column(default=False)
    column_url: Mapped[str | None]
    paused: Mapped[bool] = mapped_column(default=False)
    compare_at: Mapped[float] = mapped_column(default=0.0)

    platform_course: Mapped[PlatformCourse] = relationship()
    assignment: Mapped[Assignment | None] = relationship()


class Delivery(Row):
    """The grade that a platform should have for one member in one column: a row of the outbox.

    No `points` stand for no grade. `stamp` is the time, in whole seconds, that the last try carried.
    """

    __tablename__ = "deliveries"
    __table_args__ = (UniqueConstraint("activity_id", "member_id"), NEVER_REUSED)
    activity_id: Mapped[int] = owner("activities")
    member_id: Mapped[int] = owner("members")
    points: Mapped[float | None]
    out_of: Mapped[float | None]
    waiting: Mapped[bool] = mapped_column(index=True)
    stamp: Mapped[int] = mapped_column(BigInteger, default=0)
    failures: Mapped[int] = mapped_column(default=0)
    fault: Mapped[str | None]
    retry_at: Mapped[float] = mapped_column(default=0.0)

    activity: Mapped[Activity] = relationship()
    member: Mapped[Member] = relationship()


class Launch(Row):
    """A platform's signed word that a user has opened symrel. Since `nonce` is unique, each works once.

    Its `claims` are kept until the user has entered or, for an `instructor`, until they have chosen what was asked.
    """

    __tablename__ = "launches"
    platform_id: Mapped[int] = owner("platforms")
    instructor_id: Mapped[int | None] = owner("instructors")
    nonce: Mapped[str] = mapped_column(unique=True)
    entered: Mapped[bool] = mapped_column(default=False)
    claims: Mapped[dict[str, Any]] = mapped_column(JSON)

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)
