"""The quick ways through a request, against those of Flask, Jinja and SQLAlchemy."""

import random
from io import BytesIO

import pytest
from classroom import UNAVAILABILITY
from flask import Request, url_for
from sqlalchemy import select
from symrel_server import workers
from symrel_server.storage.database import new_session, writing
from symrel_server.storage.prepared import Lookup, add_quickly, unsaved
from symrel_server.storage.tables import Course
from symrel_server.web.visit import Visit
from werkzeug.test import create_environ


def test_a_short_form_and_its_cookies_are_read_as_werkzeug_reads_them():
    generator = random.Random(1)
    pieces = [b"a", b"b", b"=", b"&", b"+", b";", b"%", b"%CE%BB", b"%FF", b"%0D%0A", "μ".encode(), b'"', b" ", b"\xff"]
    for _form in range(500):
        body = b"".join(generator.choices(pieces, k=generator.randrange(12)))
        environ = create_environ(method="POST", data=body, content_type="application/x-www-form-urlencoded; charset=x")
        environ["HTTP_COOKIE"] = body.decode("latin-1")
        ours, theirs = (kind(environ | {"wsgi.input": BytesIO(body)}) for kind in (Visit, Request))
        assert (ours.form, ours.files, ours.get_data()) == (theirs.form, theirs.files, theirs.get_data())
        assert ours.cookies == theirs.cookies


def test_each_request_has_its_own_host_and_path(service):
    for origin in ("http://one.example", "https://one.example", "http://two.example:8000", "http://one.example"):
        for path in ("/my", "/sign-in"):
            with service.app.test_request_context(path, base_url=origin) as context:
                assert context.request.url_rule.rule == path
                assert url_for(context.request.endpoint, _external=True) == origin + path


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_the_reply_to_an_answer_shows_what_the_page_would(teacher, monkeypatch, lang):
    monkeypatch.setattr(workers, "QUICK_BUDGET", None)
    rules = {"attempt_limit": 4, "due_at": "2030-06-30T12:00", "late_penalty": 10}
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps", **rules)
    student.get("/my", lang=lang)
    for text in ("λ", "[history] [sent] \"'<b>", UNAVAILABILITY):
        reply = student.answer(item, "a", text).json()
        whole = student.get(reply["url"]).json()["html"]
        brief = reply["html"].replace(f' data-at="{reply["url"]}"', "", 1)
        assert brief.partition("</summary>")[0] == whole.partition("</summary>")[0]


def test_a_session_that_is_lent_again_sees_what_others_wrote_and_holds_nothing_of_its_own(teacher, service):
    courses, first = Lookup(Course), service.sessions.take()
    course = courses.first(first)
    course.name = "Never stored"
    service.sessions.give_back(first)
    with new_session(service.engine) as other, writing(other):
        other.get(Course, course.id).time_zone = "UTC"
    assert service.sessions.take() is first
    assert (courses.first(first).name, courses.first(first).time_zone) == ("Reliability", "UTC")
    first.close()


def test_a_session_that_was_left_writing_is_undone_and_not_lent_again(teacher, service):
    courses, first = Lookup(Course), service.sessions.take()
    first.connection().exec_driver_sql("BEGIN")
    first.connection().exec_driver_sql("UPDATE courses SET name = 'Half done'")
    service.sessions.give_back(first)
    second = service.sessions.take()
    assert second is not first and courses.first(second).name == "Reliability"
    second.close()


@pytest.mark.on_both
def test_what_is_written_directly_is_stored_whole_or_not_at_all(service, db):
    with pytest.raises(ZeroDivisionError), writing(db, directly=True):
        add_quickly(db, unsaved(Course, name="Undone", time_zone="UTC"))
        raise ZeroDivisionError
    with writing(db, directly=True):
        add_quickly(db, unsaved(Course, name="Stored", time_zone="UTC"))
    with new_session(service.engine) as other:
        assert other.scalars(select(Course.name)).all() == ["Stored"]
