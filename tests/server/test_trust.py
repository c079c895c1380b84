"""Accounts, secrets, rates, and uploads that try to do more than describe an exercise."""

import mimetypes
from concurrent.futures import ThreadPoolExecutor

import pytest
from classroom import PASSWORD, PUMPS, Instructor, Person, found, started
from helpers import needs_tex, pdf_text, run
from sqlalchemy import event, select
from symrel_server.counters import Counters
from symrel_server.course.accounts import first_invitation
from symrel_server.storage.tables import Row
from symrel_server.web import rates

from symrel.sheets.tex import TexError, typeset

EMAIL = "instructor1@example.org"


@pytest.mark.on_both
def test_the_first_link_makes_one_account_and_ends_the_other_first_links(service, db):
    links = [f"/invitation/{first_invitation(db)}" for _start in range(2)]

    def register(number):
        return (
            Person(service.address)
            .post(links[0], name="N", email=f"{number}@example.org", password=PASSWORD)
            .status_code
        )

    assert (
        "at least 10" in Person(service.address).post(links[0], name="N", email=EMAIL, password="short").json()["error"]
    )
    with ThreadPoolExecutor(3) as threads:
        assert sorted(threads.map(register, range(3))) == [200, 409, 409]
    assert Person(service.address).get(links[1]).status_code == 409
    assert first_invitation(db) is None


def test_no_secret_is_stored_as_it_is(teacher, db):
    (student,) = teacher.enrol(1)
    secrets = [
        PASSWORD,
        teacher.token(),
        teacher.invitation()[-43:],
        student.link[-43:],
        *(p.http.cookies["symrel"] for p in (teacher, student)),
    ]
    stored = str([db.execute(select(table)).all() for table in Row.metadata.sorted_tables])
    assert "scrypt:" in stored
    assert not any(secret in stored for secret in secrets)


def test_a_secret_of_one_kind_is_no_good_as_another(teacher, anyone):
    (student,), token = teacher.enrol(1), teacher.token()
    for secret in (student.link[-43:], teacher.http.cookies["symrel"]):
        assert anyone.api("classes", token=secret).status_code == 401
    assert anyone.get(f"/invitation/{student.link[-43:]}").status_code == 409
    assert anyone.api("classes", token=token).ok
    teacher.do(found(r'action="(/account/tokens/\d+/revoke)"', teacher.get("/account").text)[0])
    assert anyone.api("classes", token=token).status_code == 401


def test_sessions_end_on_signing_out_on_a_new_password_and_with_time(teacher, anyone, clock):
    anyone.get("/sign-in")
    planted = anyone.at(anyone.address)
    anyone.do("/sign-in", email=EMAIL.upper(), password=PASSWORD)
    copy = anyone.at(anyone.address)
    assert (copy.get("/classes").status_code, planted.get("/classes").status_code) == (200, 401)
    anyone.do("/sign-out")
    assert copy.get("/classes").status_code == 401
    anyone.do("/sign-in", email=EMAIL, password=PASSWORD)
    assert (
        teacher.post("/account/password", password="not this one", new_password="another password").status_code == 400
    )
    teacher.do("/account/password", password=PASSWORD, new_password="another password")
    assert (teacher.get("/classes").status_code, anyone.get("/classes").status_code) == (200, 401)
    clock("2030-07-16 12:00")
    assert teacher.get("/classes").status_code == 401


def test_a_forgotten_password_is_set_by_a_link_from_the_command(teacher, anyone, database):
    assert run("invite", "--database", database, "--email", "nobody@example.org").exit_code == 2
    link = run("invite", "--database", database, "--email", EMAIL).stdout.strip().removeprefix("http://127.0.0.1:8000")
    anyone.do(link, password="another password")
    assert "Reliability" in anyone.read("/classes")
    assert teacher.get("/classes").status_code == 401


def test_wrong_passwords_lock_out_for_a_while_on_every_instance(teacher, anyone, serve, database, clock):
    assert {anyone.post("/sign-in", email=EMAIL, password="guess").status_code for _guess in range(10)} == {400}
    refused = Person(serve(database).address).post("/sign-in", email=EMAIL, password=PASSWORD)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "900")
    clock("2030-07-01 12:20")
    assert anyone.post("/sign-in", email=EMAIL, password=PASSWORD).ok


def test_a_rate_limit_stops_one_student_and_not_those_at_the_same_address(teacher, anyone, service, monkeypatch):
    hasty, *others = teacher.enrol(4)
    service.counters = Counters()
    monkeypatch.setattr(rates, "OF_A_PERSON", 3)
    monkeypatch.setattr(rates, "OF_AN_ADDRESS", 2)
    for person, allowed in ((hasty, 3), (anyone, 2)):
        replies = [person.get("/sign-in") for _request in range(allowed + 1)]
        assert [reply.status_code for reply in replies] == [200] * allowed + [429]
        assert 0 < int(replies[-1].headers["Retry-After"]) <= 60
    assert all(other.get("/my").ok for other in others)
    assert anyone.api("health").ok


def test_behind_tls_links_have_the_public_address_and_cookies_are_secure(serve, database, teacher):
    public = teacher.at(serve(database, url="https://symrel.example.org").address)
    assert "https://symrel.example.org/join/" in public.upload("name\nStudent 1").json()["html"]
    headers = Person(public.address).get("/sign-in").headers
    assert all(word in headers["Set-Cookie"] for word in ("Secure", "HttpOnly", "SameSite=Lax"))
    assert "Strict-Transport-Security" in headers


def test_scripts_are_served_as_scripts_whatever_the_system_calls_them(serve, database):
    mimetypes.add_type("text/plain", ".js")
    assert Person(serve(database).address).get("/static/forms.js").headers["Content-Type"].startswith("text/javascript")


def test_a_request_from_another_site_is_refused_even_with_a_token(teacher):
    teacher.http.headers["Sec-Fetch-Site"] = "same-site"
    assert teacher.post("/classes", name="Planted", time_zone="UTC").status_code == 403


def test_an_upload_cannot_read_a_file_or_run_code_through_yaml(teacher, tmp_path):
    (secret := tmp_path / "secret.yaml").write_text("kind: blocks\nsystem: Hidden\n")
    touched, start = tmp_path / "touched", "title: T\nstatement: S\nparts: [{ask: reliability}]\n"
    laughs = "".join(f"l{n}: &l{n} [{', '.join([f'*l{n - 1}'] * 9)}]\n" for n in range(1, 12))
    for text in (
        f"{start}model: {secret}",
        f"{start}model: !include {secret}",
        f"{start}model: !!python/object/apply:os.system [touch {touched}]",
        f"{start}model: {{kind: blocks, system: A, each: {{reliability: \"__import__('os').system('touch {touched}')\"}}}}",
        f"{start}model: {{kind: blocks, system: A}}\npreamble: \\input{{{secret}}}",
        f"l0: &l0 x\n{laughs}",
    ):
        for route in ("exercises", "exercises/preview"):
            reply = teacher.post(f"{teacher.course}/{route}", name="upload", text=text)
            assert (reply.status_code, "Hidden" in reply.text) == (400, False), text
    assert teacher.get(f"{teacher.course}/exercises/new", **{"from": secret}).status_code == 400
    assert not touched.exists()


@needs_tex
def test_an_authors_and_a_students_text_stays_text_in_pages_and_in_tex(teacher, tmp_path, verdict):
    (secret := tmp_path / "secret.tex").write_text("Hidden")
    text = rf"<script>x</script> {{{{ 7*7 }}}} \end{{document}} ^^5cinput \input {secret}"
    teacher.write(
        PUMPS.replace("Two pumps", f"'{text}'").replace("Is a third pump worth its price?", "<script>"), "odd"
    )
    teacher.do(f"{teacher.course}/settings", name=text, time_zone="UTC")
    (student,), (path, (item,)) = teacher.enrol(1), teacher.assign("odd", title=text)
    teacher.do(f"/students/{student.id}/edit", name=text, number="1001", email="student1@example.org")
    for part in "ac":
        verdict(student, item, part, text)
    student.do("/my/attempts/1/contest", reason=text)
    pages = [student.get(page) for page in ("/my", f"/my/items/{item}")]
    pages += [
        teacher.get(page)
        for page in (
            path,
            f"{path}/students/1",
            f"{teacher.course}/queue",
            f"{teacher.course}/students",
            f"{path}/sheet?format=html&for=all",
        )
    ]
    assert all("7*7" in page.text and "<script>" not in page.text for page in pages)
    printed = pdf_text(teacher.get(f"{path}/sheet", kind="solutions", **{"for": "all"}).content)
    assert (r"\input" in printed, "Hidden" in printed) == (True, False)


@needs_tex
def test_even_raw_tex_reads_no_file_when_it_is_confined(tmp_path):
    (secret := tmp_path / "secret.tex").write_text("Hidden")
    source = rf"\documentclass{{article}}\begin{{document}}\input{{{secret}}}\end{{document}}"
    assert "Hidden" in pdf_text(typeset(source, "sheet.tex")[0])
    with pytest.raises(TexError):
        typeset(source, "sheet.tex", confined=True)


def test_a_colleague_who_is_removed_loses_the_class(teacher):
    colleague = Instructor(teacher.address).register(teacher.invitation(), 2)
    assert colleague.get(teacher.course).ok
    colleague.course = teacher.course
    way_back = colleague.invitation()
    teacher.do(f"{teacher.course}/instructors/2/remove")
    assert (colleague.get(teacher.course).status_code, colleague.get(way_back).status_code) == (404, 409)


def test_with_too_many_requests_waiting_only_answers_are_taken(teacher, service):
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    service.backlog = lambda: rates.MOST_WAITING + 1
    refused = student.get("/my")
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "3")
    assert student.answer(item, "a", "λ").ok


def test_with_too_many_requests_waiting_a_running_test_is_still_shown(teacher, service):
    (student,) = teacher.enrol(1)
    _test, item = teacher.set_running_test(student)
    service.backlog = lambda: rates.MOST_WAITING + 1
    assert student.get(f"/my/tests/items/{item}").ok


def test_a_request_never_holds_two_connections_to_the_database(teacher, service, db):
    db.close()
    # From here on, no session keeps its connection between requests.
    service.sessions.close()
    service.app.extensions.pop("symrel.framing")
    held = []
    event.listen(service.engine, "checkout", lambda *_details: held.append(service.engine.pool.checkedout()))
    assert teacher.get(teacher.course).ok and set(held) == {1}


def test_only_the_named_proxy_is_believed(address, tmp_path):
    def is_secure(where):
        person = Person(where)
        person.http.headers.update({"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"})
        return "Secure" in person.get("/sign-in").headers["Set-Cookie"]

    with started(tmp_path / "log", "--proxy", "127.0.0.1") as instance:
        assert (is_secure(instance.ready().address), is_secure(address)) == (True, False)


def test_a_page_escapes_what_it_puts_into_a_sentence(service):
    source = '{{ _("Times are in {zone}.", zone=text) }} {{ ngettext("{count} row", "{count} rows", 2) }}'
    with service.app.test_request_context("/?lang=pt"):
        shown = service.app.jinja_env.from_string(source).render(text="<b>{zone} %(zone)s")
    assert "&lt;b&gt;{zone} %(zone)s" in shown and shown.endswith(" 2 linhas")
