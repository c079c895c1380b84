"""In a browser, inside the frame of a platform that is another site."""

import pytest
from campus import TEACHER, Campus, learner
from classroom import PASSWORD, UNAVAILABILITY, found
from playwright.sync_api import expect


@pytest.fixture
def campus(service):
    with Campus(service.address, host="localhost") as running:
        yield running


def framed(own, campus, source):
    """Opens the platform's page. Returns the frame in it."""
    own.others = (campus.address,)
    own.page.goto(f"{campus.address}/frame?src={source}")
    return own.page.frame("tool")


def test_from_registration_to_a_grade(screen, campus, teacher, service):
    administrator, lecturer, student = screen(), screen(), screen()
    link = found(r'value="([^"]+)"', teacher.do("/account/registration")["html"])[0]
    arguments = f"%26openid_configuration={campus.address}/configuration%26registration_token=from-the-platform"
    frame = framed(administrator, campus, link + arguments)
    administrator.look("lti-registered", frame)
    administrator.press("Finish", frame)
    expect(administrator.page).to_have_title("org.imsglobal.lti.close")

    campus.users += map(learner, (1, 2))
    frame = framed(lecturer, campus, campus.hint(TEACHER, content=True))
    expect(frame.get_by_role("heading", name="Reliability 2030")).to_be_visible()
    frame.get_by_text("I already have an account").click()
    lecturer.look("lti-first-launch", frame)
    lecturer.fill(frame, email="instructor1@example.org", password=PASSWORD)
    lecturer.press("Use that account", frame)
    expect(frame.get_by_role("heading", name="A class that you have")).to_be_visible()
    lecturer.look("lti-connect", frame)
    lecturer.press("Connect", frame)
    frame.get_by_role("link", name="New assignment").click()
    lecturer.fill(frame, title="Week 1")
    frame.locator("[name=exercise][value=pumps]").check()
    frame.locator("main form button:not([type])").first.click()
    expect(frame.get_by_role("heading", name="By part")).to_be_visible()
    frame.get_by_role("link", name="Add to the course").click()
    frame.get_by_label("Week 1").check()
    lecturer.look("lti-content", frame)
    lecturer.press("Add", frame)
    expect(frame.get_by_text("Added: Week 1")).to_be_visible()

    service.outbox.start()
    frame = framed(student, campus, campus.hint(learner(1), campus.links["Week 1"]))
    frame.locator("#part-a textarea").fill(UNAVAILABILITY)
    student.press("Submit", frame.locator("#part-a"))
    expect(frame.locator("#part-a .verdict")).to_have_attribute("data-verdict", "correct")
    student.look("lti-student", frame)
    frame.get_by_role("link", name="Português").click()
    frame.get_by_role("link", name="Trabalhos").first.click()
    expect(frame.locator("html")).to_have_attribute("lang", "pt")
    for _wait in range(600):
        if campus.scores:
            break
        student.page.wait_for_timeout(100)
    assert campus.gradebook() == {"Week 1": {"u1": 2}}


def test_a_launch_in_a_frame_leaves_the_session_of_another_tab_alone(screen, platform, teacher):
    platform.connect(teacher)
    (own,), shared = teacher.enrol(1, first=5), screen()
    shared.page.goto(own.link)
    shared.save("Join")
    expect(framed(shared, platform, platform.hint(learner(1))).get_by_text("Student 1")).to_be_visible()
    refused = framed(shared, platform, platform.hint(learner(1), claims={"aud": "other"}))
    expect(refused.get_by_text("meant for another tool")).to_be_visible()
    shared.page.goto("/my")
    expect(shared.page.get_by_text("Student 5")).to_be_visible()


def test_a_site_that_is_not_registered_gets_no_frame(screen, platform, service):
    visitor = screen()
    expect(framed(visitor, platform, f"{service.address}/lti/login").get_by_role("heading", name="400")).to_be_visible()
    with Campus(service.address, host="localhost") as stranger:
        framed(visitor, stranger, f"{service.address}/lti/login")
    assert any("frame-ancestors" in fault for fault in visitor.faults)
    visitor.faults[:] = [fault for fault in visitor.faults if "frame-ancestors" not in fault]


def test_where_a_frame_gets_no_cookies_a_new_window_is_offered(screen, platform, teacher, service):
    platform.connect(teacher)
    student = screen(360, "pt")

    application = service.app.wsgi_app

    def without_cookies_in_frames(environ, start_response):
        """Chromium always keeps a partitioned cookie."""
        if environ.get("HTTP_SEC_FETCH_DEST") == "iframe":
            environ.pop("HTTP_COOKIE", None)
        return application(environ, start_response)

    service.app.wsgi_app = without_cookies_in_frames
    frame = framed(student, platform, platform.hint(learner(1)))
    offer = frame.get_by_role("link", name=student.word("Open in a new window"))
    expect(offer).to_be_visible()
    student.look("lti-new-window", frame)
    with student.context.expect_page() as opened:
        offer.click()
    expect(opened.value.get_by_text("Student 1")).to_be_visible()


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_the_instructor_sees_who_waits_and_what_has_not_arrived(screen, platform, teacher, verdict, service, lang):
    teacher.enrol(3)
    platform.users += map(learner, (1, 2, 4))
    platform.connect(teacher)
    (path, (item,)), _second = teacher.assign("pumps"), teacher.assign("book/01-rules", title="Week 2")
    link = platform.add_activity(path)
    for n in (4, 5):
        verdict(platform.launch(learner(n), link), item, "a", UNAVAILABILITY)
    while service.outbox.step():
        pass
    lecturer = screen(lang=lang)
    lecturer.share_cookies_of(teacher)
    lecturer.page.goto("/account")
    lecturer.press("Make a link for the platform's administrator")
    lecturer.page.get_by_text(lecturer.word("Addresses for registering by hand")).click()
    assert "/lti/register?token=" in lecturer.page.locator("#registration input").input_value()
    lecturer.look_at_both_widths("lti-account")
    lecturer.page.goto(f"{teacher.course}/platform")
    lecturer.look_at_both_widths("lti-class")
    lecturer.save("The same person")
    assert platform.launch(learner(1)).path == "/my"
