"""Lets the threads of a service share a few workers."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from ..problems.source import ExerciseSource
from .answers import CheckAnswer
from .job import Job, Refusal, Reply
from .pool import SECONDS, Pool

# About what it takes another worker to derive a key that the usual one has at hand. It counts for each job in
# the line, since deriving keys twice would only make a long line longer.
_WAIT_FOR_THE_USUAL = 0.01


class Busy(Exception):
    """The line is full, or did not move in time."""


class WorkerQueue:
    """A few workers, and a line before them of at most `line` jobs, each of which waits `patience` seconds at most.

    With two queues, slow jobs never stand before quick ones.
    """

    def __init__(self, workers: int, line: int, patience: float, seconds: float = SECONDS, niceness: int = 0) -> None:
        self._pools = [Pool(1, seconds, niceness=niceness) for _worker in range(workers)]
        self._idle = set(range(workers))
        self._line, self._patience, self._waiting = line, patience, Counter[bool]()
        self._changed = threading.Condition()

    def _take(self, usual: int | None, privileged: bool) -> int:
        with self._changed:
            if not privileged and not self._idle and self._waiting.total() >= self._line:
                raise Busy
            self._waiting[privileged] += 1

            def free() -> set[int]:
                return self._idle if privileged or not self._waiting[True] else set()

            try:
                if usual is not None:
                    self._changed.wait_for(lambda: usual in free(), _WAIT_FOR_THE_USUAL * self._waiting.total())
                if not self._changed.wait_for(free, self._patience):
                    raise Busy
            finally:
                self._waiting[privileged] -= 1
                self._changed.notify_all()
            taken = usual if usual is not None and usual in self._idle else min(self._idle)
            self._idle.remove(taken)
            return taken

    def run(self, job: Job[Reply], budget: float | None = None, privileged: bool = False) -> Reply | Refusal:
        """Run a job, on the usual worker for its topic if that is soon free. Raises Busy, or OverBudget.

        A `privileged` job may join a full line, and goes before the others.
        """
        taken = self._take(None if job.topic is None else hash(job.topic) % len(self._pools), privileged)
        try:
            return self._pools[taken].run(job, budget)
        finally:
            with self._changed:
                self._idle.add(taken)
                self._changed.notify_all()

    def start(self) -> None:
        for pool in self._pools:
            pool.run(CheckAnswer({"expected": "1", "answer": "1"}, ExerciseSource()))

    def close(self) -> None:
        with ThreadPoolExecutor(len(self._pools)) as threads:
            list(threads.map(Pool.close, self._pools))
