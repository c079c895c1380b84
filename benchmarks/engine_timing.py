"""Processor time, the best of several runs; and the same in a child process that is stopped at a limit."""

import gc
import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

# A contender prepares its input, and returns the work that is timed. That in turn returns its answer.
Work = Callable[[], Any]
Contender = Callable[[], Work]

_MOST_RUNS = 25
_SECONDS_OF_RUNS = 0.7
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


def best(contender: Contender, read: Callable[[Any], Any] = lambda answer: answer, limit: float = 0) -> Timing:
    """`read` turns the answer into a number, outside the timing. At a `limit` the process is ended."""
    times: list[float] = []
    while len(times) < _MOST_RUNS and (sum(times) < _SECONDS_OF_RUNS or len(times) < (1 if limit else 3)):
        work = contender()
        # As timeit does: a collection would charge one contender for the objects of all.
        gc.disable()
        signal.setitimer(signal.ITIMER_PROF, 0 if times else limit)
        start = time.process_time()
        answer = work()
        signal.setitimer(signal.ITIMER_PROF, 0)
        times.append(time.process_time() - start)
        gc.enable()
    # While the limit is set the clock is coarse, so the first run counts only if it is the only one.
    return Timing(min(times[1:] or times), read(answer))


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


def fastest(variants: Iterable[Contender], limit: float, read: Callable[[Any], Any] = lambda answer: answer) -> Timing:
    """A peer at its best. No variant gets much longer than the best so far took."""
    found = Timing(limit)
    for variant in variants:
        allowed = min(limit, 2 * found.seconds + 0.2)
        timing = in_child(lambda variant=variant, allowed=allowed: best(variant, read, allowed))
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
