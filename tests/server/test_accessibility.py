"""Every page against WCAG 2.2 AA, and the figures and the mathematics on them."""

import re

import pytest
from classroom import PUMPS, Person, found, picture, pictured
from playwright.sync_api import expect


@pytest.fixture
def busy_class(clock, teacher, service, verdict):
    """A class in which every page has something to show. Returns its people, and what stands in the addresses."""
    teacher.add_picture(picture())
    teacher.do(teacher.pumps, text=pictured("plant.png"))
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    student.do(verdict(student, item, "a", "U1 = λ/(λ+μ)\nU = U1*U1 = λ²/(λ+μ)")["url"] + "/contest", reason="Why?")
    student.answer(item, "c", "It is.")
    teacher.do(teacher.pumps, text=PUMPS.replace("parallel(", "series("))
    teacher.do(f"/items/{item}/remarking")
    while service.marker.step():
        pass
    (link,) = found(r'value="[^"]*/join/([^"]+)"', teacher.upload("name,number\nStudent 2,1002\n").json()["html"])
    secrets = {"accounts.join_page": link, "accounts.invitation_page": teacher.invitation().split("/")[-1]}
    return [Person(service.address), student, teacher], secrets


def is_of_a_timed_test(rule):
    return bool(re.search("/tests/|/sittings", rule.rule))


def addresses(service, secrets, people):
    """One for each route that a browser can open. Any id is that of the first row, or of a timed test.

    A running test closes practice and the student's other work, so it is set only when those have been opened.
    The pages of a platform's launch are looked at in test_lti_pages.py.
    """
    names = {"name": "appendix/14", "filename": "symrel.css", "picture_name": "plant.png"}
    _visitor, student, teacher = people
    for rule in sorted(service.app.url_map.iter_rules(), key=is_of_a_timed_test):
        if is_of_a_timed_test(rule) and "item" not in names:
            names["assignment"], names["item"] = teacher.set_running_test(student)
        if "GET" in rule.methods and not rule.rule.startswith(("/api/", "/lti/", "/launches/")):
            values = names | {"secret": secrets.get(rule.endpoint)}
            path = re.sub(r"<(?:\w+:)?(\w+)>", lambda match, values=values: str(values.get(match[1], 1)), rule.rule)
            yield rule.endpoint, path + ("?format=tex" if path.endswith("/sheet") else "?part=a&by=number")


def test_no_page_of_the_service_puts_up_a_barrier(screen, service, busy_class):
    """The routes are the application's own, so a new page is checked here as soon as it exists: on a phone, where
    the least room is.
    """
    people, secrets = busy_class
    screens = {person: screen(360, "pt") for person in people}
    for person, own in screens.items():
        own.share_cookies_of(person)
    pages = set()
    for endpoint, path in addresses(service, secrets, people):
        replies = ((person, person.get(path)) for person in people)
        person, reply = next(((person, reply) for person, reply in replies if reply.ok), (None, None))
        assert reply is not None, f"nobody can open {path}, so it is not checked"
        if "text/html" in reply.headers["Content-Type"] and not reply.history:
            pages.add(endpoint)
            screens[person].page.goto(path)
            screens[person].look(f"page-{endpoint}")
    assert pages >= {"practice.index", "studying.practice", "editor.remark", "accounts.join_page", "results.queue"}
    screens[people[0]].page.goto("/no-such-page")
    screens[people[0]].look("page-error")


def test_a_barrier_is_noticed(screen):
    visitor = screen()
    visitor.page.goto("/sign-in")
    visitor.page.locator("main").evaluate("(main) => main.append(document.createElement('select'))")
    with pytest.raises(AssertionError, match="select-name"):
        visitor.look("barrier")


def test_a_wide_figure_is_enlarged_on_a_phone_and_told_in_words(screen):
    student = screen(360, "pt")
    page = student.page
    page.goto("/exercises/appendix/08")
    expect(page.locator("#part-e .enlarge")).to_have_count(0)
    figure = page.locator("#part-f").get_by_role("img", name="Diagrama de blocos")
    assert figure.locator("text").first.bounding_box()["height"] < 9
    student.press("Enlarge the figure", page.locator("#part-f"))
    label = page.locator("#viewer text").first
    height = label.bounding_box()["height"]
    assert height > 15
    student.press("Make it larger", page.locator("#viewer"))
    assert label.bounding_box()["height"] > 1.2 * height
    page.get_by_text(student.word("The figure in words")).click()
    expect(page.locator("#viewer li")).to_contain_text("(13, 14 e 15 em paralelo)")
    student.look("figure-enlarged")
    page.keyboard.press("Escape")
    expect(page.locator("#part-f .enlarge")).to_be_focused()


def test_brackets_stretch_round_a_matrix_in_the_font_that_is_served(screen):
    student = screen()
    page = student.page
    with page.expect_response("**/fonts/*") as font:
        page.goto("/exercises/book/17-kolmogorov")
    assert font.value.ok and "max-age" in font.value.headers["cache-control"]
    for cell, text in zip(page.locator("#part-b .grid input").all(), ("-λ/2", "μ/3", "λ/2", "-μ/3"), strict=True):
        cell.fill(text)
    matrix = page.locator("#part-b .preview mrow:has(> mtable)")
    # The fonts of the machine must not stand in for it.
    matrix.evaluate("(matrix) => (matrix.closest('math').style.fontFamily = '\"Served Math\", monospace')")
    page.evaluate("document.fonts.ready")
    bracket, rows = (matrix.locator(f"> {tag}").first.bounding_box()["height"] for tag in ("mo", "mtable"))
    assert bracket > 0.9 * rows > 50
