"""Counts requests by the minute, for rate limits."""

import math
import threading
import time
from collections import Counter
from collections.abc import Hashable

_WINDOW_SECONDS = 60


class Counters:
    """Counts of recent requests, for the limits on their rate.

    The `limits` package would do, but it starts a thread for nearly every request.
    """

    def __init__(self) -> None:
        self._counts, self._until, self._lock = Counter[Hashable](), 0.0, threading.Lock()

    def seconds_to_wait(self, who: Hashable, limit: int) -> int:
        """Counts one more; 0 if that is within the limit."""
        with self._lock:
            if (now := time.monotonic()) >= self._until:
                self._counts, self._until = Counter(), now + _WINDOW_SECONDS
            self._counts[who] += 1
            return math.ceil(self._until - now) if self._counts[who] > limit else 0
