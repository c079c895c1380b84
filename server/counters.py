"""Counts requests by the minute, for rate limits."""

import ctypes
import hashlib
import math
import threading
import time
from multiprocessing.context import BaseContext
from typing import Any

_WINDOW_SECONDS = 60
# Several times as many as a service can have senders in a minute.
_SLOTS = 1 << 18
_MOST_PROBES = 64


class _Table(ctypes.Structure):
    """A hash table that fits in shared memory. A slot whose count is 0 is free."""

    _fields_ = (
        ("until", ctypes.c_double),
        ("keys", ctypes.c_uint64 * _SLOTS),
        ("counts", ctypes.c_uint32 * _SLOTS),
    )


class Counters:
    """Counts of recent requests, for the limits on their rate. The processes that a `context` starts can share them.

    The `limits` package would do, but it starts a thread for nearly every request, and shares only through a server.
    """

    def __init__(self, context: BaseContext | None = None) -> None:
        self._table: Any = context.RawValue(_Table) if context else _Table()
        self._lock = context.Lock() if context else threading.Lock()

    def _slot_of(self, key: int) -> int:
        """In a table that is full, senders share a count."""
        keys, counts = self._table.keys, self._table.counts
        for probe in range(_MOST_PROBES):
            slot = (key + probe) % _SLOTS
            if not counts[slot] or keys[slot] == key:
                keys[slot] = key
                break
        return slot

    def seconds_to_wait(self, who: object, limit: int) -> int:
        """Counts one more for `who`, which is told from others by its repr; 0 if that is within the limit."""
        key, table = int.from_bytes(hashlib.blake2b(ascii(who).encode(), digest_size=8).digest()), self._table
        with self._lock:
            if (now := time.monotonic()) >= table.until:
                ctypes.memset(table.counts, 0, ctypes.sizeof(table.counts))
                table.until = now + _WINDOW_SECONDS
            slot = self._slot_of(key)
            table.counts[slot] += 1
            return math.ceil(table.until - now) if table.counts[slot] > limit else 0
