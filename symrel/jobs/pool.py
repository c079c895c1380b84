"""Runs batches of jobs in worker processes."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue
from typing import Self

from .job import Job, Refusal, Reply
from .worker_process import MEMORY_BYTES, SECONDS, WorkerProcess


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
        self.workers = workers or min(os.cpu_count() or 2, 8)
        self._all = [WorkerProcess(seconds, memory, niceness) for _worker in range(self.workers)]
        self._idle = LifoQueue[WorkerProcess]()
        for worker in self._all:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(self.workers)

    def run(self, job: Job[Reply], budget: float | None = None) -> Reply | Refusal:
        """Raises OverBudget if the job takes more than `budget` seconds of processor time."""
        worker = self._idle.get()
        try:
            return worker.run(job, budget)
        finally:
            self._idle.put(worker)

    def run_all(self, jobs: Iterable[Job[Reply]]) -> Iterator[Reply | Refusal]:
        """The outcomes in order, with a few jobs in hand for each worker."""
        pending: deque[Future[Reply | Refusal]] = deque()
        for job in jobs:
            pending.append(self._threads.submit(self.run, job))
            if len(pending) >= 16 * self.workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()

    def close(self) -> None:
        for worker in self._all:
            worker.close()
        self._threads.shutdown(cancel_futures=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_details: object) -> None:
        self.close()
