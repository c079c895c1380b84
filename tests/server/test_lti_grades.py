"""The outbox: every grade reaches the platform's gradebook, and nothing that a timed test hides."""

import random
import re
import threading
import time

import pytest
from campus import TEACHER, Link, learner
from classroom import FREQUENCY, PUMPS, UNAVAILABILITY, started
from flask import Response, request
from helpers import run
from symrel_server.lti import calls
from symrel_server.lti.outbox import Outbox

TAB = "/classes/1/platform"
DUE = {"due_at": "2030-07-05T12:00"}


@pytest.fixture
def course(platform, teacher):
    platform.users += map(learner, (1, 2))
    platform.connect(teacher)
    return platform


@pytest.fixture
def sent(service, platform):
    """Has the outbox do all that it can, and gives the platform's grades of one column."""

    def send(label="Week 1", outbox=service.outbox):
        while service.marker.step() or outbox.step():
            pass
        return platform.gradebook().get(label)

    return send


@pytest.mark.on_both
def test_every_kind_of_change_arrives_with_a_later_time(course, teacher, verdict, sent, clock):
    path, (item,) = teacher.assign("pumps", hint_penalty=25, **DUE)
    student = course.launch(learner(1), course.add_activity(path))
    assert sent() == {}
    student.do(f"/my/items/{item}/hints", part="a")
    verdict(student, item, "a", UNAVAILABILITY)
    assert sent() == {"u1": 1.5}
    wrong = verdict(student, item, "b", "λ")
    teacher.do(f"{path}/edit", title="Week 1", exercise="pumps", hint_penalty=50, **DUE)
    assert sent() == {"u1": 1}
    teacher.do(f"/attempts/{wrong['id']}/settle", score=50, reason="Half.")
    assert sent() == {"u1": 2}
    teacher.do(f"/items/{item}/students/1/override", part="c", points=1, reason="Spoken.")
    assert sent() == {"u1": 3}
    teacher.do(teacher.pumps, text=PUMPS.replace("parallel(", "series("))
    teacher.do(f"/items/{item}/remarking")
    assert sent() == {"u1": 3}
    preview = dict(
        re.findall(r'name="(revision|seen_until)" value="(\d+)"', teacher.get(f"/items/{item}/remarking").text)
    )
    teacher.do(f"/items/{item}/remarking/apply", **preview)
    assert sent() == {"u1": teacher.grades()[0]} != {"u1": 3}
    clock("2030-07-05 12:01")
    assert sent()["u2"] == 0
    teacher.do(f"{path}/students/2/extension", due_at="2030-07-09T12:00")
    assert "u2" not in sent()
    assert course.repeats == 0 and len(course.scores) == 7
    assert "No grade is waiting" in teacher.read(TAB)


def test_a_timed_tests_grades_are_held_back_until_its_release(course, teacher, sent, clock):
    window = {"opens_at": "2030-07-01T00:00", "due_at": "2030-07-02T12:00", "release_at": "2030-07-03T12:00"}
    path, (item,) = teacher.assign("pumps", minutes=30, **window)
    student = course.launch(learner(1), course.add_activity(path))
    student.do("/my/tests/1/start")
    assert student.post(f"/my/tests/items/{item}/drafts", part="a", answer=UNAVAILABILITY).ok
    student.do("/my/tests/1/hand-in")
    teacher.do(f"{path}/students/2/extension", due_at="2030-07-04T12:00")
    clock("2030-07-03 11:59")
    assert sent() == {} and course.scores == [] and teacher.grades() == [2, 0]
    clock("2030-07-03 12:00")
    assert sent() == {"u1": 2}
    clock("2030-07-04 12:01")
    assert sent() == {"u1": 2, "u2": 0}
    teacher.do(
        f"{path}/edit", title="Week 1", exercise="pumps", minutes=30, **window | {"release_at": "2030-07-20T12:00"}
    )
    assert sent() == {}


@pytest.mark.on_both
def test_grades_wait_for_a_platform_that_is_away_and_outlive_the_process(
    course, teacher, verdict, sent, clock, service
):
    path, (item,) = teacher.assign("pumps")
    link = course.add_activity(path)
    first, second = (course.launch(learner(n), link) for n in (1, 2))
    course.fault = lambda: ("", 503)
    for student in (first, second):
        verdict(student, item, "a", UNAVAILABILITY)
    asked = len(course.requests)
    assert sent() == {} and len(course.requests) == asked + 1
    assert "Platform 2" in teacher.read(teacher.course)
    assert "2 grades have not arrived. The platform did not answer." in teacher.read(TAB)
    verdict(first, item, "b", FREQUENCY)
    course.fault = lambda: None
    clock("2030-07-01 12:10")
    assert sent(outbox=Outbox(service.engine)) == {"u1": 4, "u2": 2}
    assert len(course.scores) == 2


def test_a_grade_that_is_refused_holds_up_no_other_and_is_shown_with_its_cause(course, teacher, verdict, sent):
    path, (item,) = teacher.assign("pumps")
    link = course.add_activity(path)
    for n in (7, 1):
        verdict(course.launch(learner(n), link), item, "a", UNAVAILABILITY)
    assert sent() == {"u1": 2}
    assert "Student 7 · Week 1 · 2 / 5 The platform refused it" in teacher.read(TAB)
    course.users.append(learner(7))
    teacher.do("/platform-courses/1/retry")
    assert sent() == {"u1": 2, "u7": 2}


def test_a_reply_that_is_lost_leads_to_no_repeat_of_a_time(course, teacher, verdict, sent):
    path, (item,) = teacher.assign("pumps")
    verdict(course.launch(learner(1), course.add_activity(path)), item, "a", UNAVAILABILITY)
    application = course.server.app

    def losing(environ, start_response):
        if "scores" not in environ["PATH_INFO"]:
            return application(environ, start_response)
        application(environ, lambda *_status: None)
        return Response("", 504)(environ, start_response)

    course.server.app = losing
    sent()
    course.server.app = application
    teacher.do("/platform-courses/1/retry")
    assert sent() == {"u1": 2} and (len(course.scores), course.repeats) == (2, 0)


def test_a_token_that_the_platform_has_forgotten_is_replaced(course, teacher, verdict, sent):
    path, (item,) = teacher.assign("pumps")
    student = course.launch(learner(1), course.add_activity(path))
    verdict(student, item, "a", UNAVAILABILITY)
    sent()
    tokens = course.requests.count("/token")
    course.fault = lambda: ("", 401) if "scores" in request.path and course.requests.count("/token") == tokens else None
    verdict(student, item, "b", FREQUENCY)
    assert sent() == {"u1": 4} and course.requests.count("/token") == tokens + 1


@pytest.mark.parametrize("manner", ["silent", "trickling", "endless"])
def test_no_request_waits_for_ever(course, teacher, verdict, sent, monkeypatch, manner):
    path, (item,) = teacher.assign("pumps")
    verdict(course.launch(learner(1), course.add_activity(path)), item, "a", UNAVAILABILITY)
    monkeypatch.setattr(calls, "TIMEOUT_SECONDS", 60 if manner == "endless" else 0.2)
    over = threading.Event()

    def pieces():
        while not over.wait({"silent": None, "trickling": 0.02, "endless": 0}[manner]):
            yield b" " * (100_000 if manner == "endless" else 1)

    course.fault = lambda: Response(pieces())
    try:
        assert sent() == {}
    finally:
        over.set()
    assert ("could not be read" if manner == "endless" else "did not answer") in teacher.read(TAB)


def test_a_column_outside_the_platform_gets_no_request(course, teacher, verdict, sent):
    path, (item,) = teacher.assign("pumps")
    link = course.add_activity(path)
    link.column = link.column.replace("127.0.0.1", "localhost")
    verdict(course.launch(learner(1), link), item, "a", UNAVAILABILITY)
    assert sent() == {} and not any("scores" in each for each in course.requests)
    assert "outside its registration" in teacher.read(TAB)


def test_an_assignment_without_an_activity_gets_one_column_with_its_first_grade(course, teacher, verdict, sent):
    for number in range(5):
        course.new_column({"label": f"Quiz {number}", "scoreMaximum": 10})
    path, (item,) = teacher.assign("pumps")
    assert sent() is None
    verdict(student := course.launch(learner(1)), item, "a", UNAVAILABILITY)
    assert sent() == {"u1": 2}
    course.launch(learner(1), course.add_activity(path), student)
    verdict(student, item, "b", FREQUENCY)
    assert sent() == {"u1": 4} and len(course.columns) == 6


def test_the_column_of_an_activity_that_nobody_has_opened_is_found(course, teacher, verdict, sent):
    for number in range(5):
        course.new_column({"label": f"Quiz {number}", "scoreMaximum": 10})
    path, (item,) = teacher.assign("pumps")
    link = course.add_activity(path)
    verdict(student := course.launch(learner(1)), item, "a", UNAVAILABILITY)
    assert sent() == {"u1": 2}
    verdict(course.launch(learner(1), link, student), item, "b", FREQUENCY)
    assert sent() == {"u1": 4} and (len(course.columns), len(course.scores), course.repeats) == (6, 2, 0)


def test_a_column_that_is_given_another_assignment_loses_the_grades_of_the_first(course, teacher, verdict, sent):
    (first, (item,)), (second, (other,)) = teacher.assign("pumps"), teacher.assign("pumps", title="Week 2")
    link = course.add_activity(first)
    verdict(course.launch(learner(1), link), item, "a", UNAVAILABILITY)
    assert sent() == {"u1": 2}
    (number,) = course.columns
    course.columns[number]["label"] = "Changed"
    link.custom = course.add_activity(second).custom
    verdict(course.launch(learner(2), link), other, "a", UNAVAILABILITY)
    course.launch(TEACHER)
    assert sent("Changed") == {"u2": 2} and sent("Week 1") == {"u1": 2}


def test_an_activity_made_by_hand_is_graded_on_its_own_scale_once_it_has_an_assignment(course, teacher, verdict, sent):
    link = Link("l1", "Homework", column=course.new_column({"label": "Homework", "scoreMaximum": 100})["id"])
    student = course.launch(learner(1), link)
    _path, (item,) = teacher.assign("pumps")
    teacher.do("/activities/2/assignment", assignment=1)
    verdict(student, item, "a", UNAVAILABILITY)
    assert sent("Homework") == {"u1": 40} and len(course.columns) == 1


def test_a_deleted_column_is_told_of_and_can_be_given_up_or_made_again(course, teacher, verdict, sent):
    _path, (item,) = teacher.assign("pumps")
    for n in (1, 2):
        verdict(student := course.launch(learner(n)), item, "a", UNAVAILABILITY)
    sent()
    course.columns.clear()
    verdict(student, item, "b", FREQUENCY)
    assert sent() is None and "no longer has this" in teacher.read(TAB)
    teacher.do("/activities/2/pause")
    assert "No grade is waiting" in teacher.read(TAB)
    teacher.do("/activities/2/send")
    assert sent() == {"u1": 2, "u2": 4}


@pytest.mark.on_both
def test_two_outboxes_and_a_fickle_platform_end_with_the_grades_of_the_export(course, teacher, service, sent):
    chance, (path, (item,)) = random.Random(3), teacher.assign("pumps")
    course.launch(TEACHER, course.add_activity(path))
    course.fault = lambda: ("", 500) if chance.random() < 0.3 else None
    outboxes = [Outbox(service.engine) for _instance in range(2)]
    for _change in range(12):
        student, part = chance.choice((1, 2)), chance.choice("ab")
        teacher.do(f"/items/{item}/students/{student}/override", part=part, points=chance.randint(0, 8) / 4, reason="r")
        teacher.do("/platform-courses/1/retry")
        threads = [threading.Thread(target=outbox.step) for outbox in outboxes]
        for act in (threading.Thread.start, threading.Thread.join):
            list(map(act, threads))
    course.fault = lambda: None
    teacher.do("/platform-courses/1/retry")
    assert sent() == dict(zip(("u1", "u2"), teacher.grades(), strict=True)) and course.repeats == 0


def test_a_restored_backup_has_the_key_and_sends_what_was_waiting(
    course, teacher, verdict, sent, database, tmp_path, anyone
):
    path, (item,) = teacher.assign("pumps")
    verdict(course.launch(learner(1), course.add_activity(path)), item, "a", UNAVAILABILITY)
    assert run("backup", tmp_path / "backup.zip", "--database", database).exit_code == 0
    assert run("restore", tmp_path / "backup.zip", "--data", tmp_path / "restored").exit_code == 0
    # The platform goes on checking signatures against the first service's key.
    with started(tmp_path / "log", "--data", tmp_path / "restored") as instance:
        assert anyone.at(instance.ready().address).get("/lti/jwks").json() == anyone.get("/lti/jwks").json()
        deadline = time.monotonic() + 60
        while not course.scores and time.monotonic() < deadline:
            time.sleep(0.1)
    assert course.gradebook() == {"Week 1": {"u1": 2}}
