"""The parts of one instance. All that lasts is in the database."""

from collections.abc import Callable
from dataclasses import dataclass, field

from sqlalchemy import Engine

from symrel.problems.source import ExerciseSource

from .counters import Counters
from .course.marker import Marker
from .lti.outbox import Outbox
from .storage.sessions import Sessions
from .workers import Workers


@dataclass
class Service:
    """What the requests of one instance share.

    `url` is the public address, where that is not the one that requests name.
    """

    engine: Engine
    workers: Workers
    source: ExerciseSource
    url: str | None = None
    # How many requests wait for a thread.
    backlog: Callable[[], int] = lambda: 0
    counters: Counters = field(default_factory=Counters)

    def __post_init__(self) -> None:
        self.sessions = Sessions(self.engine)
        self.marker = Marker(self.engine, self.workers)
        self.outbox = Outbox(self.engine)

    def start(self) -> None:
        """Starts the workers, and the threads that work in the background."""
        self.workers.start()
        self.marker.start()
        self.outbox.start()

    def stop(self) -> None:
        """Stops what `start` began, even if that failed half way or never ran, and closes the database."""
        self.outbox.stop()
        self.marker.stop()
        self.workers.close()
        self.sessions.close()
        self.engine.dispose()
