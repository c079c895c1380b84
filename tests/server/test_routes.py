"""Walks every route as each kind of visitor. A route that is not listed here fails the test."""

import re

import pytest
from campus import TEACHER, learner
from classroom import PUMPS, UNAVAILABILITY, Instructor, Person, picture, pictured, words_of
from sqlalchemy import select
from symrel_server.storage.tables import Row

ANYONE = """static fonts.mathematics practice.training practice.another
practice.index practice.exercise practice.hint practice.solution accounts.sign_in_page
accounts.sign_in accounts.sign_out accounts.invitation_page accounts.accept accounts.join_page accounts.join api.health api.document
api.check api.preview api.derive api.exercises api.problem diagrams.read
workbench.index workbench.derive workbench.plot workbench.download lti.login lti.launch lti.enter lti.keys lti.register"""
THE_CLASS = "studying.home studying.work studying.stakes studying.preview studying.answer studying.hint studying.practice studying.practise studying.another shown_pictures.of_item"
THE_STUDENT = "studying.attempt studying.contest"
ANY_INSTRUCTOR = "classes.index classes.create classes.account classes.change_password classes.new_token api.sheet api.classes platform.use_own_account platform.registration_link"
THE_INSTRUCTOR = """classes.settings classes.change classes.add_colleague classes.remove_colleague classes.invite
students.index students.preview students.details students.edit students.merge students.upload students.add students.reissue_unused assignments.index assignments.new assignments.create assignments.edit
assignments.change assignments.extend assignments.sheet editor.index editor.new editor.create editor.preview editor.edit editor.change
editor.form editor.copy editor.rename editor.sheet pictures.upload pictures.of_class pictures.remove editor.propose editor.remark editor.apply results.index results.answers results.work results.override results.queue
results.settle results.grades results.assignment_grades results.workbook invigilating.index invigilating.set_pools results.assignment_workbook api.grades api.grades_for_moodle api.store_exercise classes.revoke_token
platform.connecting platform.connect platform.content platform.choose_content platform.index platform.read_roster platform.consent
platform.match platform.match_all platform.retry platform.choose_assignment platform.send platform.pause platform.disconnect
workbench_exercises.create assignments.remove editor.remove students.reissue students.remove classes.remove"""
EVERYONE = ("anonymous", "student of another class", "another student", "student", "another instructor", "instructor")
ADMITTED = {
    endpoint: set(roles)
    for endpoints, roles in (
        (ANYONE, EVERYONE), (THE_CLASS, ["student", "another student"]), (THE_STUDENT, ["student"]),
        (ANY_INSTRUCTOR, ["instructor", "another instructor"]), (THE_INSTRUCTOR, ["instructor"]),
    )
    for endpoint in endpoints.split()
}  # fmt: skip
ADMITTED["studying.home"].add("student of another class")

# The key of part (a) as MathML, its number, and the end of the solution.
KEYS = ("λ 2 ( λ + μ ) 2", "0.00101", "It depends on the cost")
WORK = ("λ/μ+4711", "Student 1", "student1@example.org", "My own reason")
FIELDS = {"part": "a", "answer": "λ", "nonce": "n", "reason": "r", "number": 1, "format": "tex", "kind": "solutions", "name": "pumps",
          "exercise": "appendix/01", "text": PUMPS.replace("It depends", "That rests"), "model": "kind: blocks\nsystem: A", "seed": 3}  # fmt: skip


@pytest.fixture
def people(teacher, service, verdict, platform):
    teacher.add_picture(picture())
    teacher.do(teacher.pumps, text=re.sub(r", from: .*?}", "}", pictured("plant.png")))
    student, classmate = teacher.enrol(2)
    _path, (item,) = teacher.assign("pumps")
    student.do(verdict(student, item, "a", WORK[0])["url"] + "/contest", reason=WORK[3])
    platform.users.append(learner(1))
    platform.connect(teacher)
    platform.launch(TEACHER, content=True)
    stranger = Instructor(service.address).register(teacher.invitation(), 2).new_class("Another class")
    teacher.do(f"{teacher.course}/instructors/3/remove")
    found = dict(
        zip(
            EVERYONE,
            (Person(service.address), *stranger.enrol(1, first=9), classmate, student, stranger, teacher),
            strict=True,
        )
    )
    for person in found.values():
        person.get("/sign-in")
        person.script = person.token() if isinstance(person, Instructor) else "none"
    return found


def calls(service, db):
    """In the order of ADMITTED, so that what deletes comes last."""
    token = db.execute(select(Row.metadata.tables["tokens"]).filter_by(kind="script", instructor_id=1)).first().id
    values = {
        "token": token,
        "colleague": 3,
        "launch": 2,
        "secret": "unknown",
        "filename": "symrel.css",
        "group": "appendix",
        "picture_name": "plant.png",
        "own_name": "other",
    }
    rules = {rule.endpoint: rule for rule in service.app.url_map.iter_rules()}
    # These are a timed test's alone, and test_timed_tests.py walks them.
    assert {name for name in rules if not name.startswith("sitting.")} == ADMITTED.keys()
    for endpoint in ADMITTED:
        named = values | {"name": "01" if endpoint == "api.problem" else "appendix/01"}
        # The standard lets a platform use either method for a login.
        (method,) = rules[endpoint].methods - {"HEAD", "OPTIONS", endpoint == "lti.login" and "GET"}
        yield (
            endpoint,
            method,
            re.sub(r"<(?:\w+:)?(\w+)>", lambda match, named=named: str(named.get(match[1], 1)), rules[endpoint].rule),
        )


def send(person, method, path, csrf=True):
    headers = {"Authorization": f"Bearer {person.script}", "X-CSRF-Token": person.csrf if csrf else "wrong"}
    given = {"params": FIELDS} if method == "GET" else {"json": {}} if path.startswith("/api") else {"data": FIELDS}
    return person.http.request(method, person.address + path, headers=headers, allow_redirects=False, **given)


def contents(db):
    return [db.execute(select(table)).all() for table in Row.metadata.sorted_tables]


def test_each_route_admits_its_own_audience_and_shows_nobody_else_a_key_or_work(people, service, db):
    seen = dict.fromkeys(EVERYONE, "")
    for endpoint, method, path in calls(service, db):
        for role, person in people.items():
            # A copy without the session, where the route would end it.
            if endpoint == "accounts.sign_out":
                person = Person(service.address)
                person.get("/sign-in")
                person.script = "none"
            before = contents(db)
            response = send(person, method, path)
            assert response.status_code < 500, (endpoint, role)
            assert (response.status_code not in (401, 403, 404)) == (role in ADMITTED[endpoint]), (
                endpoint,
                role,
                response.text,
            )
            assert role in ADMITTED[endpoint] or contents(db) == before, (endpoint, role)
            assert "default-src 'none'" in response.headers["Content-Security-Policy"]
            assert not re.search(r'(src|href|action)="(https?:)?//', response.text), endpoint
            seen[role] += words_of(
                response.json().get("html", response.text)
                if "json" in response.headers["Content-Type"]
                else response.text
            )
    assert all(secret in seen["instructor"] for secret in (*KEYS, *WORK))
    assert all(secret in seen["student"] for secret in (WORK[0], WORK[3]))
    for role in EVERYONE[:-1]:
        assert [secret for secret in (*KEYS, *WORK * (role != "student")) if secret in seen[role]] == [], role


def test_no_page_changes_anything_without_its_csrf_token(people, service, db):
    before = contents(db)
    for endpoint, method, path in calls(service, db):
        if method != "GET" and not path.startswith(("/api", "/lti")):
            role = "student" if endpoint.startswith("studying") else "instructor"
            assert send(people[role], method, path, csrf=False).status_code == 403, endpoint
    assert contents(db) == before
    assert people["instructor"].api("classes").status_code == 401


def test_ids_of_two_classes_cannot_be_mixed(people):
    teacher, stranger = people["instructor"], people["another instructor"]
    stranger.do(f"{stranger.course}/instructors", email="instructor1@example.org")
    outsider = people["student of another class"].id
    assert teacher.get(f"/assignments/1/students/{outsider}").status_code == 404
    assert teacher.get("/assignments/1/sheet", format="tex", **{"for": outsider}).status_code == 404


def test_the_reply_to_an_answer_has_no_counterexample_and_all_hints_together_no_key(people):
    student = people["another student"]
    assert student.answer(1, "a", "λ").json().keys() == {
        "id",
        "verdict",
        "score",
        "message",
        "diagnosis",
        "highlight",
        "lines",
        "attempts_left",
        "url",
        "html",
    }
    for part in "ab":
        number, reply = 0, {"more": True}
        while reply["more"]:
            reply = student.do("/my/items/1/hints", part=part, number=(number := number + 1))
        assert number == 3
        assert not any(key in words_of(reply["html"]) for key in KEYS)
    preview = student.do("/my/items/1/preview", part="a", answer=UNAVAILABILITY)
    assert preview.keys() == {"mathml", "message", "position", "line", "lines"}
    assert preview["lines"] and not any("status" in line for line in preview["lines"])
