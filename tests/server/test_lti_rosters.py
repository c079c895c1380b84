"""A platform's roster, and the consent that it takes to match its users to the students of a class."""

import pytest
from campus import TEACHER, User, learner
from classroom import UNAVAILABILITY, found, words_of
from flask import request
from sqlalchemy import select
from symrel_server.storage.platform_tables import Member
from symrel_server.storage.tables import Row, Student

TAB, PLACE = "/classes/1/platform", "/platform-courses/1"


def names(db):
    db.rollback()
    return sorted(db.scalars(select(Student.name)))


@pytest.mark.on_both
def test_every_page_of_the_roster_is_read_and_nobody_is_removed(platform, teacher, db):
    platform.users += [*map(learner, range(1, 9)), learner(9, status="Inactive"), User("m", "Mentor", role="Mentor")]
    platform.connect(teacher)
    everyone = [f"Student {n}" for n in range(1, 9)]
    assert names(db) == everyone and platform.requests.count("/members") == 4
    platform.users[1:3] = [learner(2, name="Student Two")]
    teacher.do(f"{PLACE}/roster")
    assert names(db) == sorted({*everyone, "Student Two"} - {"Student 2"})
    assert "7 students of the course are in the class" in teacher.read(TAB)
    assert "their grades are not sent: 1 Student 1" in teacher.read(TAB)


def test_what_the_instructor_has_edited_stays(platform, teacher, db):
    platform.users.append(learner(1))
    platform.connect(teacher)
    teacher.do("/students/1/edit", name="As I call them", number="1001", email="student1@example.org")
    platform.launch(learner(1, name="Renamed", email="new@example.org"))
    assert db.execute(select(Student.name, Student.email)).all() == [("As I call them", "new@example.org")]


def test_an_instructors_launch_has_the_roster_read_in_the_background(platform, teacher, service, db, clock):
    platform.connect(teacher)
    platform.users.append(learner(1))
    clock("2030-07-01 13:00")
    platform.launch(TEACHER)
    while service.outbox.step():
        pass
    assert names(db) == ["Student 1"]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (("", 500), "status 500"),
        ("<html>", "could not be read"),
        ({"members": [{"name": "No id"}]}, "could not be read"),
        ({"nothing": []}, "could not be read"),
        (({"members": []}, 200, {"Link": '<http://127.0.0.1:{port}/members?page=2>; rel="next"'}), "could not be read"),
        (({"members": []}, 200, {"Link": '<http://localhost:{port}/other>; rel="next"'}), "outside its registration"),
        (("", 302, {"Location": "http://localhost:{port}/other"}), "status 302"),
    ],
)
def test_half_a_roster_changes_nothing(platform, teacher, db, reply, cause):
    platform.users += map(learner, range(1, 6))
    if isinstance(reply, tuple) and len(reply) == 3:
        reply = *reply[:2], {name: value.format(port=platform.server.port) for name, value in reply[2].items()}
    platform.fault = lambda: reply if request.args.get("page") == "2" else None
    platform.connect(teacher)
    assert cause in teacher.read(TAB)
    assert names(db) == [] and "/other" not in platform.requests
    assert platform.launch(learner(1)).path == "/my"


@pytest.fixture
def worked(teacher, verdict):
    """A class of three, who came by their links, and of whom the first has solved a part."""
    students, (_path, (item,)) = teacher.enrol(3), teacher.assign("pumps")
    verdict(students[0], item, "a", UNAVAILABILITY)
    return students


@pytest.mark.on_both
def test_without_consent_a_user_gets_no_students_work(platform, teacher, worked, db):
    platform.connect(teacher)
    for user in (learner(1), User("b", "Other", "STUDENT2@example.org"), User("c", "Student 3")):
        waiting = platform.launch(user)
        assert waiting.landed.status_code == 409 and waiting.get("/my").status_code == 401
    assert len(names(db)) == 3
    assert "Platform 3" in teacher.read(teacher.course) and platform.launch(TEACHER).path == TAB
    teacher.do(f"{PLACE}/members/1", student=worked[0].id)
    assert teacher.post(f"{PLACE}/members/2", student=worked[0].id).status_code == 409
    teacher.do(f"{PLACE}/members/2")
    assert "a ✓" in words_of(platform.launch(learner(1)).landed.text)
    assert "Other" in platform.launch(User("b", "Other")).landed.text
    assert worked[0].get("/my").ok and len(names(db)) == 4


def test_standing_consent_matches_by_email_or_number_and_never_by_name_or_in_doubt(platform, teacher, worked, db):
    teacher.enrol(1, first=4)
    platform.users += [
        learner(1, number=""), learner(2, email="", number="01002"), learner(3, email="", number=""),
        learner(4, name="Somebody Else", email="else@example.org"), learner(5),
    ]  # fmt: skip
    platform.connect(teacher)
    assert "Are these the same people? (4)" in teacher.read(TAB)
    teacher.do(f"{PLACE}/consent", consent="on")
    matched = dict(db.execute(select(Member.subject, Member.student_id)).all())
    assert matched == {"u1": 1, "u2": 2, "u3": None, "u4": None, "u5": 5}


def test_confirming_all_at_once_takes_in_nobody_who_came_after_the_page(platform, teacher, worked):
    platform.users += map(learner, (1, 2))
    platform.connect(teacher)
    (seen,) = found(r'name="seen_until" value="(\d+)"', teacher.get(TAB).text)
    platform.launch(learner(3))
    teacher.do(f"{PLACE}/members", seen_until=seen)
    assert [platform.launch(learner(n)).landed.status_code for n in (1, 2, 3)] == [200, 200, 409]


def test_a_second_user_with_a_matched_students_email_is_somebody_else(platform, teacher, worked):
    platform.connect(teacher, consent="on")
    assert "a ✓" in words_of(platform.launch(learner(1)).landed.text)
    impostor = platform.launch(User("x", "Student 1", "student1@example.org", "1001"))
    assert impostor.path == "/my" and "a ✓" not in words_of(impostor.landed.text)


def test_namesakes_and_nameless_users_are_students_with_variants_of_their_own(platform, teacher, db):
    platform.users += [User("a", "Student"), User("b", "Student"), User("c"), User("d")]
    platform.connect(teacher)
    assert names(db) == ["#c", "#d", "Student", "Student"]
    assert len(set(db.scalars(select(Student.identity)))) == 4


def test_a_user_of_two_courses_of_one_class_is_one_student(platform, teacher, db):
    platform.connect(teacher)
    platform.launch(learner(1))
    second = platform.launch(TEACHER, context="c2")
    second.do(f"{second.path}/class", course=1)
    assert platform.launch(learner(1), context="c2").path == "/my"
    assert names(db) == ["Student 1"]


def test_a_merged_student_still_comes_from_the_platform(platform, teacher, worked):
    platform.connect(teacher)
    stranger = User("x", "Under Another Name")
    platform.launch(stranger)
    teacher.do(f"/students/{worked[0].id}/merge", other=4)
    assert "a ✓" in words_of(platform.launch(stranger).landed.text)


def test_a_deleted_student_leaves_nothing_of_what_the_platform_said(platform, teacher, db):
    platform.connect(teacher)
    platform.launch(learner(1))
    teacher.do("/students/1/delete")
    stored = str([db.execute(select(table)).all() for table in Row.metadata.sorted_tables])
    assert "Student 1" not in stored and "student1@" not in stored


def test_a_disconnected_course_keeps_its_students_and_lets_nobody_in(platform, teacher, db):
    platform.connect(teacher)
    platform.launch(learner(1))
    teacher.do(f"{PLACE}/disconnect")
    assert names(db) == ["Student 1"] and platform.launch(learner(1)).landed.status_code == 409
