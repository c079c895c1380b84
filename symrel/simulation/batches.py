"""Histories run in batches. Each has its own random stream, and they are added up in order, so workers change nothing."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from .plan import Plan

T = TypeVar("T")
Generator = np.random.Generator

_MOST_WORKERS = 8


def stream(seed: int, *key: int) -> Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def batch_size(cells: int) -> int:
    """For histories of so many numbers each: large enough to keep numpy busy, and small enough for the cache."""
    return max(min(1 << 16, (1 << 20) // cells), 64)


def in_batches(
    work: Callable[[Generator, int], T], histories: int, size: int, plan: Plan, study: int = 0
) -> Iterator[T]:
    """numpy releases the interpreter's lock, so threads use the cores without the cost of starting processes."""
    workers = plan.workers or min(os.cpu_count() or 1, _MOST_WORKERS)
    starts = range(0, histories, size)

    def batch(index: int) -> T:
        return work(stream(plan.seed, study, index), min(size, histories - starts[index]))

    def results() -> Iterator[T]:
        if workers == 1 or len(starts) == 1:
            yield from map(batch, range(len(starts)))
            return
        pending: deque[Future[T]] = deque()
        threads = ThreadPoolExecutor(workers)
        try:
            for index in range(len(starts)):
                pending.append(threads.submit(batch, index))
                if len(pending) >= 2 * workers:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            threads.shutdown(cancel_futures=True)

    for done, result in enumerate(results(), 1):
        plan.progress(done / len(starts))
        yield result
