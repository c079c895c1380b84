"""One worker process, and the pipe to it. A worker that passes a limit of time or memory is replaced.

The thread that has a job writes to the pipe and waits at it. A library's pool puts three threads of its own between the
two, and waking those costs as much as marking a short answer.
"""

import multiprocessing
import os
import pickle
import select
import signal
import sys
import threading
from contextlib import suppress
from typing import Any, cast

from ..messages import SetUpError, _
from .job import Job, Refusal, Reply

SECONDS = 10.0
MEMORY_BYTES = 1 << 30


class _Died(Exception):
    """The worker ended before it replied."""


def _send(pipe: Any, message: object) -> None:
    """The pipe's own `send` first copies a table of how to pickle sockets and the like."""
    pipe.send_bytes(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))


def _has_reply(pipe: Any, seconds: float) -> bool:
    """The pipe's own `poll` builds a selector each time. Only Windows needs it."""
    if not hasattr(select, "poll"):
        return bool(pipe.poll(seconds))
    (waiting := select.poll()).register(pipe, select.POLLIN)
    return bool(waiting.poll(1000 * seconds))


def _work(pipe: Any, seconds: float, memory: int, niceness: int) -> None:
    """The whole life of a worker. It ends with the pipe, so it does not outlive a sender that was killed."""
    # Ctrl+C reaches every process of a terminal, and is for the sender to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from .warming import FAULT

    with suppress(EOFError, OSError):
        _send(pipe, FAULT)
        if FAULT:
            return
        from . import worker

        worker.limit_memory(memory)
        if niceness and sys.platform != "win32":
            os.nice(niceness)
        while True:
            job, budget = pipe.recv()
            try:
                _send(pipe, worker.run(job, seconds, budget))
            except Exception as error:
                _send(pipe, error)


class WorkerProcess:
    """Runs one job at a time, each for at most `seconds` and with `memory` bytes more than the process started with.

    The process starts with the first job. If it cannot load symrel, a job raises SetUpError.
    """

    def __init__(self, seconds: float = SECONDS, memory: int = MEMORY_BYTES, niceness: int = 0) -> None:
        self._context: Any = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
        if sys.platform != "win32":
            # Workers fork from a server that has already loaded and warmed the parser.
            self._context.set_forkserver_preload([f"{__package__}.warming"])
        self._seconds, self._limits = seconds, (seconds, memory, niceness)
        self._process: Any = None
        self._pipe: Any = None
        self._has_worked = self._is_closed = False
        self._changing = threading.Lock()

    def _require_open(self) -> None:
        if self._is_closed:
            raise RuntimeError("the worker is closed")

    def _start(self) -> None:
        with self._changing:
            self._require_open()
            pipe, far_end = self._context.Pipe()
            with far_end:
                process = self._context.Process(target=_work, args=[far_end, *self._limits], daemon=True)
                process.start()
            self._process, self._pipe = process, pipe
        if fault := pipe.recv():
            raise fault
        self._has_worked = True

    def _kill(self) -> None:
        with self._changing:
            if self._process:
                self._process.kill()
                self._process.join()
            self._process = self._pipe = None

    def _exchange(self, job: Job[Reply], budget: float | None) -> Reply | Refusal:
        try:
            if self._pipe is None:
                self._start()
            if (pipe := self._pipe) is None:
                raise EOFError
            _send(pipe, (job, budget))
            outcome = pipe.recv() if (is_in_time := _has_reply(pipe, self._seconds)) else TimeoutError()
        except BaseException as error:
            # A reply that came later would be taken for that of the next job.
            self._kill()
            if isinstance(error, EOFError | ConnectionError):
                raise _Died from None
            raise
        if not is_in_time:
            self._kill()
        if isinstance(outcome, Exception):
            raise outcome
        return cast("Reply | Refusal", outcome)

    def run(self, job: Job[Reply], budget: float | None = None) -> Reply | Refusal:
        """Raises OverBudget if the job takes more than `budget` seconds of processor time."""
        try:
            # The job may be innocent of its worker's death.
            with suppress(_Died):
                return self._exchange(job, budget)
            return self._exchange(job, budget)
        except _Died:
            self._require_open()
            if not self._has_worked:
                raise SetUpError(_("No worker process could start. The cause is on standard error.")) from None
        except (TimeoutError, MemoryError, RecursionError):
            pass
        return job.failed(job.PAST_THE_LIMIT)

    def close(self) -> None:
        """A job that is running, or comes later, raises RuntimeError: it has not failed, and must get no verdict."""
        self._is_closed = True
        self._kill()
