"""The parts of one instance. All that lasts is in the database."""

from collections.abc import Callable
from dataclasses import dataclass, field

from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter
from sqlalchemy import Engine

from symrel.problems.shelf import Shelf

from .course.marker import Marker
from .workers import Workers


@dataclass
class Service:
    """`url` is the public address, where that is not the one that requests name."""

    engine: Engine
    workers: Workers
    shelf: Shelf
    url: str | None = None
    # How many requests wait for a thread.
    backlog: Callable[[], int] = lambda: 0
    limiter: FixedWindowRateLimiter = field(default_factory=lambda: FixedWindowRateLimiter(MemoryStorage()))

    def __post_init__(self) -> None:
        self.marker = Marker(self.engine, self.workers)
