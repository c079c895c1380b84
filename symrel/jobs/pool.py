"""Runs jobs in worker processes, under limits of time and memory. A worker that passes one is replaced."""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from typing import Any, Generic, NamedTuple, Self

from pebble import ProcessExpired, ProcessPool

from ..messages import SetUpError, _
from .job import Job, Refusal, Reply

SECONDS = 10.0
MEMORY_BYTES = 1 << 30
_START_SECONDS = 2
_WORKER = f"{__package__}.warming"


class _Submitted(NamedTuple, Generic[Reply]):
    future: Future[Reply | Refusal]
    job: Job[Reply]
    budget: float | None


def _run(job: Job[Reply], seconds: float, budget: float | None) -> Reply | Refusal:
    from .warming import FAULT

    if FAULT:
        raise FAULT
    from . import worker

    return worker.run(job, seconds, budget)


def _start(memory: int, niceness: int, started: Any) -> None:
    from .warming import FAULT

    started.release()
    if FAULT:
        return
    from . import worker

    worker.limit_memory(memory)
    if niceness and sys.platform != "win32":
        os.nice(niceness)


class Pool:
    """Worker processes that run jobs, each for at most `seconds` and with `memory` bytes more than it started with.

        with Pool(workers=1) as pool:
            verdict = accepted(pool.run(CheckAnswer({"expected": "2*x", "answer": "x+x"}, ExerciseSource())))

    If no worker can load symrel, a job raises SetUpError.
    """

    def __init__(
        self,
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
        self._seconds = seconds
        self._started = context.Semaphore(0)
        self._used = False
        self._new_pool = partial(
            ProcessPool, self.workers, initializer=_start, initargs=[memory, niceness, self._started], context=context
        )
        self._pool = self._new_pool()
        self._lock = threading.Lock()

    def _submit(self, job: Job[Reply], budget: float | None) -> _Submitted[Reply]:
        with self._lock:
            self._used = True
            if not self._pool.active:
                # pebble gives up when a worker is killed from outside while it holds the queue.
                self._pool.stop()
                self._pool = self._new_pool()
            future = self._pool.schedule(_run, [job, self._seconds, budget], timeout=self._seconds)
            return _Submitted(future, job, budget)

    def _require_a_start(self) -> None:
        """Workers that die before any has started do not die of their jobs."""
        if not self._started.acquire(block=False):
            raise SetUpError(_("No worker process could start. The cause is on standard error."))
        self._started.release()

    def _result(self, submitted: _Submitted[Reply], again: bool = True) -> Reply | Refusal:
        future, job, budget = submitted
        try:
            return future.result()
        except (BrokenExecutor, ProcessExpired):
            if again:
                # The job may be innocent of its worker's death.
                return self._result(self._submit(job, budget), again=False)
            self._require_a_start()
        except (TimeoutError, MemoryError, RecursionError):
            pass
        return job.failed(job.PAST_THE_LIMIT)

    def run(self, job: Job[Reply], budget: float | None = None) -> Reply | Refusal:
        """Raises OverBudget if the job takes more than `budget` seconds of processor time."""
        return self._result(self._submit(job, budget))

    def run_all(self, jobs: Iterable[Job[Reply]]) -> Iterator[Reply | Refusal]:
        """The outcomes in order, with a few jobs in hand for each worker."""
        pending: deque[_Submitted[Reply]] = deque()
        for job in jobs:
            pending.append(self._submit(job, None))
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
