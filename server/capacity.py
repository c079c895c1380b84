"""How many processes, threads and connections this computer has room for."""

import os
import sys
from contextlib import suppress
from typing import NamedTuple

# More than the worker queues let wait, so that slow jobs alone cannot take every thread.
_THREADS = 40
_CONNECTIONS = 4000
# `select` takes 512 sockets on Windows, the listening ones and the loop's own among them.
_CONNECTIONS_ON_WINDOWS = 500
# The most that macOS grants, whatever its hard limit says.
_FILES_WANTED = 10_240
# For the pipes to the workers and to TeX, and for the threads in the background.
_FILES_SET_ASIDE = 96
# A thread has SQLite's two files and one that it serves; a connection has its socket, and a file for a long body.
_FILES_OF_A_THREAD, _FILES_OF_A_CONNECTION = 3, 2
_MOST_PROCESSES = 4
# One process cannot keep the workers of more cores busy with answers.
_MOST_CORES = 8


class Capacity(NamedTuple):
    """What one process serves at once. Further requests wait for a thread, and further clients to be connected."""

    threads: int
    connections: int


def within(files: int) -> Capacity:
    """What a process can serve that may have so many files open."""
    spare = files - _FILES_SET_ASIDE
    threads = max(2, min(_THREADS, spare // 8))
    connections = (spare - _FILES_OF_A_THREAD * threads) // _FILES_OF_A_CONNECTION
    return Capacity(threads, max(4, min(_CONNECTIONS, connections)))


def claim_capacity() -> Capacity:
    """First raises this process's limit of open files as far as it may: macOS starts with 256, and Linux with 1,024."""
    if sys.platform == "win32":
        return Capacity(_THREADS, _CONNECTIONS_ON_WINDOWS)
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, most = (_FILES_WANTED if each == resource.RLIM_INFINITY else min(each, _FILES_WANTED) for each in limits)
    if files < most:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            files = most
    return within(files)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 2


def usual_processes() -> int:
    """The workers of a serving process can take as long as it does, so each process needs two cores."""
    return 1 if sys.platform == "win32" else max(1, min(_cores() // 2, _MOST_PROCESSES))


def cores_of_each(processes: int) -> int:
    """How many cores the workers of each process may count on."""
    return max(1, min(_cores() // processes, _MOST_CORES if processes == 1 else _MOST_CORES // 2))
