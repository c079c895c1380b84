"""Runs one instance of the service, in one process or in several that take turns at the same sockets."""

import gc
import multiprocessing
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from sqlalchemy import URL

from symrel.messages import SetUpError, _
from symrel.problems.source import ExerciseSource

from .app import create_app
from .capacity import claim_capacity, cores_of_each
from .counters import Counters
from .listening import Listener
from .service import Service
from .storage.database import open_database, share_writer
from .workers import Workers

_ENDING_SECONDS = 10


@dataclass(frozen=True)
class Instance:
    """What each process of an instance is told, and what they share: sockets, counters and the turn to write."""

    database: URL
    exercises: Path
    sockets: list[socket.socket]
    url: str | None
    proxy: str | None
    processes: int
    counters: Counters = field(default_factory=Counters)
    writer: Any = None


@contextmanager
def _started(instance: Instance) -> Iterator[tuple[Service, Listener]]:
    # Leave through the `finally`, so that no worker outlives the service.
    signal.signal(signal.SIGTERM, lambda *_details: sys.exit(0))
    capacity = claim_capacity()
    if instance.writer:
        share_writer(instance.writer)
    service = Service(
        open_database(instance.database, instance.processes),
        Workers(cores_of_each(instance.processes)),
        ExerciseSource(folder=instance.exercises),
        instance.url,
        counters=instance.counters,
    )
    try:
        listener = Listener(create_app(service), instance.sockets, capacity, instance.proxy)
        service.backlog = lambda: listener.gateway.waiting
        service.start()
        # A full collection of all that is loaded by now would hold up every request.
        gc.freeze()
        gc.set_threshold(20_000)
        yield service, listener
    finally:
        service.stop()


def _stop_with(listener: Listener, processes: list[Any]) -> None:
    """A process that was killed may have held a lock that they share, so none goes on without the others."""

    def watch() -> None:
        wait([process.sentinel for process in processes])
        listener.should_exit = True

    if processes:
        threading.Thread(target=watch, daemon=True).start()


def _assist(instance: Instance) -> None:
    """The life of each process but the first. Ctrl+C is for the first to act on."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with _started(instance) as (_service, listener):
        _stop_with(listener, [multiprocessing.parent_process()])
        listener.run()


def run(instance: Instance, announce: Callable[[Service], None]) -> None:
    """Serves until it is told to stop. Only this process announces the service; the others join in when they are ready."""
    context, others = multiprocessing.get_context("spawn"), list[Any]()
    if instance.processes > 1:
        instance = replace(instance, counters=Counters(context), writer=context.RLock())
    try:
        with _started(instance) as (service, listener):
            for _other in range(instance.processes - 1):
                (process := context.Process(target=_assist, args=[instance])).start()
                others.append(process)
            _stop_with(listener, others)
            announce(service)
            listener.run()
            if ended := wait([process.sentinel for process in others], 0):
                first = next(process for process in others if process.sentinel in ended)
                first.join()
                if first.exitcode:
                    raise SetUpError(_("One of the service's processes has died, so the service has stopped."))
    finally:
        for process in others:
            process.terminate()
        for process in others:
            process.join(_ENDING_SECONDS)
            process.kill()
