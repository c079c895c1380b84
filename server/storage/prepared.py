"""Statements that nearly every request runs, compiled once and sent straight to the driver.

SQLAlchemy takes several times as long to run a small statement as the database does. These stand in for `execute` and
`scalars` where that counts. They run in the session's transaction, raise the same errors and give the same rows.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from sqlalchemy import ColumnElement, Connection, Dialect, FromClause, bindparam, insert, inspect, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Mapper, Session
from sqlalchemy.orm.attributes import instance_state, manager_of_class

from .tables import Row

Table = TypeVar("Table", bound=Row)
# By name or by place, the values that their type must convert.
_Conversions = list[tuple[Any, Callable[[Any], Any]]]


def run_directly(connection: Connection, sql: str, parameters: Any = ()) -> list[Any]:
    """The rows of a statement in the driver's own spelling."""
    dialect, driver = connection.dialect, connection.connection.dbapi_connection
    try:
        return driver.execute(sql, parameters).fetchall()  # type: ignore[union-attr]
    except dialect.loaded_dbapi.Error as error:
        if dialect.is_disconnect(error, driver, None):
            connection.invalidate(error)
        raise DBAPIError.instance(sql, None, error, dialect.loaded_dbapi.Error, dialect=dialect) from error


class _Compiled(NamedTuple):
    sql: str
    # The statement's own values, and the order of all where the driver takes them by place.
    constants: dict[str, Any]
    order: Sequence[str] | None
    to_store: _Conversions
    to_read: _Conversions


class Prepared:
    """A statement whose text does not depend on its parameters. One that changes rows must say what it returns."""

    def __init__(self, statement: Any) -> None:
        self._statement = statement
        self._compiled: dict[str, _Compiled] = {}

    def _compile(self, dialect: Dialect) -> _Compiled:
        compiled = self._statement.compile(dialect=dialect)
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        storing = {name: bind.type.dialect_impl(dialect).bind_processor(dialect) for name, bind in binds.items()}
        # psycopg gives every value as Python has it, and SQLite has no JSON or truth values.
        columns = self._statement.exported_columns if dialect.name == "sqlite" else ()
        reading = [column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns]
        return _Compiled(
            str(compiled),
            {name: bind.value for name, bind in binds.items() if not bind.required},
            compiled.positiontup,
            [(name, convert) for name, convert in storing.items() if convert],
            [(place, convert) for place, convert in enumerate(reading) if convert],
        )

    def rows(self, db: Session, **values: Any) -> list[Any]:
        """Each is a sequence. As with `Connection.execute`, what the session has not flushed is not seen."""
        connection = db.connection()
        if (compiled := self._compiled.get(name := connection.dialect.name)) is None:
            compiled = self._compiled[name] = self._compile(connection.dialect)
        sql, constants, order, to_store, to_read = compiled
        values = constants | values
        for name, convert in to_store:
            if values[name] is not None:
                values[name] = convert(values[name])
        rows = run_directly(connection, sql, values if order is None else [values[name] for name in order])
        if to_read:
            rows = list(map(list, rows))
            for place, convert in to_read:
                for row in rows:
                    row[place] = convert(row[place])
        return rows

    def value(self, db: Session, **values: Any) -> Any:
        """The first of the first row, or None."""
        rows = self.rows(db, **values)
        return rows[0][0] if rows else None


class _Loaded:
    """A table in a query, with those of its owners that are `lazy="joined"`."""

    def __init__(self, mapper: Mapper[Any], table: FromClause) -> None:
        self._mapper, self._table, self._names = mapper, table, table.c.keys()
        self._owners = [
            (each, _Loaded(each.mapper, each.mapper.local_table.alias()))
            for each in mapper.relationships
            if each.lazy == "joined"
        ]

    def columns(self) -> Iterator[ColumnElement[Any]]:
        yield from self._table.c
        for _relationship, owner in self._owners:
            yield from owner.columns()

    def joined_to(self, tables: FromClause) -> FromClause:
        for relationship, owner in self._owners:
            (column,) = relationship.local_columns
            tables = owner.joined_to(tables.outerjoin(owner._table, self._table.c[column.name] == owner._table.c.id))
        return tables

    def row(self, db: Session, values: Iterator[Any]) -> Any:
        """Takes its own values, and puts the row in the session as a query would. One that is there stays as it is."""
        own = dict(zip(self._names, islice(values, len(self._names)), strict=True))
        for relationship, owner in self._owners:
            own[relationship.key] = owner.row(db, values)
        if own["id"] is None:
            return None
        key = self._mapper.identity_key_from_primary_key((own["id"],))
        if (row := db.identity_map.get(key)) is None:
            row = self._mapper.class_manager.new_instance()
            vars(row).update(own)
            state = instance_state(row)
            state.key, state.session_id = key, db.hash_key
            db.identity_map.add(state)
        return row


class Lookup(Generic[Table]):
    """The rows of a table that meet some conditions, in the order of their ids, as `select` would load them."""

    def __init__(self, table: type[Table], *conditions: ColumnElement[bool]) -> None:
        self._loaded = _Loaded(inspect(table), table.__table__)
        query = select(*self._loaded.columns()).select_from(self._loaded.joined_to(table.__table__))
        self._query = Prepared(query.where(*conditions))

    def all(self, db: Session, **values: Any) -> list[Table]:
        db.flush()
        # With ORDER BY, SQLite would rather read a whole class's rows by an index that has that order.
        return [self._loaded.row(db, iter(row)) for row in sorted(self._query.rows(db, **values), key=itemgetter(0))]

    def first(self, db: Session, **values: Any) -> Table | None:
        return next(iter(self.all(db, **values)), None)


@cache
def _adding(table: Any) -> tuple[Prepared, list[tuple[str, Any]]]:
    columns = [column for column in table.c if column is not table.c.id]
    statement = insert(table).values({column: bindparam(column.key) for column in columns}).returning(table.c.id)
    return Prepared(statement), [(column.key, column.default) for column in columns]


def unsaved(table: type[Table], **values: Any) -> Table:
    """A row for `add_quickly`. It does not track its changes, which is most of the work of making one."""
    row: Any = manager_of_class(table).new_instance()
    vars(row).update(values)
    return row


def add_quickly(db: Session, row: Row) -> None:
    """For what every answer writes. The row gets its id and defaults, and stays out of the session."""
    statement, defaults = _adding(row.__table__)
    own = vars(row)
    for name, default in defaults:
        if name not in own:
            own[name] = default and (default.arg(None) if default.is_callable else default.arg)
    own["id"] = statement.value(db, **{name: own[name] for name, _default in defaults})
