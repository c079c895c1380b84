"""What a student's pages say is true: on two devices, after a while, and before an answer is sent."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest
from classroom import PASSWORD, UNAVAILABILITY, Instructor, Person
from playwright.sync_api import expect
from symrel_server.storage.database import finish_erasing
from symrel_server.web.context import ARRIVED


def submit(screen, part, text, verdict):
    section = screen.page.locator(f"#part-{part}")
    section.locator("[name=answer]").fill(text)
    screen.press("Submit", section)
    expect(section.locator(".verdict")).to_have_attribute("data-verdict", verdict)
    return section


def at_work(screen, student, item, *size):
    own = screen(*size)
    own.share_cookies_of(student)
    own.page.goto(f"/my/items/{item}")
    return own


def test_right_on_a_phone_wrong_on_a_laptop_and_right_again_counts(screen, teacher):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", counts="last")
    phone, laptop = at_work(screen, student, item, 360), at_work(screen, student, item)
    submit(phone, "a", UNAVAILABILITY, "correct")
    full = teacher.grades()
    submit(laptop, "a", "λ", "incorrect")
    assert teacher.grades() == [0]
    expect(submit(phone, "a", UNAVAILABILITY, "correct").locator(".history")).to_contain_text("(3)")
    assert teacher.grades() == full != [0]


@pytest.mark.on_both
@pytest.mark.parametrize("counts", ["best", "last"])
def test_the_same_text_costs_one_attempt(teacher, verdict, counts):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", attempt_limit=3, counts=counts)
    first = verdict(student, item, "a", "λ/μ")
    again = student.answer(item, "a", " λ/μ \n").json()
    assert (again["id"], again["attempts_left"]) == (first["id"], 2)
    assert again["message"].startswith("You have sent this answer before")
    verdict(student, item, "a", "2λ")
    assert verdict(student, item, "a", "λ/μ")["attempts_left"] == (1 if counts == "best" else 0)


def test_the_same_text_is_marked_again_once_it_may_follow_through(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("book/54-draw-compressors")
    assert verdict(student, item, "b", UNAVAILABILITY)["score"] == 0
    verdict(student, item, "a", "down: 2\n0 <-> 1: 2λ, μ\n1 <-> 2: λ, 2μ")
    assert verdict(student, item, "b", UNAVAILABILITY)["score"] == 0.5


def test_a_part_that_earns_nothing_has_no_tick(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", counts="last")
    verdict(student, item, "a", UNAVAILABILITY)
    assert "✓" in student.read("/my")
    verdict(student, item, "a", "λ")
    assert "✓" not in student.read("/my")
    verdict(student, item, "a", UNAVAILABILITY)
    teacher.do(f"/items/{item}/students/{student.id}/override", part="a", points=0, reason="Copied.")
    assert "✓" not in student.read("/my")


def test_a_replaced_comment_and_a_reply_to_a_contest_are_shown_for_what_they_are(teacher, verdict):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    for text in ("It is.", "It is not."):
        student.answer(item, "c", text)
    attempt = verdict(student, item, "a", "λ")
    student.do(attempt["url"] + "/contest", reason="Why?")
    teacher.do(f"/attempts/{attempt['id']}/settle", reason="A rate is no share.")
    page = student.get(f"/my/items/{item}").text
    assert (page.count(">replaced<"), page.count(">with the instructor<")) == (1, 1)
    assert page.index("has replied to your contest: A rate is no share.") < page.index('class="history"')
    assert "your instructor has replied" in student.read("/my")


@pytest.mark.parametrize("size", [(1200, "en"), (360, "pt")])
def test_a_page_that_is_left_open_says_what_an_answer_can_earn(screen, teacher, clock, size):
    clock("2030-01-11T11:30")
    (student,) = teacher.enrol(1)
    rules = {"due_at": "2030-01-11T12:00", "release_at": "2030-01-12T13:00", "late_penalty": 20, "hint_penalty": 50}
    _path, (item,) = teacher.assign("pumps", counts="last", **rules)
    own = at_work(screen, student, item, *size)
    own.page.clock.install()
    own.page.reload()
    part, state = own.page.locator("#part-b"), own.page.locator("#state")
    stakes, point = part.locator(".stakes"), {"en": ".", "pt": ","}[size[1]]
    expect(stakes).to_be_hidden()
    clock("2030-01-11T12:01")
    own.page.clock.fast_forward("31:00")
    expect(state).to_have_text(own.word("past due"))
    expect(stakes).to_contain_text(f"1{point}6 ")
    own.press("Show a hint", part)
    expect(stakes).to_contain_text(f"0{point}8 ")

    submit(own, "b", "2μλ²/(λ+μ)²", "correct")
    expect(part.locator(".unsent")).to_be_hidden()
    assert stakes.inner_text().count(f"0{point}8") == 2
    part.locator("[name=answer]").fill("μ")
    own.page.reload()
    expect(part.locator(".unsent")).to_be_visible()
    own.look("stakes")

    clock("2030-01-12T14:00")
    own.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(part.locator(".send")).to_be_disabled()
    expect(stakes).to_have_text(own.word("This assignment takes no more answers."))


def test_an_answer_that_waited_for_a_thread_is_not_late(teacher, service, clock):
    clock("2030-01-11T12:00:20")
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", due_at="2030-01-11T12:00")
    assert student.answer(item, "a", "λ").status_code == 409
    application = service.app.wsgi_app
    service.app.wsgi_app = lambda environ, start: application(environ | {ARRIVED: time.monotonic() - 30}, start)
    assert student.answer(item, "a", "λ").ok


def test_a_deletion_does_not_wait_for_a_backup_and_is_erased_after_it(teacher, service):
    (student,), file = teacher.enrol(1), service.engine.url.database

    def is_on_disk():
        return any(b"student1@example.org" in Path(file + ending).read_bytes() for ending in ("", "-wal"))

    with closing(sqlite3.connect(file, isolation_level=None)) as backup:
        backup.execute("BEGIN")
        backup.execute("SELECT count(*) FROM students").fetchall()
        # Waiting for the reader, which is this very thread, would pass the timeout.
        assert teacher.http.post(
            f"{service.address}/students/{student.id}/delete", data={"csrf": teacher.csrf}, timeout=10
        ).ok
        assert is_on_disk()
    finish_erasing(service.engine)
    assert not is_on_disk()


def test_signing_in_returns_to_the_page_that_was_asked_for_and_to_no_other_site(screen, teacher, service):
    own = screen()
    own.page.goto(f"{teacher.course}/queue?lang=en")
    own.page.locator("main").get_by_role("link", name="Sign in").click()
    own.fill(email="instructor1@example.org", password=PASSWORD)
    own.save("Sign in")
    assert own.page.url.endswith(f"{teacher.course}/queue?lang=en")
    own.page.goto("/assignments/99")
    own.look("error-of-an-instructor")
    own.save("Go back")
    assert own.page.url.endswith("/queue?lang=en")
    for elsewhere in ("//example.org", "/\\example.org", "https://example.org", "/\t/example.org", "javascript:1"):
        reply = Person(service.address).do(
            "/sign-in", email="instructor1@example.org", password=PASSWORD, next=elsewhere
        )
        assert reply["location"] == "/classes"


def test_a_colleague_with_an_account_accepts_an_invitation(teacher, service):
    colleague = Instructor(service.address).register(teacher.invitation(), 2)
    invitation = teacher.new_class("Second").invitation()
    assert colleague.get(teacher.course).status_code == 404
    teacher.do(invitation, as_signed_in="")
    assert "Join this class as Instructor 2" in colleague.read(invitation)
    assert colleague.do(invitation, as_signed_in="")["location"] == teacher.course
    assert colleague.get(teacher.course).ok and colleague.get(invitation).status_code == 409
    assert 'data-confirm="Remove Instructor 2' in teacher.get(f"{teacher.course}/settings").text
