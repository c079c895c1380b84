import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from time import monotonic

import pytest
from classroom import ENDLESS, FREQUENCY, UNAVAILABILITY, found, words_of
from sqlalchemy import func, select
from symrel_server.course import attempts, marker
from symrel_server.storage.tables import Assignment, Attempt, Hint
from symrel_server.web.context import ARRIVED
from symrel_server.workers import Workers

from symrel.jobs.replies import MarkedAttempt
from symrel.jobs.worker_queue import Busy
from symrel.marking.verdict import Verdict
from symrel.problems import roster

DATES = {"due_at": "2030-07-05T23:59", "release_at": "2030-07-20T09:00"}


def racing(student, count, send):
    copies = [student.at(student.address) for _copy in range(count)]
    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(send, copies))


def count(db, table):
    return db.scalar(select(func.count()).select_from(table))


@pytest.mark.on_both
def test_an_attempt_that_is_sent_many_times_at_once_is_stored_once(teacher, db):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    replies = racing(student, 8, lambda copy: copy.answer(item, "a", "λ/μ", nonce="one"))
    assert len({reply.json()["id"] for reply in replies}) == count(db, Attempt) == 1
    assert student.answer(item, "a", "μ/λ", nonce="one").status_code == 409


@pytest.mark.on_both
def test_racing_requests_cannot_pass_the_limit_or_pay_twice_for_a_hint(teacher, db):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", attempt_limit=3)
    replies = racing(student, 16, lambda copy: copy.answer(item, "a", f"{id(copy)}λ/μ"))
    assert Counter(reply.status_code for reply in replies)[409] == 13
    assert count(db, Attempt) == 3
    assert all(
        reply.ok for reply in racing(student, 6, lambda copy: copy.post(f"/my/items/{item}/hints", part="b", number=1))
    )
    assert count(db, Hint) == 1
    assert student.post(f"/my/items/{item}/hints", part="b", number=3).status_code == 409


def test_an_invalid_answer_costs_no_attempt_and_an_extension_gives_more(teacher, verdict):
    (student,), (path, (item,)) = teacher.enrol(1), teacher.assign("pumps", attempt_limit=1)
    assert [verdict(student, item, "a", text)["attempts_left"] for text in ("1/2μ", "x", "λ")] == [1, 1, 0]
    assert student.answer(item, "a", UNAVAILABILITY).status_code == 409
    teacher.do(f"{path}/students/{student.id}/extension", extra_attempts=1)
    assert verdict(student, item, "a", UNAVAILABILITY)["verdict"] == "correct"


def test_each_student_has_the_variant_of_their_printed_sheet(teacher, db):
    students, (_path, (item,)) = teacher.enrol(2), teacher.assign("pumps")
    seeds = [int(found(r'data-seed="(\d+)"', student.get(f"/my/items/{item}").text)[0]) for student in students]
    assert seeds == [
        roster.Student("", number, "").code(db.scalar(select(Assignment.seed))) for number in ("1001", "1002")
    ]
    assert seeds[0] != seeds[1]


def test_a_number_is_marked_on_the_data_that_the_page_shows(teacher, verdict):
    students, (_path, (item,)) = teacher.enrol(3), teacher.assign("pumps")
    for student in students:
        shown = re.search(r"([\d.]+) /year , and takes ([\d.]+) days", student.read(f"/my/items/{item}"))
        rate, days = map(float, shown.groups())
        share = rate * days / 365
        assert verdict(student, item, "a", f"{(share / (1 + share)) ** 2:.5g}")["verdict"] == "correct"


@pytest.mark.parametrize(("counts", "points"), [("best", 2), ("last", 0)])
def test_the_best_or_the_last_attempt_counts(teacher, verdict, counts, points):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", counts=counts)
    for text in ("λ", UNAVAILABILITY, "μ", "(("):
        verdict(student, item, "a", text)
    assert teacher.grades() == [points]


def test_a_hint_costs_only_the_answers_after_it(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", hint_penalty="12,5")
    verdict(student, item, "a", UNAVAILABILITY)
    for part, number in (("a", 1), ("b", 1), ("b", 2), ("b", 2)):
        student.do(f"/my/items/{item}/hints", part=part, number=number)
    verdict(student, item, "b", FREQUENCY)
    assert teacher.grades() == [2 + 1.5]
    assert "Number the states" in student.read(f"/my/items/{item}")


def test_days_late_are_counted_in_the_class_time_zone_and_an_extension_lifts_them(teacher, verdict, clock, db):
    students, (path, (item,)) = teacher.enrol(3), teacher.assign("pumps", late_penalty=10, **DATES)
    # 22:59 UTC, since Lisbon has summer time.
    assert db.scalar(select(Assignment.due_at)) % 86_400 == 22 * 3600 + 59 * 60
    for student, time in zip(students, ("2030-07-05 23:58", "2030-07-06 00:00", "2030-07-07 00:00"), strict=True):
        clock(time)
        verdict(student, item, "a", UNAVAILABILITY)
    assert teacher.grades() == [2, 1.8, 1.6]
    teacher.do(f"{path}/students/{students[2].id}/extension", due_at="2030-07-06T12:00")
    assert teacher.grades() == [2, 1.8, 1.8]


def test_answers_are_taken_between_opening_and_closing(teacher, clock):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", opens_at="2030-07-02T09:00", **DATES)
    assert "Week 1" not in student.read("/my")
    assert student.get(f"/my/items/{item}").status_code == student.answer(item, "a", "λ").status_code == 404
    clock("2030-07-05 23:58")
    assert student.answer(item, "a", "λ", nonce="in time").ok
    clock("2030-07-06 00:00")
    assert student.answer(item, "a", "λ", nonce="in time").ok
    assert (
        student.answer(item, "a", "λ").status_code
        == student.post(f"/my/items/{item}/hints", part="a").status_code
        == 409
    )


def test_the_solution_and_other_variants_wait_for_a_students_own_extension(teacher, clock):
    (prompt, late), (path, (item,)) = (
        teacher.enrol(2),
        teacher.assign("pumps", attempt_limit=2, late_penalty=0, **DATES),
    )
    teacher.do(f"{path}/students/{late.id}/extension", due_at="2030-07-25T12:00")
    clock("2030-07-21 12:00")
    for student, released in ((prompt, True), (late, False)):
        assert ("It depends on the cost" in student.read(f"/my/items/{item}")) == released
        assert student.get(f"/my/items/{item}/practice", seed=5).ok == released
        assert student.post(f"/my/items/{item}/practice", part="a", answer=UNAVAILABILITY).ok == released
        assert student.answer(item, "a", UNAVAILABILITY).ok != released


def test_without_a_limit_another_variant_is_open_but_has_no_solution(teacher, db):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    assert "It depends on the cost" not in student.read(f"/my/items/{item}/practice", seed=5)
    assert student.do(f"/my/items/{item}/practice", part="a", answer=UNAVAILABILITY, seed=5)["verdict"] == "correct"
    assert count(db, Attempt) == 0


def test_working_is_checked_line_by_line_and_followed_through_from_what_is_stored(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("appendix/14")
    assert "Line 2" in verdict(student, item, "a", f"2μ·λ²/(λ+μ)²\n= 2λμ/(λ+μ)²\n= {FREQUENCY}")["message"]
    verdict(student, item, "a", "2μλ²/(λ+μ)²/2\n= λ²μ/(λ+μ)²")
    assert verdict(student, item, "b", "1/μ")["score"] == 0.5


@pytest.mark.on_both
def test_an_endless_answer_is_stored_at_once_and_ends_in_the_queue(teacher, service, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", attempt_limit=1)
    reply = student.answer(item, "a", ENDLESS)
    assert (reply.status_code, reply.json()["attempts_left"]) == (202, 0)
    service.marker._workers = hasty = Workers(cores=1, seconds=0.7)
    try:
        while service.marker.step():
            pass
    finally:
        hasty.close()
    after = student.get(reply.json()["url"]).json()
    assert (after["verdict"], after["attempts_left"]) == ("undecided", 1)
    assert "tan(u^3)" in teacher.read(f"{teacher.course}/queue")
    teacher.do(f"/attempts/{after['id']}/settle", reason="Evaluate it first.")
    assert "Nothing is waiting" in teacher.read(f"{teacher.course}/queue")
    assert "Evaluate it first." in words_of(student.get(reply.json()["url"]).json()["html"])


def test_slow_marking_rests_while_quick_answers_have_to_wait(teacher, service, monkeypatch):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    monkeypatch.setattr(marker, "_LONG_WAIT_SECONDS", 20)
    monkeypatch.setattr(marker, "_PRESSED_SECONDS", 600)
    monkeypatch.setattr(marker, "_REST_SECONDS", 600)
    monkeypatch.setitem(vars(service.workers), "quickly", lambda _job: MarkedAttempt(Verdict("incorrect", "")))
    assert student.answer(item, "a", "λ").status_code == 201
    with monkeypatch.context() as slow:
        slow.setitem(vars(service.workers), "quickly", lambda _job: None)
        slow.setitem(vars(service.workers), "in_background", lambda _job, _budget: None)
        assert student.answer(item, "a", ENDLESS).status_code == 202
        assert service.marker.step() and not service.marker.is_resting()
    application = service.app.wsgi_app
    service.app.wsgi_app = lambda environ, start: application(environ | {ARRIVED: monotonic() - 30}, start)
    assert student.answer(item, "a", "μ").status_code == 201
    assert service.marker.is_resting() and not service.marker.step(only_quick=True)


def test_when_the_workers_are_busy_an_attempt_is_kept_and_the_rest_is_503(teacher, service, anyone, clock, monkeypatch):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")

    def busy(*_arguments):
        raise Busy

    monkeypatch.setitem(vars(service.workers), "quickly", busy)
    refused = anyone.api("check", {"expected": "1", "answer": "1"})
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "3")
    replies = [student.answer(item, "a", "1·" * times + UNAVAILABILITY) for times in range(attempts.MOST_PENDING + 1)]
    assert [reply.status_code for reply in replies] == [202] * attempts.MOST_PENDING + [429]
    monkeypatch.delitem(vars(service.workers), "quickly")
    clock("2030-07-01 12:05")
    while service.marker.step():
        pass
    assert teacher.grades() == [2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [(" \n", "empty"), ("λ\0", "not text"), ("1" * 20_001, "20000 characters")],
    ids=["empty", "nul", "long"],
)
def test_what_cannot_be_stored_is_refused_with_its_cause(teacher, text, cause):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    reply = student.answer(item, "a", text)
    assert reply.status_code == 400
    assert cause in reply.json()["error"]
