import sqlite3
import sys
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

import pytest
import requests
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from campus import learner
from classroom import FREQUENCY, PASSWORD, PUMPS, UNAVAILABILITY, Instructor, Student, picture, started
from helpers import run
from sqlalchemy import select, text
from symrel_server.storage.database import connect, location, open_database
from symrel_server.storage.tables import Attempt, Row

from symrel.messages import InputError


def contents(database):
    engine = connect(location(Path(), database))
    with engine.connect() as connection:
        found = {
            table.name: connection.execute(select(table).order_by(table.c.id)).all()
            for table in Row.metadata.sorted_tables
        }
    engine.dispose()
    return found


@pytest.fixture
def term(teacher, verdict, anyone):
    """A class that has a row in every table but those of timed tests and platforms."""
    students, (path, (item,)) = teacher.enrol(2), teacher.assign("pumps", due_at="2030-07-05T12:00", hint_penalty=10)
    for student in students:
        student.do(f"/my/items/{item}/hints", part="a")
        verdict(student, item, "a", f"U1 = λ/(λ+μ)\nU1^2 = {UNAVAILABILITY}")
        student.do(
            verdict(student, item, "b", f"λ+{4710 + student.id}")["url"] + "/contest", reason=f"Reason {student.id}"
        )
        teacher.do(f"/items/{item}/students/{student.id}/override", part="c", points=1, reason=f"Override {student.id}")
        teacher.do(f"{path}/students/{student.id}/extension", due_at="2030-07-06T12:00")
    assert teacher.add_picture(picture()).ok
    anyone.post("/sign-in", email="nobody@example.org", password="guess")
    return students


@pytest.mark.on_both
def test_the_migrations_give_the_tables_that_the_code_expects(service):
    with service.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Row.metadata) == []


@pytest.mark.on_both
def test_a_database_of_a_later_release_is_left_alone(service, database):
    with service.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="later symrel"):
        open_database(location(Path(), database))


def test_without_the_driver_of_postgresql_sqlite_works_and_the_extra_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    open_database(location(tmp_path, None)).dispose()
    result = run("invite", "--database", "postgresql://symrel@127.0.0.1/symrel")
    assert result.exit_code == 2 and "pip install .[postgresql]" in result.output


def test_a_database_of_the_first_schema_opens_whole(serve, tmp_path, clock):
    with closing(sqlite3.connect(path := tmp_path / "first.sqlite3")) as connection:
        connection.executescript(Path(__file__).with_name("first_schema.sql").read_text(encoding="utf-8"))
    teacher = Instructor(serve(f"sqlite:///{path}").address)
    teacher.do("/sign-in", email="instructor1@example.org", password=PASSWORD)
    teacher.course = "/classes/1"
    assert teacher.grades() == [2.8, 2.8]
    assert all(
        shown in teacher.read("/assignments/1/students/1")
        for shown in ("λ+4711", "Reason 1", "Override 1", "6 Jul 2030")
    )


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_backup_of_the_first_schema_restores_whole(new_database, serve, tmp_path, clock, kind):
    with closing(sqlite3.connect(path := tmp_path / "first.sqlite3")) as connection:
        connection.executescript(Path(__file__).with_name("first_schema.sql").read_text(encoding="utf-8"))
    file, target = tmp_path / "first.zip", new_database(kind)
    assert run("backup", file, "--database", f"sqlite:///{path}", "--data", tmp_path).exit_code == 0
    assert run("restore", file, "--database", target, "--data", tmp_path / "new").exit_code == 0
    assert [mark.lines for mark in contents(target)["marks"]] == [None] * 4
    teacher = Instructor(serve(target).address)
    teacher.do("/sign-in", email="instructor1@example.org", password=PASSWORD)
    teacher.course = "/classes/1"
    assert teacher.grades() == [2.8, 2.8]
    assert "λ+4711" in teacher.read("/items/1/answers", part="b")


@pytest.mark.on_both
@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_backup_of_a_running_service_restores_into_either_database(
    term, teacher, platform, service, database, new_database, serve, tmp_path, kind
):
    platform.users.append(learner(1))
    platform.connect(teacher, consent="on")
    while service.outbox.step():
        pass
    teacher.set_running_test(term[1])
    (tmp_path / "exercises").mkdir()
    (tmp_path / "exercises/own.yaml").write_text(PUMPS, encoding="utf-8")
    file, target = tmp_path / "term.zip", new_database(kind)
    assert run("backup", file, "--database", database, "--data", tmp_path).exit_code == 0
    assert run("restore", file, "--database", target, "--data", tmp_path / "new").exit_code == 0
    assert [table for table, rows in contents(target).items() if not rows] == []
    assert contents(target) == contents(database)
    assert (tmp_path / "new/exercises/own.yaml").read_text(encoding="utf-8") == PUMPS
    restored = serve(target)
    assert Student(restored.address).join(term[0].link).answer(1, "b", FREQUENCY).json()["id"] == 5
    while restored.marker.step():
        pass
    assert teacher.at(restored.address).grades() == [4.8, 2.8]
    assert "is in use" in run("restore", file, "--database", target, "--data", tmp_path / "new").stderr


@pytest.mark.on_both
def test_a_damaged_backup_restores_nothing(term, database, new_database, tmp_path):
    file, damaged, target = tmp_path / "term.zip", tmp_path / "damaged.zip", new_database(database.partition(":")[0])
    run("backup", file, "--database", database, "--data", tmp_path)
    assert "exists" in run("backup", file, "--database", database).stderr
    with zipfile.ZipFile(file) as whole, zipfile.ZipFile(damaged, "w") as archive:
        for name in whole.namelist():
            archive.writestr(
                name, whole.read(name).partition(b"\n")[2] if name == "tables/marks.jsonl" else whole.read(name)
            )
    (cut := tmp_path / "cut.zip").write_bytes(file.read_bytes()[:2000])
    for path in (damaged, cut):
        result = run("restore", path, "--database", target, "--data", tmp_path)
        assert (result.exit_code, "not a whole backup" in result.stderr) == (2, True)
    assert run("restore", file, "--database", target, "--data", tmp_path).exit_code == 0


def test_a_mistyped_place_is_named_without_its_password(tmp_path, postgresql):
    assert "no database" in run("backup", tmp_path / "term.zip", "--data", tmp_path / "typo").stderr
    assert not (tmp_path / "typo").exists()
    assert "--database" in run("serve", "--database", "mysql://here/there").stderr
    result = run("serve", "--database", postgresql.replace("symrel@", "symrel:hush@") + "/missing")
    assert (result.exit_code, "does not exist" in result.stderr, "hush" in result.stderr) == (2, True, False)


@pytest.mark.on_both
def test_deleting_a_student_deletes_their_data_and_nobody_elses(term, teacher, database, tmp_path):
    traces, before = ("Student 1", "student1@", "λ+4711", "Reason 1", "Override 1"), contents(database)
    assert all(trace in str(before) for trace in traces)
    teacher.do(f"/students/{term[0].id}/delete")
    after = contents(database)
    for table in ("students", "attempts", "marks", "hints", "overrides", "extensions", "contests"):
        assert len(after[table]) == len(before[table]) / 2, table
    on_disk = b"".join(path.read_bytes() for path in tmp_path.glob("*.sqlite3*"))
    assert not any(trace in str(after) or trace.encode() in on_disk for trace in traces)
    assert (term[0].get("/my").status_code, teacher.grades()) == (401, [2.8])
    teacher.do(f"{teacher.course}/delete", name="Reliability")
    assert {table for table, rows in contents(database).items() if rows} == {"instructors", "tokens", "sign_in_tries"}


def settled(database):
    """The attempts, once none is pending."""
    deadline = time.monotonic() + 90
    while any(row.verdict == "pending" for row in contents(database)["attempts"]) and time.monotonic() < deadline:
        time.sleep(0.2)
    return contents(database)[Attempt.__tablename__]


def right_answer(nonce):
    """The same text twice would be one attempt."""
    turn = 1 + int(nonce.partition("-")[2])
    return f"{turn}{UNAVAILABILITY}/{turn}"


def answer_until_killed(students, item, instance, acknowledged_first=40):
    """Every nonce that was sent, by student; and those that were acknowledged."""
    sent, acknowledged, enough = {}, set(), threading.Event()

    def keep_answering(student):
        with suppress(requests.RequestException):
            for turn in count():
                sent[nonce := f"{student.id}-{turn}"] = student
                if student.answer(item, "a", right_answer(nonce), nonce).ok:
                    acknowledged.add(nonce)
                if len(acknowledged) >= acknowledged_first:
                    enough.set()

    with ThreadPoolExecutor(len(students)) as threads:
        futures = [threads.submit(keep_answering, student) for student in students]
        enough.wait(60)
        instance.kill()
    assert enough.is_set() and not any(future.exception() for future in futures)
    return sent, acknowledged


def check_nothing_is_lost(database, address, item, sent, acknowledged):
    assert acknowledged <= {row.nonce for row in contents(database)["attempts"]}
    assert sent.keys() - acknowledged
    for nonce in [*sent.keys() - acknowledged, *sorted(acknowledged)[:10]]:
        assert sent[nonce].at(address).answer(item, "a", right_answer(nonce), nonce).ok
    assert sorted((row.nonce, row.verdict) for row in settled(database)) == [
        (nonce, "correct") for nonce in sorted(sent)
    ]
    assert len(contents(database)["marks"]) == len(sent)


def a_class_on(instance, **rules):
    teacher = instance.first_instructor().new_class()
    teacher.write(PUMPS)
    return teacher, teacher.enrol(12), teacher.assign("pumps", **rules)[1][0]


def test_kill_9_under_load_loses_no_attempt(tmp_path):
    """Without options, as `make serve` starts it."""
    with started(tmp_path / "first.log") as first:
        _teacher, students, item = a_class_on(first.ready())
        outcome = answer_until_killed(students, item, first)
    with started(tmp_path / "second.log") as second:
        check_nothing_is_lost(
            f"sqlite:///{tmp_path}/symrel-data/symrel.sqlite3", second.ready().address, item, *outcome
        )
        assert "invitation" not in second.log.read_text()


def test_two_instances_on_postgresql_share_sessions_limits_and_what_one_leaves_behind(new_database, tmp_path):
    database = new_database("postgresql")
    with (
        started(tmp_path / "a.log", "--database", database) as first,
        started(tmp_path / "b.log", "--database", database) as second,
    ):
        teacher, students, item = a_class_on(first.ready())
        teacher = teacher.at(second.ready().address)
        path, (limited,) = teacher.assign("pumps", title="Week 2", attempt_limit=3)
        copies = [students[0].at(instance.address) for instance in (first, second) * 8]
        with ThreadPoolExecutor(len(copies)) as threads:
            assert sum(threads.map(lambda copy: copy.answer(limited, "a", f"{id(copy)}λ").ok, copies)) == 3
        teacher.do(f"{path}/delete", title="Week 2")
        check_nothing_is_lost(database, second.address, item, *answer_until_killed(students, item, first))
        assert set(teacher.grades()) == {2}
    assert not (tmp_path / "symrel-data").exists()
