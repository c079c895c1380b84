"""Registering a platform, from a one-time link and by hand."""

import socket

import pytest
from campus import TEACHER, TOOL, learner
from classroom import UNAVAILABILITY, found, words_of
from helpers import run


def link_of(teacher):
    return found(r'value="[^"]*(/lti/register[^"]+)"', teacher.do("/account/registration")["html"])[0]


def opened(person, link, campus, token="from-the-platform", configuration=None):
    return person.get(
        link, openid_configuration=configuration or f"{campus.address}/configuration", registration_token=token
    )


@pytest.mark.on_both
def test_a_link_registers_one_platform(campus, teacher, anyone, service):
    link = link_of(teacher)
    assert "has not been used yet" in anyone.read(link)
    reply = opened(anyone, link, campus)
    assert "symrel is registered" in reply.text
    assert f"frame-ancestors {campus.address};" in reply.headers["Content-Security-Policy"]
    (told,) = campus.registered
    assert told["redirect_uris"] == [told[TOOL]["target_link_uri"]] == [f"{service.address}/lti/launch"]
    assert anyone.http.get(told["logo_uri"]).ok
    (key,) = anyone.http.get(told["jwks_uri"]).json()["keys"]
    assert key.keys() == {"kty", "n", "e", "kid", "alg", "use"}
    assert campus.launch(TEACHER).landed.ok
    assert opened(anyone, link, campus).status_code == 409 and len(campus.registered) == 1
    assert campus.address in teacher.read("/account")


def test_without_a_link_nothing_is_fetched(campus, teacher, anyone):
    for link in ("/lti/register", "/lti/register?token=guess", f"/lti/register?token={teacher.token()}"):
        reply = opened(anyone, link, campus)
        assert reply.status_code == 409 and "frame-ancestors 'none'" in reply.headers["Content-Security-Policy"]
    assert campus.requests == []


def test_a_registration_that_fails_says_why_and_leaves_the_link_good(campus, teacher, anyone):
    link = link_of(teacher)
    for published, cause in (
        ({"issuer": "https://moodle.example.org"}, "claims to be https://moodle.example.org"),
        (
            {"jwks_uri": "http://moodle.example.org/keys"},
            "jwks_uri: “http://moodle.example.org/keys” is not an address",
        ),
        ({"authorization_endpoint": "https://a.example.org; script-src *"}, "is not an address"),
        (
            {"registration_endpoint": campus.address.replace("127.0.0.1", "localhost") + "/register"},
            "outside its registration",
        ),
        ({"token_endpoint": None}, "could not be read"),
    ):
        campus.published = published
        reply = opened(anyone, link, campus)
        assert reply.status_code == 400 and cause in words_of(reply.text), published
    campus.published = {}
    assert "status 401" in opened(anyone, link, campus, token="stale").text
    assert "is not an address" in opened(anyone, link, campus, configuration="ftp://127.0.0.1/configuration").text
    assert not campus.registered and opened(anyone, link, campus).ok


def test_a_public_service_takes_no_platform_on_its_own_computer_from_a_link(campus, teacher, serve, database, anyone):
    public = anyone.at(serve(database, url="https://symrel.example.org").address)
    assert "symrel lti add" in opened(public, link_of(teacher), campus).text
    assert campus.requests == []


def test_the_commands_add_list_and_remove(campus, tmp_path):
    data = ("--data", tmp_path / "new")
    assert "There is no database" in run("lti", "list", *data).output
    campus.added_to(*data)
    campus.deployment = " 8 "
    campus.added_to(*data)
    assert run("lti", "list", *data).output == f"{campus.address}\tclient-1\t7 8\n"
    assert run("lti", "link", "--url", "https://symrel.example.org", *data).output.startswith(
        "https://symrel.example.org/lti/register?token="
    )
    assert (
        "No platform is registered"
        in run("lti", "remove", "--issuer", campus.address, "--client-id", "x", *data).output
    )
    assert run("lti", "remove", "--issuer", campus.address, "--client-id", "client-1", *data).exit_code == 0
    assert run("lti", "list", *data).output == "" and campus.requests == []


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--issuer", "moodle.example.org"),
        ("--keys-url", "http://moodle.example.org/certs.php"),
        ("--token-url", "https://user@moodle.example.org/"),
        ("--auth-url", "https://moodle.example.org\\@other.example.org/"),
        ("--origin", "https://*.example.org"),
        ("--client-id", " "),
    ],
)
def test_a_bad_option_is_named(campus, tmp_path, option, value):
    result = run("lti", "add", *campus.options(), option, value, "--data", tmp_path / "new")
    assert result.exit_code == 2 and result.output.startswith(f"{option}: ")
    assert not (tmp_path / "new").exists()


def test_with_no_platform_the_service_makes_no_request(teacher, service, verdict, anyone, campus, monkeypatch):
    reached, connect = set(), socket.socket.connect
    monkeypatch.setattr(socket.socket, "connect", lambda own, address: reached.add(address) or connect(own, address))
    (student,), (_path, (item,)) = teacher.enrol(1), teacher.assign("pumps")
    verdict(student, item, "a", UNAVAILABILITY)
    assert anyone.get("/lti/login", iss=campus.address, login_hint=learner(1).id).status_code == 400
    assert not service.outbox.step()
    assert {address[1] for address in reached if isinstance(address, tuple)} == {
        int(service.address.rpartition(":")[2])
    }
