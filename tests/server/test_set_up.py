"""A fault of the installation names its cause, without a traceback."""

import os
import secrets
import sqlite3
import subprocess
import sys

import psycopg
import pytest
from helpers import run


def refusal(*arguments):
    result = run(*arguments)
    assert result.exit_code == 2
    return result.stderr


@pytest.fixture
def backup(tmp_path, database):
    from symrel_server.storage.database import location, open_database

    open_database(location(tmp_path, database)).dispose()
    assert run("backup", tmp_path / "all.zip", "--database", database, "--data", tmp_path).exit_code == 0
    return tmp_path / "all.zip"


def test_an_old_sqlite_is_refused_but_can_be_backed_up(tmp_path, database, backup, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    for command in (["invite", "--database", database], ["restore", backup, "--data", tmp_path / "new"]):
        assert "SQLite 3.31.1, and symrel needs 3.35" in refusal(*command)
    assert run("backup", tmp_path / "again.zip", "--database", database, "--data", tmp_path).exit_code == 0


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        (["CREATE DATABASE {0} OWNER {0} ENCODING 'LATIN1' TEMPLATE template0"], "encoded in LATIN1"),
        (["CREATE DATABASE {0} OWNER {0} ENCODING 'SQL_ASCII' TEMPLATE template0"], "encoded in SQL_ASCII"),
        (["CREATE DATABASE {0}", "REVOKE CREATE ON SCHEMA public FROM PUBLIC"], "may not create"),
        (["CREATE DATABASE {0}", "REVOKE ALL ON SCHEMA public FROM PUBLIC"], "may not create"),
    ],
)
def test_a_postgresql_database_that_will_not_do(tmp_path, postgresql, backup, statements, cause):
    name = f"test_{secrets.token_hex(6)}"
    with psycopg.connect(f"{postgresql}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE ROLE {name} LOGIN")
        connection.execute(statements[0].format(name))
    for statement in statements[1:]:
        with psycopg.connect(f"{postgresql}/{name}", autocommit=True) as connection:
            connection.execute(statement)
    url = f"{postgresql.replace('symrel@', f'{name}@')}/{name}"
    for command in (["invite"], ["restore", backup]):
        assert cause in refusal(*command, "--database", url, "--data", tmp_path)


@pytest.mark.parametrize(
    ("library", "error", "command"),
    [
        ("flint", "ImportError", ["check", "x", "--expected", "x"]),
        ("latex2sympy2_extended", "RuntimeError", ["check", "x", "--expected", "x"]),
        ("latex2sympy2_extended", "ImportError", ["serve", "--port", "0"]),
        ("flint", "ImportError", ["derive", "model.yaml"]),
    ],
)
def test_a_library_that_cannot_be_loaded(tmp_path, library, error, command):
    (tmp_path / f"{library}.py").write_text(f"raise {error}('libgmp.so.10 is missing')")
    done = subprocess.run(
        [sys.executable, "-m", "symrel", *command],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 2 and "Traceback" not in done.stderr, done.stderr
    assert f"cannot be loaded ({error}: libgmp.so.10 is missing)" in done.stderr
