"""Lets the threads of a service share a few workers."""

import threading
from dataclasses import dataclass, field

from ..problems.source import ExerciseSource
from .answers import CheckAnswer
from .job import Job, Refusal, Reply
from .worker_process import SECONDS, WorkerProcess

# About what it takes another worker to derive a key that the usual one has at hand. It counts for each job in
# the line, since deriving keys twice would only make a long line longer.
_WAIT_FOR_THE_USUAL = 0.03


class Busy(Exception):
    """The line is full, or did not move in time."""


@dataclass(eq=False)
class _Waiter:
    """A job in the line. It waits for the worker that it `wants`, or with None for any, until one is `given` to it."""

    wants: int | None
    privileged: bool
    given: int | None = None
    served: threading.Event = field(default_factory=threading.Event)


class WorkerQueue:
    """A few workers, and a line before them of at most `line` jobs, each of which waits `patience` seconds at most.

    With two queues, slow jobs never stand before quick ones.
    """

    def __init__(self, workers: int, line: int, patience: float, seconds: float = SECONDS, niceness: int = 0) -> None:
        self._workers = [WorkerProcess(seconds, niceness=niceness) for _worker in range(workers)]
        self._idle = set(range(workers))
        self._longest_line, self._patience = line, patience
        self._line: list[_Waiter] = []
        self._lock = threading.Lock()

    def _take_idle(self, wanted: int | None) -> int | None:
        taken = min(self._idle, default=None) if wanted is None else wanted
        if taken is None or taken not in self._idle:
            return None
        self._idle.remove(taken)
        return taken

    def _take(self, usual: int | None, privileged: bool) -> int:
        with self._lock:
            if (taken := self._take_idle(usual)) is not None:
                return taken
            if not privileged and not self._idle and len(self._line) >= self._longest_line:
                raise Busy
            self._line.append(waiter := _Waiter(usual, privileged))
            for_the_usual = 0 if usual is None else min(_WAIT_FOR_THE_USUAL * len(self._line), self._patience)
        if not waiter.served.wait(for_the_usual):
            with self._lock:
                waiter.wants = None
                if waiter.given is None and (taken := self._take_idle(None)) is not None:
                    self._line.remove(waiter)
                    return taken
            waiter.served.wait(self._patience)
        with self._lock:
            if waiter.given is None:
                self._line.remove(waiter)
                raise Busy
            return waiter.given

    def _give_back(self, worker: int) -> None:
        """Only the thread whose turn it is wakes up."""
        with self._lock:
            suited = [waiter for waiter in self._line if waiter.wants in (None, worker)]
            if not suited:
                self._idle.add(worker)
                return
            first = max(suited, key=lambda waiter: waiter.privileged)
            self._line.remove(first)
            first.given = worker
            first.served.set()

    def run(self, job: Job[Reply], budget: float | None = None, privileged: bool = False) -> Reply | Refusal:
        """Run a job, on the usual worker for its topic if that is soon free. Raises Busy, or OverBudget.

        A `privileged` job may join a full line, and goes before the others.
        """
        topic = job.topic
        taken = self._take(None if topic is None else hash(topic) % len(self._workers), privileged)
        try:
            return self._workers[taken].run(job, budget)
        finally:
            self._give_back(taken)

    def start(self) -> None:
        for worker in self._workers:
            worker.run(CheckAnswer({"expected": "1", "answer": "1"}, ExerciseSource()))

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
