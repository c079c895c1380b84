"""Opens SQLite or PostgreSQL, brings it to the present schema, and runs transactions that write."""

import json
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, cast
from weakref import WeakSet

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session

from symrel.messages import InputError, Place, SetUpError, _

from .prepared import run_directly

FILE_NAME = "symrel.sqlite3"
NO_DATABASE = _("There is no database of symrel here.")
_LOCK_SECONDS = 20
# The first with RETURNING.
_OLDEST_SQLITE = (3, 35)
# PostgreSQL's codes for a privilege that is lacking, and for having no schema to create in.
_NOT_PERMITTED = ("42501", "3F000")
_MIGRATION_LOCK = 0x73796D72
# On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore `fullfsync`.
_PRAGMAS = ("fullfsync=ON", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON")
# SQLite makes a second writer sleep and try again; a lock lets it in at once.
_sqlite_writer: Any = threading.RLock()
_ERASING_SECONDS = 0.1
# The SQLite databases whose logs have been emptied since the last deletion.
_LOGS_ERASED: WeakSet[Engine] = WeakSet()


def location(data: Path, database: str | None) -> URL:
    if database is None:
        return URL.create("sqlite", database=str(data / FILE_NAME))
    try:
        url = make_url(database)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
            return url
    except (ArgumentError, ValueError):
        pass
    message = _("Write postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE.")
    raise InputError(message, Place("--database"))


def place_of(url: URL) -> Place:
    """Without the password."""
    return Place(str(url.database) if url.drivername == "sqlite" else str(url.set(drivername="postgresql", query={})))


def existing(url: URL) -> URL:
    """For a command that must not make a new database out of a mistyped folder."""
    if url.drivername == "sqlite" and not Path(str(url.database)).is_file():
        raise InputError(NO_DATABASE, place_of(url))
    return url


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    # Transactions are begun by `begin_writing`, and not by the driver.
    connection.isolation_level = None
    for pragma in _PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


def _to_json(value: Any) -> str:
    """A JSON column's text. Those of most attempts are empty, and need no encoder."""
    return "{}" if value == {} else json.dumps(value)


def _from_json(text: str) -> Any:
    return {} if text == "{}" else json.loads(text)


def share_writer(lock: Any) -> None:
    """Has this process take its turns to write to SQLite by a reentrant lock that others have too."""
    global _sqlite_writer
    _sqlite_writer = lock


def connect(url: URL, processes: int = 1) -> Engine:
    """The database as it is, for one of an instance's `processes`."""
    try:
        if url.drivername == "sqlite":
            path = Path(str(url.database))
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.exists():
                path.touch(0o600)
            engine = create_engine(
                url,
                connect_args={"timeout": _LOCK_SECONDS},
                pool_size=48,
                pool_use_lifo=True,
                json_serializer=_to_json,
                json_deserializer=_from_json,
                max_overflow=-1,
                hide_parameters=True,
            )
            event.listen(engine, "connect", _prepare_sqlite)
        else:
            engine = create_engine(
                url,
                connect_args={"connect_timeout": 10, "client_encoding": "utf8"},
                # One beyond the pool would be closed after each use, and PostgreSQL starts a process for each new one.
                pool_size=20 if processes == 1 else 10,
                max_overflow=0,
                pool_use_lifo=True,
                pool_timeout=10,
                pool_pre_ping=True,
                hide_parameters=True,
            )
        with engine.connect():
            return engine
    except ImportError:
        message = _(
            "The driver for PostgreSQL is not installed. Install symrel with its extra, as in “pip install .[postgresql]”, and PostgreSQL's client library libpq."
        )
        raise SetUpError(message, place_of(url)) from None
    except (OSError, DBAPIError) as error:
        cause = " ".join(str(error.orig if isinstance(error, DBAPIError) else error.strerror).split())
        raise InputError(_("The database cannot be opened: {cause}", cause=cause), place_of(url)) from None


def begin_writing(connection: Connection) -> None:
    """On SQLite this shuts out every other writer. On PostgreSQL a writer locks the rows that it depends on."""
    if connection.dialect.name == "sqlite":
        run_directly(connection, "BEGIN IMMEDIATE")


def _require_fitness(connection: Connection) -> None:
    """A backup needs neither of these, so that the data can always be moved."""
    place = place_of(connection.engine.url)
    if connection.dialect.name == "sqlite":
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            message = _(
                "This Python has SQLite {version}, and symrel needs {oldest} or later. Use a newer Python, or PostgreSQL.",
                version=".".join(map(str, sqlite3.sqlite_version_info)),
                oldest=".".join(map(str, _OLDEST_SQLITE)),
            )
            raise SetUpError(message, place)
    elif (encoding := connection.scalar(text("SHOW server_encoding"))) != "UTF8":
        message = _(
            "The database is encoded in {encoding}, and symrel needs UTF8. Make one with “createdb --encoding=UTF8 "
            "--template=template0”; “symrel backup” and “symrel restore” move the data.",
            encoding=encoding,
        )
        raise SetUpError(message, place)


def _unprepared(error: DBAPIError, url: URL) -> SetUpError:
    cause = str(error.orig).strip().partition("\n")[0]
    if getattr(error.orig, "sqlstate", None) in _NOT_PERMITTED:
        message = _(
            "This role may not create or change symrel's tables ({cause}). Make it the owner of the database, "
            "or grant it CREATE on the schema.",
            cause=cause,
        )
        return SetUpError(message, place_of(url))
    return SetUpError(_("The database cannot be opened: {cause}", cause=cause), place_of(url))


def migrate(connection: Connection, revision: str = "head") -> None:
    """Within a transaction that writes."""
    _require_fitness(connection)
    if connection.dialect.name == "postgresql":
        # Two instances may start at once.
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    try:
        command.upgrade(config, revision)
    except CommandError:
        message = _("This was written by a later symrel. Upgrade symrel to open it.")
        raise InputError(message, place_of(connection.engine.url)) from None
    except DBAPIError as error:
        raise _unprepared(error, connection.engine.url) from None


def open_database(url: URL, processes: int = 1) -> Engine:
    engine = connect(url, processes)
    try:
        with engine.begin() as connection:
            begin_writing(connection)
            migrate(connection)
    except BaseException as error:
        engine.dispose()
        if isinstance(error, DBAPIError):
            raise _unprepared(error, url) from None
        raise
    return engine


class _Session(Session):
    """A session that remembers its connection, which is closed with each transaction. Prepared statements ask for it."""

    _connection: Connection | None = None

    def connection(self, *arguments: Any, **options: Any) -> Connection:
        if self._connection is None or self._connection.closed or arguments or options:
            self._connection = super().connection(*arguments, **options)
        return self._connection


def new_session(engine: Engine) -> Session:
    return _Session(engine, expire_on_commit=False)


def _set_durability(connection: Connection, durable: bool) -> None:
    if connection.dialect.name != "sqlite":
        if not durable:
            connection.exec_driver_sql("SET LOCAL synchronous_commit = off")
    elif connection.info.get("durable", True) != durable:
        run_directly(connection, f"PRAGMA synchronous={'FULL' if durable else 'NORMAL'}")
        connection.info["durable"] = durable


@contextmanager
def writing(db: Session, durable: bool = True, directly: bool = False) -> Iterator[None]:
    """On leaving, all is on disk or nothing is. Never wait for a worker in here.

    What is not `durable` does not wait for the disk, and a power cut may undo it: for what can be worked out again.

    A block that writes only `directly` changes no row of the session. On SQLite, where a connection holds no lock
    between statements and there are enough of them, the session then keeps its connection for what comes next.
    """
    connection = db.connection()
    _set_durability(connection, durable)
    is_sqlite = connection.dialect.name == "sqlite"
    with _sqlite_writer if is_sqlite else nullcontext():
        try:
            begin_writing(connection)
            yield
            if directly and is_sqlite:
                run_directly(connection, "COMMIT")
            else:
                db.commit()
        except BaseException:
            db.rollback()
            raise


def before_waiting(db: Session) -> None:
    """For a session that has only read. PostgreSQL has too few connections for each request that waits to keep one."""
    if db.get_bind().dialect.name != "sqlite":
        db.commit()


def erase_deleted(db: Session) -> None:
    """SQLite's log keeps old pages until it is emptied. If a backup is reading it, `finish_erasing` does that later."""
    engine = cast(Engine, db.get_bind())
    _LOGS_ERASED.discard(engine)
    finish_erasing(engine)


def finish_erasing(engine: Engine) -> None:
    """Empties the log if it may hold deleted rows, as after a start. Every writer waits for this, so it gives up soon."""
    if engine.dialect.name != "sqlite" or engine in _LOGS_ERASED:
        return
    with engine.connect() as connection:
        connection.exec_driver_sql(f"PRAGMA busy_timeout={int(1000 * _ERASING_SECONDS)}")
        try:
            # Noted first, so that a deletion in the meantime is not forgotten.
            _LOGS_ERASED.add(engine)
            if connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]:
                _LOGS_ERASED.discard(engine)
        finally:
            connection.exec_driver_sql(f"PRAGMA busy_timeout={1000 * _LOCK_SECONDS}")
