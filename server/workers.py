"""Sends jobs to the workers, and remembers what they have set in HTML."""

import os
from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from symrel.api.lanes import Lane
from symrel.api.pool import SECONDS, Job, Reply
from symrel.messages import InputError
from symrel.problems.shelf import Shelf, Withheld

# An answer that takes more processor time than this moves to the slow lane.
QUICK_BUDGET = 0.12
# The parser cannot be stopped half way, so a long text does not start in the quick lane.
_LONGEST_QUICK_TEXT = 4000
_MOST_CORES = 8


def checked(reply: Reply) -> Reply:
    """The error of a reply is in the request's language already."""
    if "error" in reply:
        raise (Withheld if reply.get("withheld") else InputError)(reply["error"])
    return reply


def topic_of(request: Any) -> Hashable:
    """Requests on one variant share their keys."""
    exercise = request.get("exercise") if isinstance(request, dict) else None
    return None if exercise is None else (str(exercise), str(request.get("seed")))


class Workers:
    """Any method may raise Busy."""

    def __init__(self, cores: int | None = None, seconds: float = SECONDS) -> None:
        cores = cores or min(os.cpu_count() or 2, _MOST_CORES)
        self._quick = Lane(cores + 1, line=20, patience=seconds, seconds=seconds)
        self._slow = Lane(cores, line=6, patience=2 * seconds, seconds=seconds, niceness=5)
        # Stored attempts wait for this one, so that no number of them can close the workbench.
        self._background = Lane(1, line=2, patience=2 * seconds, seconds=seconds, niceness=10)
        self._remembered = lru_cache(maxsize=2048)(self._shown)

    def quickly(self, job: str, request: Any, shelf: Shelf) -> Reply | None:
        """None if it needs the slow lane. A stored attempt goes before previews and practice."""
        if len(str(request)) > _LONGEST_QUICK_TEXT:
            return None
        reply = self._quick.run(Job(job, request, shelf, QUICK_BUDGET), topic_of(request), job == "attempt")
        return None if "overrun" in reply else reply

    def slowly(self, job: str, request: Any, shelf: Shelf) -> Reply:
        return checked(self._slow.run(Job(job, request, shelf)))

    def on_answer(self, job: str, request: Any, shelf: Shelf) -> Reply:
        return checked(self.quickly(job, request, shelf) or self.slowly(job, request, shelf))

    def in_background(self, job: str, request: Any, shelf: Shelf, budget: float | None) -> Reply | None:
        reply = self._background.run(Job(job, request, shelf, budget))
        return None if "overrun" in reply else reply

    def _shown(self, job: str, shelf: Shelf, fields: tuple[tuple[str, Any], ...]) -> Reply:
        request = dict(fields)
        return checked(self._quick.run(Job(job, request, shelf), topic_of(request)))

    def shown(self, job: str, shelf: Shelf, **request: Hashable) -> Reply:
        """For a job on an exercise alone. What comes of a folder is not remembered, since its files may change."""
        changing = shelf.folder is not None and str(request.get("exercise", "course/")).startswith("course/")
        return (self._shown if changing else self._remembered)(job, shelf, tuple(request.items()))

    def start(self) -> None:
        self._quick.start()

    def close(self) -> None:
        for lane in (self._quick, self._slow, self._background):
            lane.close()
