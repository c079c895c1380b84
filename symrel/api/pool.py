"""Runs checks in worker processes, under limits of time and memory. A worker that passes one is replaced."""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from typing import Any, Self

from pebble import ProcessExpired, ProcessPool

from ..marking.verdict import Verdict
from ..messages import LANGUAGES, _, say
from ..problems.shelf import Shelf

SECONDS = 10.0
MEMORY_BYTES = 1 << 30
_START_SECONDS = 2
_WORKER = f"{__package__}.worker"

Reply = dict[str, Any]
Job = tuple[Future[Reply], str, Any]


def _run(job: str, request: Any, shelf: Shelf) -> Reply:
    from . import worker

    return worker.run(job, request, shelf)


def _start(memory: int, started: Any) -> None:
    from . import worker

    started.release()
    worker.limit_memory(memory)


def _undecided(request: Any) -> Reply:
    lang = request.get("lang") if isinstance(request, dict) else None
    message = _(
        "Checking this answer passed the limit of time or memory. It costs no attempt; try a simpler form of it."
    )
    return Verdict("undecided", say(message, lang if lang in LANGUAGES else "en")).json()


class Pool:
    """A faulty request gets a reply with an `error`."""

    def __init__(
        self, shelf: Shelf, workers: int | None = None, seconds: float = SECONDS, memory: int = MEMORY_BYTES
    ) -> None:
        context: Any = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
        if sys.platform != "win32":
            # Workers fork from a server that has already loaded and warmed the parser.
            context.set_forkserver_preload([_WORKER])
        self.workers = workers or min(os.cpu_count() or 2, 8)
        self._shelf, self._seconds = shelf, seconds
        self._started = context.Semaphore(0)
        self._used = False
        self._new_pool = partial(
            ProcessPool, self.workers, initializer=_start, initargs=[memory, self._started], context=context
        )
        self._pool = self._new_pool()
        self._lock = threading.Lock()

    def _submit(self, job: str, request: Any) -> Job:
        with self._lock:
            self._used = True
            if not self._pool.active:
                # pebble gives up when a worker is killed from outside while it holds the queue.
                self._pool.stop()
                self._pool = self._new_pool()
            return self._pool.schedule(_run, [job, request, self._shelf], timeout=self._seconds), job, request

    def _result(self, submitted: Job, again: bool = True) -> Reply:
        future, job, request = submitted
        try:
            return future.result()
        except (BrokenExecutor, ProcessExpired):
            # The request may be innocent of its worker's death.
            return self._result(self._submit(job, request), again=False) if again else _undecided(request)
        except (TimeoutError, MemoryError, RecursionError):
            return _undecided(request)

    def check(self, request: Any) -> Reply:
        return self._result(self._submit("check", request))

    def preview(self, request: Any) -> Reply:
        reply = self._result(self._submit("preview", request))
        return (
            reply
            if "error" in reply
            else {name: reply.get(name) for name in ("read_as", "mathml", "message", "position")}
        )

    def check_all(self, requests: Iterable[Any]) -> Iterator[Reply]:
        """In order, with a few in hand for each worker."""
        pending: deque[Job] = deque()
        for request in requests:
            pending.append(self._submit("check", request))
            if len(pending) >= 16 * self.workers:
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def close(self) -> None:
        # A worker that is stopped while it starts prints a traceback.
        for _worker in range(self.workers if self._used else 0):
            self._started.acquire(timeout=_START_SECONDS)
        self._pool.stop()
        self._pool.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_details: object) -> None:
        self.close()
