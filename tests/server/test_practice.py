"""The home page as a course, and the ways on from an exercise."""

import pytest
from playwright.sync_api import expect


def check(student, text, verdict, button="Check"):
    part = student.page.locator("#part-a")
    # After a link has been followed, the form is there before the script that sends it.
    part.wait_for()
    student.page.wait_for_load_state()
    part.locator("[name=answer]").fill(text)
    student.press(button, part)
    expect(part.get_by_role("status")).to_have_attribute("data-verdict", verdict)


def go_home(student):
    student.page.goto("/")
    expect(student.page.locator("#next")).to_be_visible()
    expect(student.page.locator("#next[aria-busy]")).to_have_count(0)


@pytest.mark.parametrize(("width", "lang", "word"), [(1200, "en", "ALTERNAT"), (360, "pt", "alternadóres")])
def test_the_home_page_leads_through_the_course_by_the_mistakes_made(screen, width, lang, word):
    student = screen(width, lang)
    page = student.page
    go_home(student)
    expect(page.locator("#next")).to_contain_text(student.word("Start here"))
    shown = page.locator(".chapter li:visible .number")
    for typed, numbers in (("a1", ["A1"]), ("appendix/07", ["A7"]), (f"{word} a 14", ["A14"]), ("xyzzy", [])):
        page.get_by_role("searchbox").fill(typed)
        expect(shown).to_have_text(numbers)
    expect(page.locator("#found")).to_contain_text("A7")
    page.get_by_role("searchbox").fill("A7")
    shown.locator("..").get_by_role("link").click()

    # The groups of components 1 to 5, each of 0.8, with series and parallel changed round.
    check(student, "0.8*(1 - 0.2*0.2*(1 - 0.64))", "incorrect")
    check(student, "0.92288", "correct")
    go_home(student)
    expect(page.locator("[data-id='appendix/07'] .state")).to_contain_text(student.word("solved"))
    expect(page.locator("#next li").first).to_contain_text("A8")
    expect(page.locator("#next blockquote")).to_contain_text("paral")
    student.look("home")

    # Solving the first place that trains the mistake puts an end to the advice.
    page.goto("/exercises/appendix/06")
    check(student, "0.9963", "correct")
    go_home(student)
    expect(page.locator("#next blockquote")).to_have_count(0)
    expect(page.locator("#next")).to_contain_text(student.word("Finish what you began"))
    expect(page.locator("[data-id='appendix/06'] .state")).to_have_text("1 of 3" if lang == "en" else "1 de 3")
    student.save("Forget my progress")
    expect(page.locator(".state .badge")).to_have_count(0)

    page.goto("/exercises/appendix/14")
    statement = page.locator(".passage").first.text_content()
    student.follow("Another like this")
    assert page.locator(".passage").first.text_content() != statement


def test_after_release_an_exercise_without_numbers_has_another_like_it_too(teacher, clock, screen):
    (student,) = teacher.enrol(1)
    _path, (item,) = teacher.assign("book/21-frequency", attempt_limit=2, release_at="2030-07-08T09:00")
    assert "Another like this" not in student.read(f"/my/items/{item}")
    assert student.get(f"/my/items/{item}/another").status_code == 403
    clock("2030-07-08 09:01")
    own = screen(360)
    own.share_cookies_of(student)
    own.page.goto(f"/my/items/{item}")
    own.look("another-without-numbers")
    own.follow("Another like this")
    assert "/exercises/" in own.page.url and "seed=" in own.page.url
    expect(own.page.locator(".crumbs")).to_contain_text("Frequency and duration")
    teacher.do(f"{teacher.course}/settings", name="Reliability", time_zone="Europe/Lisbon", closes_practice="on")
    assert student.get(f"/my/items/{item}/another").url.endswith(f"/my/items/{item}/practice")


def test_a_press_before_the_script_has_come_loses_nothing(screen):
    student, held = screen(), []
    student.page.route("**/exercise.js", lambda route: held.append(route))
    student.page.goto("/exercises/appendix/14", wait_until="commit")
    part = student.page.locator("#part-b")
    part.locator("[name=answer]").fill("r/2")
    student.press("Check", part)
    held[0].continue_()
    student.page.wait_for_load_state()
    student.press("Check", part)
    expect(part.get_by_role("status")).to_have_attribute("data-verdict", "correct")
