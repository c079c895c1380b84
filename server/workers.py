"""Sends jobs to the workers, and remembers what they have set in HTML."""

from functools import lru_cache
from typing import cast

from symrel.jobs.answers import AnswerJob, MarkAttempt
from symrel.jobs.job import Job, OverBudget, Refusal, Reply, accepted
from symrel.jobs.worker_process import SECONDS
from symrel.jobs.worker_queue import WorkerQueue

# An answer that takes more processor time than this moves to the slow queue.
QUICK_BUDGET = 0.12
# The parser cannot be stopped half way, so a long text does not start in the quick queue.
_LONGEST_QUICK_TEXT = 4000


class Workers:
    """The service's worker processes, in three queues: quick, slow and background. Any method may raise Busy.

    A method that does not return a Refusal raises it, as InputError or Withheld.
    """

    def __init__(self, cores: int, seconds: float = SECONDS) -> None:
        self._quick = WorkerQueue(max(2, cores), line=20, patience=seconds, seconds=seconds)
        self._slow = WorkerQueue(cores, line=6, patience=2 * seconds, seconds=seconds, niceness=5)
        # Stored attempts wait for this one, so that no number of them can close the workbench.
        self._background = WorkerQueue(1, line=2, patience=2 * seconds, seconds=seconds, niceness=10)
        self._remembered = lru_cache(maxsize=2048)(self._shown)

    def quickly(self, job: AnswerJob[Reply]) -> Reply | Refusal | None:
        """None if it needs the slow queue. A stored attempt goes before previews and practice."""
        if len(str(job.fields)) > _LONGEST_QUICK_TEXT:
            return None
        try:
            return self._quick.run(job, QUICK_BUDGET, privileged=isinstance(job, MarkAttempt))
        except OverBudget:
            return None

    def slowly(self, job: Job[Reply]) -> Reply:
        return accepted(self._slow.run(job))

    def on_answer(self, job: AnswerJob[Reply]) -> Reply:
        outcome = self.quickly(job)
        return self.slowly(job) if outcome is None else accepted(outcome)

    def in_background(self, job: Job[Reply], budget: float | None) -> Reply | Refusal | None:
        """None if it passes the budget."""
        try:
            return self._background.run(job, budget)
        except OverBudget:
            return None

    def _shown(self, job: Job[Reply], privileged: bool) -> Reply:
        return accepted(self._quick.run(job, privileged=privileged))

    def shown(self, job: Job[Reply], privileged: bool = False) -> Reply:
        """For a job that a page waits for. Its reply is remembered if the job is repeatable, so do not change it.

        A `privileged` one is not turned away when the line is full.
        """
        return cast(Reply, (self._remembered if job.repeatable else self._shown)(job, privileged))

    def start(self) -> None:
        self._quick.start()

    def close(self) -> None:
        for queue in (self._quick, self._slow, self._background):
            queue.close()
