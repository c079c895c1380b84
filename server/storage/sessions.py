"""The sessions of a service's requests. Opening and closing one takes as long as all the queries of an answer."""

from collections import deque
from contextlib import suppress

from sqlalchemy import Engine
from sqlalchemy.orm import Session

from .database import new_session

_MOST_KEPT = 8


class Sessions:
    """Lends sessions that hold no row. On SQLite one may still have its connection, which holds no lock or snapshot."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._idle = engine, deque[Session]()
        self._keeps = engine.dialect.name == "sqlite"

    def take(self) -> Session:
        try:
            return self._idle.pop()
        except IndexError:
            return new_session(self._engine)

    def give_back(self, db: Session) -> None:
        if self._keeps and len(self._idle) < _MOST_KEPT and _is_at_rest(db):
            db.expunge_all()
            db.info.clear()
            self._idle.append(db)
        else:
            db.close()

    def close(self) -> None:
        self._keeps = False
        with suppress(IndexError):
            while True:
                self._idle.pop().close()


def _is_at_rest(db: Session) -> bool:
    """Whether it has a sound connection, with nothing left to commit or undo."""
    if not db.in_transaction() or not db.is_active or (connection := db.connection()).invalidated:
        return False
    return not connection.connection.dbapi_connection.in_transaction  # type: ignore[union-attr]
