"""A budget of processor time, which stops a job without killing its worker, so that the worker keeps its caches.

Windows has no such timers; there only the pool's limit holds.
"""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_AGAIN_SECONDS = 0.005
# These fill tables that outlive the job, and must not be left half filled.
_NEVER_IN_MODULES = ("antlr4", "latex2sympy2_extended", "importlib", "_frozen_importlib")
_NEVER_IN_FUNCTIONS = ("__enter__", "__exit__", "<module>", "_create_lookup_table")

_counting = False


class Overrun(BaseException):
    """Not an Exception, so that nothing on the way takes it for a fault in the mathematics."""


def _can_stop(frame: FrameType | None, outermost: FrameType) -> bool:
    while frame is not None and frame is not outermost:
        if frame.f_code.co_name in _NEVER_IN_FUNCTIONS or frame.f_globals.get("__name__", "").startswith(
            _NEVER_IN_MODULES
        ):
            return False
        frame = frame.f_back
    return True


@contextmanager
def cpu_budget(seconds: float | None) -> Iterator[None]:
    """Stop the block with Overrun after so much processor time. For the main thread of a worker."""
    global _counting
    if seconds is None or sys.platform == "win32":
        yield
        return
    # The frame that holds the `with`: this one, contextlib's, and then that.
    stopped, outermost = False, sys._getframe(2)

    def stop(_number: int, frame: FrameType | None) -> None:
        nonlocal stopped
        if _counting and _can_stop(frame, outermost):
            stopped = True
            raise Overrun

    signal.signal(signal.SIGPROF, stop)
    _counting = True
    signal.setitimer(signal.ITIMER_PROF, seconds, _AGAIN_SECONDS)
    try:
        yield
    finally:
        _counting = False
        signal.setitimer(signal.ITIMER_PROF, 0)
        if stopped:
            # If a library swallowed the first one, whatever came of that is not to be trusted.
            raise Overrun


@contextmanager
def uncounted() -> Iterator[None]:
    """For the work on a key, which is the author's and is done once."""
    if not _counting or sys.platform == "win32":
        yield
        return
    left = signal.setitimer(signal.ITIMER_PROF, 0)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, *left)


@contextmanager
def kill_after(seconds: float) -> Iterator[None]:
    """Ends the process after so long, for when the pool that should have stopped it was killed itself."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_REAL, 0)
