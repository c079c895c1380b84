"""The tables. Times are seconds since 1970 in UTC, and penalties are percentages.

A change here needs a migration. Whatever belongs to a student or a class is deleted with it, by the database.
"""

import time
from collections import Counter
from functools import cached_property
from typing import Any, ClassVar

from sqlalchemy import JSON, BigInteger, Double, ForeignKey, LargeBinary, MetaData, Text, UniqueConstraint, select
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column, object_session, relationship

# An id is never used again, so that a link or a draft of someone who was deleted cannot pass to someone else.
NEVER_REUSED = {"sqlite_autoincrement": True}
# Every account needs an email of its own, and this domain can never be anyone's.
NO_EMAIL = "@platform.invalid"


def now() -> float:
    return time.time()


def owner(table: str) -> Any:
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), index=True)


def _author() -> Any:
    return mapped_column(ForeignKey("instructors.id"))


class Row(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(column_0_label)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar = {str: Text, float: Double}
    __table_args__: Any = NEVER_REUSED

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)
    created_at: Mapped[float] = mapped_column(default=now, sort_order=-1)


class Instructor(Row):
    """An account. One that a learning platform has made has an empty `password_hash`."""

    __tablename__ = "instructors"
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str]

    @property
    def shown_email(self) -> str:
        return "" if self.email.endswith(NO_EMAIL) else self.email


class Course(Row):
    """A class. Its `notation` is the text that its instructor typed."""

    __tablename__ = "courses"
    name: Mapped[str]
    time_zone: Mapped[str]
    closes_practice: Mapped[bool] = mapped_column(default=False)
    closes_workbench: Mapped[bool] = mapped_column(default=False)
    notation: Mapped[str | None]


class Teaching(Row):
    """That an instructor teaches a class."""

    __tablename__ = "teaching"
    __table_args__ = (UniqueConstraint("course_id", "instructor_id"), NEVER_REUSED)
    course_id: Mapped[int] = owner("courses")
    instructor_id: Mapped[int] = owner("instructors")


class Student(Row):
    """A member of one class. `identity` draws their variants, and stays as it was first imported."""

    __tablename__ = "students"
    course_id: Mapped[int] = owner("courses")
    identity: Mapped[str]
    name: Mapped[str]
    number: Mapped[str]
    email: Mapped[str]
    joined_at: Mapped[float | None]

    course: Mapped[Course] = relationship(lazy="joined", innerjoin=True)

    @property
    def details(self) -> str:
        return " · ".join(filter(None, (self.number, self.email)))

    @property
    def full_label(self) -> str:
        """Their name with what tells them from a namesake. It needs no look at the rest of the class."""
        which = self.number or self.email
        return f"{self.name} ({which or f'#{self.id}'})" if self.name else which

    @property
    def label(self) -> str:
        """What pages call them. Where two in the class have one name, it says which."""
        if self.name and self.name.casefold() in _shared_names(object_session(self), self.course_id):
            return self.full_label
        return self.name or self.number or self.email


def _shared_names(db: Session | None, course_id: int) -> set[str]:
    """Looked up once in a transaction, since a page may list the whole class."""
    if db is None:
        return set()
    transaction, names = db.info.get(("names", course_id), (None, set()))
    if transaction is None or transaction is not db.get_transaction():
        counts = Counter(map(str.casefold, db.scalars(select(Student.name).where(Student.course_id == course_id))))
        names = {name for name, count in counts.items() if count > 1}
        db.info["names", course_id] = db.get_transaction(), names
    return names


class Token(Row):
    """The hash of a secret: a session, a student's link, an invitation, a script's token or a platform's link."""

    __tablename__ = "tokens"
    kind: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str] = mapped_column(default="")
    expires_at: Mapped[float | None]
    instructor_id: Mapped[int | None] = owner("instructors")
    student_id: Mapped[int | None] = owner("students")
    course_id: Mapped[int | None] = owner("courses")

    instructor: Mapped[Instructor | None] = relationship()
    student: Mapped[Student | None] = relationship(lazy="joined")


class SignInTry(Row):
    """A recent try at signing in. `source` is a hash of the email and the address."""

    __tablename__ = "sign_in_tries"
    source: Mapped[str] = mapped_column(index=True)


class Exercise(Row):
    """A class's own exercise, or its copy of `origin`, which is bundled or in the data folder."""

    __tablename__ = "exercises"
    __table_args__ = (UniqueConstraint("course_id", "name"), NEVER_REUSED)
    course_id: Mapped[int] = owner("courses")
    name: Mapped[str]
    origin: Mapped[str | None]

    revisions: Mapped[list["Revision"]] = relationship(order_by="Revision.id", viewonly=True)


class Revision(Row):
    """The text of an exercise, which never changes; `outline` has its titles, and its parts with their points."""

    __tablename__ = "revisions"
    exercise_id: Mapped[int] = owner("exercises")
    author_id: Mapped[int] = _author()
    text: Mapped[str]
    outline: Mapped[dict[str, Any]] = mapped_column(JSON)

    exercise: Mapped[Exercise] = relationship(lazy="joined", innerjoin=True)

    @cached_property
    def parts(self) -> dict[str, dict[str, Any]]:
        return {part["id"]: part for part in self.outline["parts"]}


class Picture(Row):
    """A PNG or JPEG file that the class's exercises may name. It never changes."""

    __tablename__ = "pictures"
    __table_args__ = (UniqueConstraint("course_id", "name"), NEVER_REUSED)
    course_id: Mapped[int] = owner("courses")
    name: Mapped[str]
    content: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)


class Assignment(Row):
    """Exercises that are set for a class, with their dates and penalties.

    Without a `late_penalty`, which is for each day begun, no late answer is taken.

    With `minutes` it is a timed test, which each student sits once between `opens_at` and `due_at`.
    """

    __tablename__ = "assignments"
    course_id: Mapped[int] = owner("courses")
    title: Mapped[str]
    seed: Mapped[int] = mapped_column(BigInteger)
    opens_at: Mapped[float | None]
    due_at: Mapped[float | None]
    release_at: Mapped[float | None]
    attempt_limit: Mapped[int | None]
    counts: Mapped[str]
    hint_penalty: Mapped[float]
    late_penalty: Mapped[float | None]
    minutes: Mapped[int | None]
    access_code: Mapped[str | None]

    course: Mapped[Course] = relationship()
    items: Mapped[list["Item"]] = relationship(order_by="Item.id", viewonly=True)


class Item(Row):
    """An exercise in an assignment. While a re-marking is previewed, `proposed` is the revision to come.

    Of the items of a timed test that have the same `pool`, each student gets one.
    """

    __tablename__ = "items"
    assignment_id: Mapped[int] = owner("assignments")
    revision_id: Mapped[int] = owner("revisions")
    proposed_id: Mapped[int | None] = owner("revisions")
    pool: Mapped[str | None]

    assignment: Mapped[Assignment] = relationship(lazy="joined", innerjoin=True)
    revision: Mapped[Revision] = relationship(foreign_keys="Item.revision_id", lazy="joined", innerjoin=True)
    proposed: Mapped[Revision | None] = relationship(foreign_keys="Item.proposed_id")


class Extension(Row):
    """One student's later due date, extra attempts, or extra minutes in a timed test."""

    __tablename__ = "extensions"
    __table_args__ = (UniqueConstraint("student_id", "assignment_id"), NEVER_REUSED)
    student_id: Mapped[int] = owner("students")
    assignment_id: Mapped[int] = owner("assignments")
    due_at: Mapped[float | None]
    extra_attempts: Mapped[int]
    extra_minutes: Mapped[int | None]


class Sitting(Row):
    """One student's go at a timed test, which began at `created_at`.

    Their drafts become attempts at `collected_at`: when they hand in, or soon after `ends_at`.
    """

    __tablename__ = "sittings"
    __table_args__ = (UniqueConstraint("student_id", "assignment_id"), NEVER_REUSED)
    student_id: Mapped[int] = owner("students")
    assignment_id: Mapped[int] = owner("assignments")
    ends_at: Mapped[float]
    collected_at: Mapped[float | None] = mapped_column(index=True)
    handed_in: Mapped[bool] = mapped_column(default=False)

    student: Mapped[Student] = relationship()
    assignment: Mapped[Assignment] = relationship()

    def is_running(self, time: float) -> bool:
        return self.collected_at is None and time < self.ends_at


class Work(Row):
    """What concerns one student and one part."""

    __abstract__ = True
    student_id: Mapped[int] = owner("students")
    item_id: Mapped[int] = owner("items")
    part: Mapped[str]


class Attempt(Work):
    """What a student sent. `verdict` and `score` are those of the mark in force; before one, "pending" or "comment".

    `nonce` is chosen by the sender, so that sending twice stores once. A pending attempt is left to whoever is marking
    it until `leased_until`, and has been given up on `overruns` times.

    `notations` has, by part, the notation that this answer and each `earlier` one was written in, so that a later change
    of the class's cannot change what they mean. A part that it lacks was answered in the default names.

    `identity` is set only where two students were merged, and this answer was written for the other one's variant.
    """

    __tablename__ = "attempts"
    __table_args__ = (UniqueConstraint("student_id", "nonce"), NEVER_REUSED)
    nonce: Mapped[str]
    text: Mapped[str]
    lang: Mapped[str]
    earlier: Mapped[dict[str, str]] = mapped_column(JSON)
    hints: Mapped[int]
    verdict: Mapped[str] = mapped_column(index=True)
    score: Mapped[float] = mapped_column(default=0.0)
    overruns: Mapped[int] = mapped_column(default=0)
    leased_until: Mapped[float]
    notations: Mapped[dict[str, str] | None] = mapped_column(JSON)
    identity: Mapped[str | None]

    student: Mapped[Student] = relationship()
    item: Mapped[Item] = relationship()
    marks: Mapped[list["Mark"]] = relationship(order_by="Mark.id", viewonly=True)
    contest: Mapped["Contest | None"] = relationship(viewonly=True)

    def notation_of(self, part: str) -> str:
        return (self.notations or {}).get(part, "")

    @property
    def applied(self) -> list["Mark"]:
        """The marks that have been in force, the present one last."""
        return sorted((mark for mark in self.marks if mark.applied_at), key=lambda mark: (mark.applied_at, mark.id))


class Mark(Row):
    """A verdict on an attempt, by symrel or by an `author`. One that is only previewed has no `applied_at`."""

    __tablename__ = "marks"
    attempt_id: Mapped[int] = owner("attempts")
    revision_id: Mapped[int] = owner("revisions")
    author_id: Mapped[int | None] = _author()
    applied_at: Mapped[float | None]
    verdict: Mapped[str]
    score: Mapped[float]
    message: Mapped[str]
    diagnosis: Mapped[str | None]
    first_wrong_line: Mapped[int | None]
    mathml: Mapped[str | None]
    # The answer's fingerprint, which equivalent wrong answers share.
    likeness: Mapped[str | None]
    # For each line of an answer of several: its `status` and `message`.
    lines: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON)
    # For a wrong drawing: the states, arrows and components to mark on it.
    highlight: Mapped[dict[str, Any] | None] = mapped_column(JSON)

    author: Mapped[Instructor | None] = relationship()


class Draft(Work):
    """What stood in a part's box of a timed test at `saved_at`, in the language and the notation of that moment.

    `version` counts its saves, and `writer` names the page that made the last. So a page can tell its own save, whose
    reply was lost, from that of another device.
    """

    __tablename__ = "drafts"
    __table_args__ = (UniqueConstraint("student_id", "item_id", "part"), NEVER_REUSED)
    text: Mapped[str]
    lang: Mapped[str]
    notation: Mapped[str | None]
    saved_at: Mapped[float]
    version: Mapped[int]
    writer: Mapped[str]


class Hint(Work):
    """That a student took a hint."""

    __tablename__ = "hints"
    __table_args__ = (UniqueConstraint("student_id", "item_id", "part", "number"), NEVER_REUSED)
    number: Mapped[int]


class Override(Work):
    """Points that stand in place of a part's own. The latest holds; one without points lifts those before it."""

    __tablename__ = "overrides"
    author_id: Mapped[int] = _author()
    points: Mapped[float | None]
    reason: Mapped[str]

    author: Mapped[Instructor] = relationship(lazy="joined", innerjoin=True)


class Contest(Row):
    """A student's objection to the mark of an attempt."""

    __tablename__ = "contests"
    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"), unique=True)
    reason: Mapped[str]
    author_id: Mapped[int | None] = _author()
    reply: Mapped[str | None]

    author: Mapped[Instructor | None] = relationship()
