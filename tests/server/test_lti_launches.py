"""Launches from a learning platform: who gets in, as whom, and what is refused."""

import time

import jwt
import pytest
from campus import LTI, ROLE, TEACHER, Campus, Link, User, form_in, key_pair, learner
from classroom import PASSWORD, UNAVAILABILITY, Person, Student, found, words_of
from sqlalchemy import func, select
from symrel_server.lti import launches
from symrel_server.storage import platform_tables, tables


def said(person):
    return person.landed.status_code, words_of(person.landed.text)


@pytest.fixture
def course(platform, teacher):
    """The platform, with its course connected to the teacher's class."""
    platform.connect(teacher)
    return platform


@pytest.mark.on_both
def test_a_teacher_and_a_student_get_in_with_no_second_sign_in(platform, verdict):
    early = platform.launch(learner(1))
    assert early.landed.status_code == 409 and "not set up in symrel yet" in early.landed.text
    teacher = platform.launch(TEACHER)
    assert "Reliability 2030" in teacher.landed.text
    teacher.course = teacher.do(f"{teacher.path}/class", name="Reliability 2030", time_zone="UTC")["location"]
    path, (item,) = teacher.assign("book/01-rules")
    link = platform.add_activity(path)
    student = platform.launch(learner(1), link)
    assert student.path == f"/my/items/{item}"
    assert verdict(student, item, "a", "0.123")["verdict"] == "incorrect"
    assert "Student 1" in teacher.read(path)
    assert platform.launch(TEACHER, link).path == path
    assert student.get(path).status_code == 401


def test_a_student_keeps_their_work_and_their_other_tabs_over_launches(course, teacher, verdict, db):
    _path, (item,) = teacher.assign("pumps")
    student = course.launch(learner(1))
    verdict(student, item, "a", UNAVAILABILITY)
    cookie = student.http.cookies["symrel"]
    assert course.launch(learner(1), person=student).http.cookies["symrel"] == cookie
    assert [each.name for each in student.http.cookies] == ["symrel"]
    elsewhere = course.launch(learner(1, name="Student One"))
    assert "Student One" in said(elsewhere)[1] and "a ✓" in said(elsewhere)[1]
    assert db.scalar(select(func.count(tables.Student.id))) == 1


def test_the_next_user_of_a_browser_never_has_the_session_of_the_one_before(course, teacher):
    teacher.enrol(1, first=3)
    shared = course.launch(learner(1))
    first = shared.at(shared.address)
    assert "Student 2" in said(course.launch(learner(2), person=shared))[1]
    assert first.get("/my").status_code == 401
    assert course.launch(learner(3), person=shared).landed.status_code == 409
    assert shared.get("/my").status_code == 401


def test_a_session_from_a_platform_ends_with_the_browser_or_after_a_day(course, clock):
    student = course.launch(learner(1))
    assert [cookie.expires for cookie in student.http.cookies] == [None]
    clock("2030-07-02 12:01")
    assert student.get("/my").status_code == 401


@pytest.mark.on_both
def test_a_launch_works_once_and_only_in_the_browser_that_began_it(course, service):
    student, launch = Student(service.address), f"{service.address}/lti/launch"
    fields = course.signed(student, learner(1))
    thief, copy = Student(service.address), student.at(service.address)
    assert thief.http.post(launch, fields).status_code == 400
    own = course.signed(thief, learner(2))
    assert "another request" in thief.http.post(launch, fields | {"state": own["state"]}).text
    assert student.http.post(launch, fields).url.endswith("/my")
    assert copy.http.post(launch, fields).status_code == 409
    assert copy.get("/lti/enter", state=fields["state"]).status_code == 409
    assert copy.get("/my").status_code == thief.get("/my").status_code == 401


def test_two_tabs_may_launch_at_once(course, service):
    student = Student(service.address)
    tabs = [course.signed(student, learner(1)) for _tab in range(2)]
    assert all(student.http.post(f"{service.address}/lti/launch", fields).ok for fields in tabs)


def times(issued, expires):
    return {"iat": int(time.time()) + issued, "exp": int(time.time()) + expires}


REFUSED = [
    (lambda: times(-200, -100), "It has expired"),
    (lambda: times(300, 400), "clock"),
    (lambda: times(-5000, 5000), "It has expired"),
    (lambda: {"iat": int(time.time())}, "“exp” is missing"),
    (lambda: {"iss": "https://other.example.org"}, "No platform is registered"),
    (lambda: {"aud": "other", "azp": "other"}, "No platform is registered"),
    (lambda: {"aud": "other"}, "another tool"),
    (lambda: {"aud": ["client-1", "other"], "azp": None}, "another tool"),
    (lambda: {LTI + "deployment_id": "8"}, "deployment “8”"),
    (lambda: {LTI + "version": "1.1"}, "Incorrect version"),
    (lambda: {LTI + "context": {}}, "“context.id” is missing"),
    (lambda: {LTI + "resource_link": "l1"}, "cannot be read"),
    (lambda: {LTI + "roles": "Instructor"}, "“roles” is missing or cannot be read"),
    (lambda: {"sub": "u\0"}, "“sub” is missing or cannot be read"),
    (lambda: {"sub": ""}, "Must have a user"),
    (lambda: {LTI + "message_type": "LtiStartProctoring"}, "Unrecognized message type"),
]


def test_a_launch_with_a_bad_claim_is_refused_with_the_cause(course, db):
    stored = db.scalar(select(func.count(platform_tables.Launch.id)))
    for claims, cause in REFUSED:
        student = course.launch(learner(1), claims=claims())
        assert said(student)[0] == 400 and cause in said(student)[1], said(student)
        assert student.get("/my").status_code == 401
    assert db.scalar(select(func.count(platform_tables.Launch.id))) == stored


def test_small_differences_between_platforms_are_borne(course):
    for claims in (
        times(30, 90),
        times(-90, -30),
        {"aud": ["other", "client-1"]},
        {LTI + "custom": [], LTI + "context": {"id": "c1", "title": None}},
        {"name": None, "given_name": "Student", "family_name": "1\0", "email": None},
        {"name": "N" * 1000},
        {LTI + "roles": ["Learner"]},
    ):
        assert course.launch(learner(1), claims=claims).path == "/my", claims


def test_a_token_that_the_platform_has_not_signed_is_refused(course, service):
    student = Student(service.address)
    fields = course.signed(student, learner(1))
    header, body = (
        jwt.get_unverified_header(fields["id_token"]),
        jwt.decode(fields["id_token"], options={"verify_signature": False}),
    )
    promoted, kid = body | {LTI + "roles": [ROLE + "Instructor"]}, {"kid": header["kid"]}
    for forged in (
        jwt.encode(promoted, key_pair(2)[0], "RS256", kid),
        jwt.encode(promoted, key_pair(2)[0], "RS256", {"kid": "unknown"}),
        jwt.encode(promoted, None, "none", kid),
        jwt.encode(promoted, "x" * 32, "HS256", kid),
        "W10.W10.x", "e30.e30.x", "MQ.MQ.x", "a.b", "",
    ):  # fmt: skip
        assert student.http.post(f"{service.address}/lti/launch", fields | {"id_token": forged}).status_code == 400
    assert student.http.post(f"{service.address}/lti/launch", fields).url.endswith("/my")


def test_keys_are_fetched_once_and_again_when_the_platform_changes_them(course, monkeypatch):
    monkeypatch.setattr(launches, "KEYS_ASKED_AGAIN_SECONDS", 0)
    course.fault = lambda: ("", 503) if course.requests[-1] == "/keys" else None
    assert all(course.launch(learner(n)).path == "/my" for n in (1, 2))
    assert course.requests.count("/keys") == 1
    course.key = 2
    assert "keys could not be fetched" in said(course.launch(learner(1)))[1]
    course.fault = lambda: None
    assert course.launch(learner(1)).path == "/my"


@pytest.mark.parametrize(
    ("roles", "page"),
    [
        (["membership#Instructor", "membership#Learner"], "/classes/1"),
        (["membership/Instructor#TeachingAssistant"], "/classes/1"),
        (["membership#Learner", "institution/person#Instructor", "system/person#Administrator"], "/my"),
        (["membership/Learner#Instructor"], "/my"),
        (["membership#Mentor"], None),
        (["institution/person#Instructor", "system/person#User"], None),
    ],
)
def test_only_the_role_in_the_course_counts(course, roles, page):
    claims = {LTI + "roles": [f"http://purl.imsglobal.org/vocab/lis/v2/{role}" for role in roles]}
    user = course.launch(User("x", "Somebody"), claims=claims)
    assert user.path == page if page else user.landed.status_code == 403


def test_a_teacher_with_an_instructors_email_does_not_get_that_account(platform, teacher, anyone):
    launched = platform.launch(User("t9", "Namesake", "instructor1@example.org", role="Instructor"))
    assert launched.get(teacher.course).status_code == 404
    assert launched.post(f"{launched.path}/class", course=1).status_code == 404
    assert launched.post("/account/platform", email="instructor1@example.org", password="a guess").status_code == 400
    assert "invalid" not in launched.read("/account")
    assert teacher.get(launched.path).status_code == 404
    launched.do("/account/platform", email="instructor1@example.org", password=PASSWORD)
    assert launched.get(teacher.course).ok
    platform.launch(TEACHER)
    assert anyone.post("/sign-in", email=TEACHER.email, password="").status_code == 400


def test_a_colleague_in_the_course_teaches_its_class_and_no_other(course, teacher):
    first = teacher.course
    teacher.new_class("Another")
    colleague = course.launch(User("t2", "Teacher 2", role="Instructor"))
    assert colleague.path == first
    assert colleague.get(teacher.course).status_code == 404


def test_the_same_ids_on_another_platform_are_other_people(course, service, database):
    with Campus(service.address) as other:
        other.added_to("--database", database)
        assert other.launch(learner(1)).landed.status_code == 409
        assert other.launch(TEACHER).get("/classes/1").status_code == 404


def test_the_platform_chooses_the_language_until_the_user_does(course):
    claims = {LTI + "launch_presentation": {"locale": "pt_br"}}
    student = course.launch(learner(1), claims=claims)
    assert '<html lang="pt">' in student.get("/my").text
    student.get("/my", lang="en")
    assert '<html lang="en">' in course.launch(learner(1), person=student, claims=claims).landed.text


def test_only_registered_platforms_may_frame_a_page(campus, database, anyone):
    assert "frame-ancestors 'none';" in anyone.get("/lti/login").headers["Content-Security-Policy"]
    campus.added_to("--database", database, "--origin", "https://Courses.example.org:443/my")
    anyone.get("/lti/login")
    policy = anyone.get("/sign-in").headers["Content-Security-Policy"]
    assert policy.endswith(f"frame-ancestors {campus.address} https://courses.example.org; form-action 'self'")


def test_a_post_from_another_site_sets_no_cookie_that_would_sign_its_user_out(service):
    for path in ("/lti/launch", "/lti/login", "/sign-out", "/my", "/nowhere"):
        reply = Person(service.address).http.post(service.address + path, headers={"Sec-Fetch-Site": "cross-site"})
        assert not reply.ok and "Set-Cookie" not in reply.headers, path


def test_content_is_chosen_from_the_class_and_signed_for_the_platform(course, teacher):
    (first, _items), (second, _more) = teacher.assign("pumps"), teacher.assign("book/01-rules", title="<Week 2>")
    course.add_activity(first, second, "/all")
    assert list(course.links) == ["Week 1", "<Week 2>", "Reliability"]
    assert course.answer["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == "opaque"
    assert (course.answer["iss"], course.answer["aud"]) == ("client-1", [course.address])
    assert [column["scoreMaximum"] for column in course.columns.values() if column["label"] == "Week 1"] == [5]
    assert [course.launch(learner(1), link).path for link in course.links.values()] == [
        "/my/items/1",
        "/my/items/2",
        "/my",
    ]
    assert course.launch(learner(1), content=True).landed.status_code == 403


def test_a_choice_is_answered_once_and_only_to_the_platform(course, teacher):
    teacher.assign("pumps")
    choosing = course.launch(TEACHER, content=True)
    assert "waiting for your choice" in choosing.read(teacher.course)
    assert "Choose an assignment" in choosing.post(choosing.path, assignment=99).text
    page = choosing.post(choosing.path, cancel="")
    assert page.headers["Content-Security-Policy"].endswith(f"form-action 'self' {course.address}")
    assert choosing.http.post(*form_in(page.text)).ok and not course.links
    assert choosing.post(choosing.path, assignment=1).status_code == 404
    assert "waiting for your choice" not in choosing.read(teacher.course)


def test_a_copied_course_does_not_reach_last_years_assignments(course, teacher):
    link = course.add_activity(teacher.assign("pumps")[0])
    copy = Link("copy", link.title, link.custom)
    next_year = course.launch(TEACHER, copy, context="c2")
    page = next_year.do(f"{next_year.path}/class", name="Next year", time_zone="UTC")["location"]
    assert page == "/classes/2/platform"
    assert course.launch(learner(1), copy, context="c2").path == "/my"
    next_year.course = "/classes/2"
    path, (item,) = next_year.assign("book/01-rules")
    (choice,) = set(form_actions(next_year.get(page).text, "/assignment"))
    assert next_year.post(choice, assignment=1).status_code == 404
    next_year.do(choice, assignment=path.split("/")[-1])
    assert course.launch(learner(1), copy, context="c2").path == f"/my/items/{item}"


def form_actions(html, ending):
    return [action for action in found(r'action="([^"]*)"', html) if action.endswith(ending)]


def test_an_assignment_that_has_not_opened_is_not_shown_by_its_activity(course, teacher):
    link = course.add_activity(teacher.assign("pumps", opens_at="2030-08-01T12:00")[0])
    student = course.launch(learner(1), link)
    assert student.path == "/my" and "Week 1" not in student.landed.text
