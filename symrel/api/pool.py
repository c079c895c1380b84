"""Runs jobs in worker processes, under limits of time and memory. A worker that passes one is replaced."""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from typing import Any, NamedTuple, Self

from pebble import ProcessExpired, ProcessPool

from ..marking.verdict import Verdict
from ..messages import LANGUAGES, SetUpError, _, say
from ..problems.shelf import Shelf

SECONDS = 10.0
MEMORY_BYTES = 1 << 30
# These jobs end in a verdict even when they fail; the others in an `error`.
ON_ANSWERS = ("check", "preview", "attempt")
_START_SECONDS = 2
_WORKER = f"{__package__}.warming"

Reply = dict[str, Any]


class Job(NamedTuple):
    """With a `budget`, a job that takes more processor seconds than that stops, and replies `{"overrun": True}`."""

    name: str
    request: Any
    shelf: Shelf
    budget: float | None = None


Submitted = tuple[Future[Reply], Job]


def _run(job: Job, seconds: float) -> Reply:
    from .warming import FAULT

    if FAULT:
        raise FAULT
    from . import worker

    return worker.run(job.name, job.request, job.shelf, seconds, job.budget)


def _start(memory: int, niceness: int, started: Any) -> None:
    from .warming import FAULT

    started.release()
    if FAULT:
        return
    from . import worker

    worker.limit_memory(memory)
    if niceness and sys.platform != "win32":
        os.nice(niceness)


def language_of(request: Any) -> str:
    lang = request.get("lang") if isinstance(request, dict) else None
    return lang if isinstance(lang, str) and lang in LANGUAGES else "en"


def _past_the_limit(job: Job) -> Reply:
    lang = language_of(job.request)
    if job.name not in ON_ANSWERS:
        return {"error": say(_("This passed the limit of time or memory. Try a smaller model."), lang)}
    message = _(
        "Checking this answer passed the limit of time or memory. It costs no attempt; try a simpler form of it."
    )
    return Verdict("undecided", say(message, lang)).json()


class Pool:
    """A faulty request gets a reply with an `error`. If no worker can load symrel, a job raises SetUpError."""

    def __init__(
        self,
        shelf: Shelf,
        workers: int | None = None,
        seconds: float = SECONDS,
        memory: int = MEMORY_BYTES,
        niceness: int = 0,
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
            ProcessPool, self.workers, initializer=_start, initargs=[memory, niceness, self._started], context=context
        )
        self._pool = self._new_pool()
        self._lock = threading.Lock()

    def _submit(self, job: Job) -> Submitted:
        with self._lock:
            self._used = True
            if not self._pool.active:
                # pebble gives up when a worker is killed from outside while it holds the queue.
                self._pool.stop()
                self._pool = self._new_pool()
            return self._pool.schedule(_run, [job, self._seconds], timeout=self._seconds), job

    def _require_a_start(self) -> None:
        """Workers that die before any has started do not die of their jobs."""
        if not self._started.acquire(block=False):
            raise SetUpError(_("No worker process could start. The cause is on standard error."))
        self._started.release()

    def _result(self, submitted: Submitted, again: bool = True) -> Reply:
        future, job = submitted
        try:
            return future.result()
        except (BrokenExecutor, ProcessExpired):
            if not again:
                self._require_a_start()
            # The request may be innocent of its worker's death.
            return self._result(self._submit(job), again=False) if again else _past_the_limit(job)
        except (TimeoutError, MemoryError, RecursionError):
            return _past_the_limit(job)

    def run(self, job: Job) -> Reply:
        return self._result(self._submit(job))

    def check(self, request: Any) -> Reply:
        return self.run(Job("check", request, self._shelf))

    def check_all(self, requests: Iterable[Any]) -> Iterator[Reply]:
        """In order, with a few in hand for each worker."""
        pending: deque[Submitted] = deque()
        for request in requests:
            pending.append(self._submit(Job("check", request, self._shelf)))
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
