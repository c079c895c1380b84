"""A backup is a zip file with a JSON line for each row, so that either kind of database can restore it."""

import base64
import json
import zipfile
import zlib
from itertools import islice
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, LargeBinary, MetaData, Table, func, inspect, select, text
from sqlalchemy.exc import StatementError

from symrel.api.files import write_file
from symrel.messages import InputError, Place, _

from .database import NO_DATABASE, begin_writing, connect, existing, migrate, place_of

_MANIFEST = "symrel-backup.json"
_VERSION = "alembic_version"
_ROWS_AT_ONCE = 1000
_NOT_A_BACKUP = _("This is not a whole backup of symrel. Nothing was restored.")


def _tables(connection: Connection) -> list[Table]:
    """As they are in this database, which may be of an earlier schema; those that others refer to come first."""
    metadata = MetaData()
    metadata.reflect(connection)
    return [table for table in metadata.sorted_tables if table.name != _VERSION]


def _in_base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _row(line: bytes, table: Table) -> dict[str, Any]:
    row: dict[str, Any] = json.loads(line)
    for column in table.columns:
        if isinstance(column.type, LargeBinary):
            row[column.name] = base64.b64decode(row[column.name], validate=True)
    return row


def _write(connection: Connection, archive: zipfile.ZipFile) -> int:
    counts = {}
    for table in _tables(connection):
        counts[table.name] = 0
        with archive.open(f"tables/{table.name}.jsonl", "w", force_zip64=True) as stream:
            for row in connection.execute(select(table).order_by(*table.primary_key)).mappings():
                stream.write(json.dumps(dict(row), default=_in_base64).encode() + b"\n")
                counts[table.name] += 1
    schema = connection.scalar(text(f"SELECT version_num FROM {_VERSION}"))
    archive.writestr(_MANIFEST, json.dumps({"schema": schema, "rows": counts}))
    return sum(counts.values())


def back_up(url: URL, exercises: Path, target: Path) -> int:
    """Writes one moment's rows, even while the service runs, and returns how many."""
    if target.exists():
        raise InputError(_("The file exists, and is left as it is."), Place(str(target)))
    engine, partial = connect(existing(url)), target.with_name(target.name + ".partial")
    try:
        with engine.connect() as connection:
            snapshot = "BEGIN" if url.drivername == "sqlite" else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(snapshot)
            if not inspect(connection).has_table(_VERSION):
                raise InputError(NO_DATABASE, place_of(url))
            write_file(partial, b"").chmod(0o600)
            with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
                count = _write(connection, archive)
                for path in filter(Path.is_file, sorted(exercises.rglob("*"))):
                    archive.write(path, f"exercises/{path.relative_to(exercises).as_posix()}")
        partial.replace(target)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(_("The file cannot be written: {cause}.", cause=error.strerror), Place(str(target))) from None
    finally:
        engine.dispose()
    return count


def _read(connection: Connection, archive: zipfile.ZipFile) -> int:
    manifest = json.loads(archive.read(_MANIFEST))
    migrate(connection, manifest["schema"])
    for table in _tables(connection):
        with archive.open(f"tables/{table.name}.jsonl") as stream:
            while rows := [_row(line, table) for line in islice(stream, _ROWS_AT_ONCE)]:
                connection.execute(table.insert(), rows)
        if connection.scalar(select(func.count()).select_from(table)) != manifest["rows"][table.name]:
            raise ValueError(table.name)
        if connection.dialect.name == "postgresql":
            connection.execute(select(func.setval(func.pg_get_serial_sequence(table.name, "id"), func.max(table.c.id))))
    migrate(connection)
    return sum(manifest["rows"].values())


def _exercise_files(archive: zipfile.ZipFile, exercises: Path) -> dict[Path, bytes]:
    files = {}
    for name in (name for name in archive.namelist() if name.startswith("exercises/")):
        path = exercises / name.removeprefix("exercises/")
        if not path.resolve().is_relative_to(exercises.resolve()):
            raise ValueError(name)
        files[path] = archive.read(name)
        if path.exists() and path.read_bytes() != files[path]:
            raise InputError(_("The file exists, and is left as it is."), Place(str(path)))
    return files


def restore(source: Path, url: URL, exercises: Path) -> int:
    """Into a database without tables. Returns how many rows it then has."""
    engine = connect(url)
    try:
        with zipfile.ZipFile(source) as archive, engine.begin() as connection:
            begin_writing(connection)
            if inspect(connection).get_table_names():
                message = _(
                    "This database is in use, and is left as it is. Restore into a new folder or an empty database."
                )
                raise InputError(message, place_of(url))
            files, count = _exercise_files(archive, exercises), _read(connection, archive)
            for path, content in files.items():
                write_file(path, content)
            return count
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, TypeError, StatementError):
        raise InputError(_NOT_A_BACKUP, Place(str(source))) from None
    finally:
        engine.dispose()
