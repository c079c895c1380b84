"""A limit on sympy's integration and simplification, which have none of their own and may run for hours.

It counts function calls, so that unlike a clock it does not depend on the machine or its load.
"""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

T = TypeVar("T")

MAX_CALLS = 3_000_000
# These fill tables that outlive the work, and must not be left half filled.
_NEVER_STOPPED = ("<module>", "_create_lookup_table")
_CALLS_UNTIL_ASKED_AGAIN = 10_000


class _Spent(BaseException):
    """Not an Exception, so that sympy does not take it for a method that failed, and try the next."""


def _can_stop(frame: FrameType | None, outermost: FrameType) -> bool:
    while frame is not None and frame is not outermost:
        if frame.f_code.co_name in _NEVER_STOPPED:
            return False
        frame = frame.f_back
    return True


def unless_too_long(work: Callable[[], T]) -> T | None:
    """What the work returns; None if it makes more than MAX_CALLS calls."""
    left, outermost = MAX_CALLS, sys._getframe()

    def count(frame: FrameType, _event: str, _argument: Any) -> None:
        nonlocal left
        if (left := left - 1) < 0:
            if _can_stop(frame, outermost):
                raise _Spent
            left = _CALLS_UNTIL_ASKED_AGAIN

    before = sys.gettrace()
    # A trace function that returns None hears of calls alone, and not of lines or returns.
    sys.settrace(count)
    try:
        return work()
    except _Spent:
        return None
    finally:
        sys.settrace(before)
