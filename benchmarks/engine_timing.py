"""Processor time, the best of several runs; and the same in a child process that is stopped at a limit."""

import gc
import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

# A contender prepares its input, and returns the work that is timed. That in turn returns its answer.
Work = Callable[[], Any]
Contender = Callable[[], Work]
Read = Callable[[Any], Any]

_SECONDS_OF_RUNS = 0.3
_MOST_BYTES = 8 << 30


@dataclass(frozen=True)
class Timing:
    """Without an answer, the work was stopped after `seconds`."""

    seconds: float
    answer: Any = None

    @property
    def finished(self) -> bool:
        return self.answer is not None

    def __str__(self) -> str:
        return ("" if self.finished else "> ") + rounded(self.seconds * 1000)


def rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.10g}"


def _as_it_is(answer: Any) -> Any:
    return answer


def _seconds(work: Work) -> Timing:
    # As timeit does: a collection would charge one contender for the objects of all.
    gc.disable()
    start = time.process_time()
    answer = work()
    seconds = time.process_time() - start
    gc.enable()
    return Timing(seconds, answer)


def best(contender: Contender, read: Read = _as_it_is) -> Timing:
    """`read` turns the answer into a number, outside the timing."""
    times: list[float] = []
    deadline = time.process_time() + _SECONDS_OF_RUNS
    while len(times) < 3 or time.process_time() < deadline:
        last = _seconds(contender())
        times.append(last.seconds)
    return Timing(min(times), read(last.answer))


def _once(contender: Contender, read: Read, limit: float) -> Timing:
    """The process is ended at the limit, which also makes its clock coarse."""
    work = contender()
    signal.setitimer(signal.ITIMER_PROF, limit)
    timing = _seconds(work)
    signal.setitimer(signal.ITIMER_PROF, 0)
    return Timing(timing.seconds, read(timing.answer))


def in_child(job: Work) -> Any:
    """What a job returns in a process of its own; None if its time or its memory ran out."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def run() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
        # Storm logs to standard output.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sender.send(job())

    child = multiprocessing.get_context("fork").Process(target=run)
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"a contender ended with the code {child.exitcode}") from None
        return None
    finally:
        child.join()


def fastest(variants: Iterable[Contender], limit: float, read: Read = _as_it_is) -> Timing:
    """A peer at its best. No variant gets much longer than the best so far took."""
    found = Timing(limit)
    for variant in variants:
        allowed = min(limit, 2 * found.seconds + 0.2)
        timing = in_child(partial(_once, variant, read, allowed))
        if timing and timing.seconds < min(_SECONDS_OF_RUNS, 2 * found.seconds + 0.01):
            timing = in_child(partial(best, variant, read))
        if timing and (timing.seconds < found.seconds or not found.finished):
            found = timing
    return found


def speedup(peer: Timing, own: Timing, target: float | None = None) -> str:
    """The peer's time over symrel's, marked if it is not shown to reach the target."""
    ratio = peer.seconds / own.seconds
    shown = ("" if peer.finished else "> ") + rounded(ratio)
    if target is None or ratio >= target:
        return shown
    return f"**{shown}**" if peer.finished else f"{shown} (open)"


def print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(title: str, *headings: str) -> None:
    print(f"\n### {title}\n")
    print_row(headings)
    print("|" + "---|" * len(headings), flush=True)
