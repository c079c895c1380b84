"""A budget of processor time, which stops a job without killing its worker, so that the worker keeps its caches.

It needs no timer or signal of the operating system, so it works alike on Windows.
"""

import _thread
import faulthandler
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_SHORTEST_SLEEP, _LONGEST_SLEEP, _LOOKS_BEFORE_RESTING = 0.015, 0.1, 50
# No signal is sent. Python only runs this one's handler in the main thread, and every system has the number.
_INTERRUPTION = signal.SIGABRT
_STANDARD_ERROR = 2
# These fill tables that outlive the job, and must not be left half filled.
_NEVER_IN_MODULES = ("antlr4", "latex2sympy2_extended", "importlib", "_frozen_importlib")
_NEVER_IN_FUNCTIONS = ("__enter__", "__exit__", "<module>", "_create_lookup_table")


class Overrun(BaseException):
    """Not an Exception, so that nothing on the way takes it for a fault in the mathematics."""


def _can_stop(frame: FrameType | None, outermost: FrameType | None) -> bool:
    while frame is not None and frame is not outermost:
        if frame.f_code.co_name in _NEVER_IN_FUNCTIONS or frame.f_globals.get("__name__", "").startswith(
            _NEVER_IN_MODULES
        ):
            return False
        frame = frame.f_back
    return True


class _Watch:
    """Watches the processor time of this process from a thread, and interrupts the main thread past the `deadline`."""

    def __init__(self) -> None:
        self.deadline = math.inf
        # The frame that holds the block under the budget, and whether that has been interrupted.
        self.outermost: FrameType | None = None
        self.has_stopped = False
        self._wanted = threading.Event()
        self._thread: threading.Thread | None = None

    def is_past(self) -> bool:
        return time.process_time() >= self.deadline

    def _stop(self, _number: int, frame: FrameType | None) -> None:
        if self.is_past() and _can_stop(frame, self.outermost):
            self.has_stopped = True
            raise Overrun

    def _keep_looking(self) -> None:
        """It looks by itself, since being woken for each job would cost more. It rests when no job has come."""
        while self._wanted.wait():
            self._wanted.clear()
            for _look in range(_LOOKS_BEFORE_RESTING):
                time.sleep(min(max(self.deadline - time.process_time(), _SHORTEST_SLEEP), _LONGEST_SLEEP))
                if self.is_past():
                    _thread.interrupt_main(_INTERRUPTION)
            if self.deadline < math.inf:
                self._wanted.set()

    def allow(self, seconds: float) -> None:
        self.deadline = time.process_time() + seconds
        if not self._wanted.is_set():
            self._wanted.set()
        if self._thread is None or not self._thread.is_alive():
            signal.signal(_INTERRUPTION, self._stop)
            self._thread = threading.Thread(target=self._keep_looking, name="budget", daemon=True)
            self._thread.start()


_WATCH = _Watch()


@contextmanager
def cpu_budget(seconds: float | None) -> Iterator[None]:
    """Stop the block with Overrun after so much processor time. For the main thread of a worker."""
    if seconds is None:
        yield
        return
    # The frame that holds the `with`: this one, contextlib's, and then that.
    _WATCH.has_stopped, _WATCH.outermost = False, sys._getframe(2)
    _WATCH.allow(seconds)
    try:
        yield
    finally:
        _WATCH.deadline, _WATCH.outermost = math.inf, None
        if _WATCH.has_stopped:
            # If a library swallowed the first one, whatever came of that is not to be trusted.
            raise Overrun


@contextmanager
def uncounted() -> Iterator[None]:
    """For the work on a key, which is the author's and is done once."""
    left, _WATCH.deadline = _WATCH.deadline - time.process_time(), math.inf
    try:
        yield
    finally:
        if left < math.inf:
            _WATCH.allow(left)


@contextmanager
def kill_after(seconds: float) -> Iterator[None]:
    """Ends the process after so long, for when the pool that should have stopped it was killed itself.

    Both ways work while a library holds the interpreter. That for Windows costs a thread each time.
    """
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds, file=_STANDARD_ERROR, exit=True)
    else:
        signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        if sys.platform == "win32":
            faulthandler.cancel_dump_traceback_later()
        else:
            signal.setitimer(signal.ITIMER_REAL, 0)
