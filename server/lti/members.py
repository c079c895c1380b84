"""Makes students of a platform's learners.

A user may be able to choose their own email on the platform. So one who looks like a student of the class gets that
student's work only with the instructor's consent, and until then waits.
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from symrel.messages import SymrelError, _
from symrel.problems import roster

from ..course import enrolment
from ..course.refusals import Conflict
from ..course.rosters import check_size, lock_class, same_number, students_of
from ..storage.database import writing
from ..storage.platform_tables import Activity, Member, PlatformCourse
from ..storage.tables import Student, now
from .calls import Connector, PlatformFault, calling
from .claims import ROSTER_SCOPE, ListedUser, User

_ROSTER_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
# A roster has teachers and former students too.
_MOST_LISTED = 4 * roster.MAX_STUDENTS
_DETAILS = ("name", "number", "email")


@dataclass(frozen=True)
class Likeness:
    """The student whom a member may be. It `is_sure` if they have one email or number, and nothing tells against it."""

    member: Member
    student: Student | None
    is_sure: bool


def members_of(db: Session, place: PlatformCourse) -> Sequence[Member]:
    return db.scalars(select(Member).filter_by(platform_course_id=place.id).order_by(Member.id)).all()


def unmatched_students(db: Session, place: PlatformCourse) -> list[Student]:
    """Those of the class who are nobody in this course yet."""
    taken = select(Member.student_id).filter_by(platform_course_id=place.id).where(Member.student_id.is_not(None))
    free = select(Student).filter_by(course_id=place.course_id).where(Student.id.not_in(taken))
    return list(db.scalars(free.order_by(Student.name, Student.id)))


def _row_of(member: Member) -> roster.Student:
    """A platform that keeps names back leaves only its id to call the student by."""
    known = member.name or member.number or member.email
    return roster.Student(member.name if known else f"#{member.subject}"[:100], member.number, member.email)


def _likeness(member: Member, outcome: enrolment.Outcome) -> Likeness:
    student = outcome.student
    if student is None or outcome.after is None:
        return Likeness(member, student if outcome.action == "conflict" else None, False)
    by_email = bool(member.email) and member.email.casefold() == student.email.casefold()
    by_number = bool(member.number) and same_number(member.number) == same_number(student.number)
    return Likeness(member, student, by_email or by_number)


def likenesses(db: Session, place: PlatformCourse, members: Sequence[Member]) -> list[Likeness]:
    """By the rules of importing a roster."""
    outcomes = enrolment.planned(unmatched_students(db, place), [_row_of(member) for member in members])
    return [_likeness(member, outcome) for member, outcome in zip(members, outcomes, strict=True)]


def waiting(db: Session, place: PlatformCourse) -> list[Member]:
    query = select(Member).filter_by(platform_course_id=place.id, student_id=None, enrolled=True)
    return list(db.scalars(query.order_by(Member.name, Member.id)))


def _new_student(place: PlatformCourse, member: Member) -> Student:
    row = _row_of(member)
    # Namesakes must not get one variant.
    identity = row.identity if row.number or row.email else f"{row.identity} {member.subject}"
    return Student(course_id=place.course_id, identity=identity, **vars(row))


def _after_a_change(db: Session, place: PlatformCourse) -> None:
    db.flush()
    check_size(db.scalar(select(func.count(Student.id)).filter_by(course_id=place.course_id)) or 0)
    db.execute(update(Activity).filter_by(platform_course_id=place.id).values(compare_at=0))


def _known_from_other_courses(db: Session, place: PlatformCourse) -> dict[str, Student]:
    """A class may be connected to several courses, and a user is the same person in each."""
    query = (
        select(Member.subject, Student)
        .join(Member.student)
        .join(PlatformCourse, Member.platform_course_id == PlatformCourse.id)
    )
    others = query.where(
        PlatformCourse.platform_id == place.platform_id,
        PlatformCourse.course_id == place.course_id,
        PlatformCourse.id != place.id,
    )
    return dict(db.execute(others).all())


def _place(db: Session, place: PlatformCourse, members: Sequence[Member]) -> None:
    """Gives each member a student, unless that needs a consent which has not been given."""
    known = _known_from_other_courses(db, place)
    for member in members:
        member.student = known.get(member.subject)
    for found in likenesses(db, place, [member for member in members if member.student is None]):
        if found.student is None:
            found.member.student = _new_student(place, found.member)
        elif found.is_sure and place.matches:
            found.member.student = found.student


def _describe(member: Member, user: User) -> None:
    """The student's details follow the platform's, except those that the instructor has made different."""
    for name in _DETAILS:
        old, new = getattr(member, name), getattr(user.details, name)
        if new and new != old:
            setattr(member, name, new)
            if member.student and getattr(member.student, name) == old:
                setattr(member.student, name, new)


def _new_member(db: Session, place: PlatformCourse, user: User) -> Member:
    db.add(member := Member(platform_course_id=place.id, subject=user.subject, enrolled=False, **vars(user.details)))
    return member


def admit(db: Session, place: PlatformCourse, user: User) -> Student:
    """The student that a learner who has launched is. Raises Conflict while the instructor has to say."""
    with writing(db):
        lock_class(db, place.course_id)
        found = db.scalar(select(Member).filter_by(platform_course_id=place.id, subject=user.subject))
        member = found or _new_member(db, place, user)
        _describe(member, user)
        if member.student is None or not member.enrolled:
            member.enrolled = True
            if member.student is None:
                _place(db, place, [member])
            _after_a_change(db, place)
        if member.student:
            member.student.joined_at = member.student.joined_at or now()
    if member.student is None:
        raise Conflict(
            _(
                "This class already lists somebody who may be you. Ask your instructor to confirm that under “Platform”, and then open this again."
            )
        )
    return member.student


def _listed(db: Session, place: PlatformCourse) -> list[ListedUser]:
    if not place.roster_url:
        raise PlatformFault("not offered")
    users: list[ListedUser] = []
    with closing(Connector(db, place.platform)) as connector, calling():
        db.commit()
        for page in connector.get_paginated_data([ROSTER_SCOPE], place.roster_url, accept=_ROSTER_TYPE):
            users += map(ListedUser.model_validate, page["body"]["members"])
            if len(users) > _MOST_LISTED:
                raise PlatformFault("too many")
    return users


def _take_roster(db: Session, place: PlatformCourse, users: Sequence[ListedUser], asked_at: float) -> None:
    lock_class(db, place.course_id)
    # Loaded in one query, for the members to find in the session.
    _students = students_of(db, place.course_id)
    members = {member.subject: member for member in members_of(db, place)}
    enrolled = {user.subject: user for user in users if user.is_enrolled}
    if len(enrolled) > roster.MAX_STUDENTS:
        raise PlatformFault("too many")
    for subject, user in enrolled.items():
        if subject not in members:
            members[subject] = _new_member(db, place, user)
        _describe(members[subject], user)
    for subject, member in members.items():
        # One who first launched while the pages were being read need not be on them.
        member.enrolled = subject in enrolled or member.created_at > asked_at
    _place(db, place, [member for member in members.values() if member.enrolled and member.student is None])
    _after_a_change(db, place)


def read_roster(db: Session, place: PlatformCourse) -> None:
    """Adds the platform's learners to the class, if its whole roster can be read. Otherwise it notes the fault.

    Nobody is removed: those who have left keep their work, and their grades are no longer sent.
    """
    asked_at = now()
    try:
        users = _listed(db, place)
        with writing(db):
            _take_roster(db, place, users, asked_at)
            place.roster_wanted, place.roster_fault, place.roster_read_at = False, None, now()
    except SymrelError as fault:
        with writing(db):
            place.roster_wanted = False
            place.roster_fault = fault.code if isinstance(fault, PlatformFault) else "too many"


def set_consent(db: Session, place: PlatformCourse, matches: bool) -> None:
    """Giving it lets in those who are waiting, if their likeness is sure. Taking it back parts nobody."""
    with writing(db):
        lock_class(db, place.course_id)
        place.matches = matches
        _place(db, place, waiting(db, place))
        _after_a_change(db, place)


def settle(db: Session, place: PlatformCourse, member: Member, student: Student | None) -> None:
    """The instructor's word that a member is this student or, with None, a new one."""
    with writing(db):
        lock_class(db, place.course_id)
        db.refresh(member)
        if member.student or (student and student not in unmatched_students(db, place)):
            raise Conflict(_("Someone changed this at the same moment. Reload the page."))
        member.student = student or _new_student(place, member)
        _after_a_change(db, place)


def settle_the_sure(db: Session, place: PlatformCourse, seen_until: int) -> None:
    """Consent for those whose likeness is sure, up to the id that the instructor has seen and for nobody later."""
    with writing(db):
        lock_class(db, place.course_id)
        for found in likenesses(db, place, waiting(db, place)):
            if found.is_sure and found.member.id <= seen_until:
                found.member.student = found.student
        _after_a_change(db, place)
