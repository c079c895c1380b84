import glob
import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace
from zoneinfo import ZoneInfo

import psycopg
import pytest
from campus import Campus
from classroom import PUMPS, Instructor, Person, started
from screens import Screen
from symrel_server.app import create_app
from symrel_server.course.accounts import first_invitation
from symrel_server.lti import calls, launches
from symrel_server.service import Service
from symrel_server.storage import tables
from symrel_server.storage.database import location, new_session, open_database
from symrel_server.workers import Workers
from werkzeug.serving import make_server

from symrel.problems.source import ExerciseSource

OWN = "title: <script>alert(1)</script>\nstatement: <img src=x> {R}\nparameters: {R: 0.9}\nmodel: {kind: blocks, system: A, each: {reliability: R}}\nparts: [{ask: reliability}]"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    (data / "exercises").mkdir()
    (data / "exercises" / "own.yaml").write_text(OWN)
    with started(data / "log", "--data", data) as instance:
        yield instance.ready().address


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def postgresql():
    """A cluster of the tests' own, on loopback."""
    initdb = next(iter(sorted(glob.glob("/usr/lib/postgresql/*/bin/initdb"), reverse=True)), shutil.which("initdb"))
    if initdb is None:
        pytest.skip("PostgreSQL is not installed")
    # It refuses to run as root.
    user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder, socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(initdb).with_name(program), "-D", f"{folder}/data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--username=symrel", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
        run("pg_ctl", "start", "--wait", "-l", f"{folder}/log", "-o", f"-h 127.0.0.1 -p {port} -k {folder}")
        try:
            yield f"postgresql://symrel@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")


@pytest.fixture
def new_database(request, tmp_path):
    def make(kind):
        name = f"test_{secrets.token_hex(6)}"
        if kind == "sqlite":
            return f"sqlite:///{tmp_path / name}.sqlite3"
        server = request.getfixturevalue("postgresql")
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    return make


@pytest.fixture
def database(request, new_database):
    """SQLite, unless a test is marked `on_both`."""
    return new_database(getattr(request, "param", "sqlite"))


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("on_both"):
        metafunc.parametrize("database", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture(scope="session")
def workers():
    shared = Workers(cores=1)
    yield shared
    shared.close()


@pytest.fixture
def serve(workers, tmp_path):
    """Starts a service in this process, where a test can set its clock. Nothing marks in the background unless asked to."""
    running = []

    def start(database, **options):
        service = Service(
            open_database(location(tmp_path, database)),
            workers,
            ExerciseSource(folder=tmp_path / "exercises"),
            **options,
        )
        service.app = create_app(service)
        server = make_server("127.0.0.1", 0, service.app, threaded=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        service.address = f"http://127.0.0.1:{server.port}"
        running.append((server, service))
        return service

    yield start
    for server, service in running:
        server.shutdown()
        service.outbox.stop()
        service.marker.stop()
        service.engine.dispose()


@pytest.fixture
def service(serve, database):
    return serve(database)


@pytest.fixture
def db(service):
    with new_session(service.engine) as session:
        yield session


@pytest.fixture
def clock(monkeypatch):
    """Sets the service's time, as the clocks in Lisbon show it; it then runs on."""

    def set_to(text):
        ahead = datetime.fromisoformat(text).replace(tzinfo=ZoneInfo("Europe/Lisbon")).timestamp() - time.time()
        monkeypatch.setattr(tables, "time", SimpleNamespace(time=lambda: time.time() + ahead))

    set_to("2030-07-01 12:00")
    return set_to


@pytest.fixture
def teacher(service, db, clock):
    instructor = Instructor(service.address).register(f"/invitation/{first_invitation(db)}").new_class()
    instructor.pumps = instructor.write(PUMPS)
    return instructor


@pytest.fixture
def campus(service, monkeypatch):
    """A learning platform that is not registered yet."""
    monkeypatch.setattr(launches, "_KEYS", {})
    monkeypatch.setattr(calls.Connector, "_tokens", {})
    with Campus(service.address) as running:
        yield running


@pytest.fixture
def platform(campus, database):
    """A learning platform that has been registered by hand."""
    return campus.added_to("--database", database)


@pytest.fixture
def anyone(service):
    return Person(service.address)


@pytest.fixture
def verdict(service):
    """Answers, and has the background finish what a busy machine left pending."""

    def answer(student, item, part, text):
        response = student.answer(item, part, text)
        assert response.ok, response.text
        while service.marker.step():
            pass
        return student.get(response.json()["url"]).json()

    return answer


@pytest.fixture
def screen(browser, service):
    service.marker.start()
    opened = []

    def new(width=1200, lang="en"):
        opened.append(Screen(browser, service.address, width, lang))
        return opened[-1]

    yield new
    for each in opened:
        each.context.close()
        assert not each.faults
