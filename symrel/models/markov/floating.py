"""The arithmetic of a large chain of numbers: sparse matrices of floats."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

import numpy
from scipy.sparse import csgraph, csr_array
from sympy import Expr, Rational

from ...algebra.stiff import Matrix, Vector, mean_times, stationary
from .solver import LongRun, Solver, never_failing


def _reached(rates: Matrix, starts: Vector) -> Vector:
    """Which states some path leads to from those where `starts` is not 0."""
    size, chosen = len(starts), numpy.flatnonzero(starts)
    first = chosen[0]
    if len(chosen) > 1:
        first, columns = size, numpy.append(rates.indices, chosen.astype(numpy.int32))
        ends = numpy.append(rates.indptr, numpy.int32(len(columns)))
        rates = csr_array((numpy.ones(len(columns)), columns, ends), (size + 1, size + 1))
    found = numpy.zeros(size + 1, bool)
    found[csgraph.breadth_first_order(rates, first, return_predecessors=False)] = True
    return found[:size]


class FloatSolver(Solver[float]):
    """A solver for a chain without symbols that is too large for fractions."""

    def number(self, expr: Expr) -> float:
        return expr.p / expr.q if expr.is_Rational else float(expr)

    def expression(self, number: float) -> Expr:
        return Rational.from_coprime_ints(*number.as_integer_ratio())

    def total(self, numbers: Iterable[float]) -> float:
        return math.fsum(numbers)

    def _marked(self, states: Iterable[int], values: list[float] | float = 1.0) -> Vector:
        vector = numpy.zeros(len(self.chain))
        vector[numpy.fromiter(states, int)] = values
        return vector

    def _mean_times(self, allowed: Vector, start: Mapping[int, float]) -> tuple[Vector, Vector]:
        """The states that are reached without leaving the allowed ones, and the mean time in each."""
        states, starts = numpy.flatnonzero(allowed), self._marked(start, list(start.values()))
        if not starts[states].any():
            return states[:0], numpy.zeros(0)
        rows = self.chain.matrix[states]
        inside, leaving = rows[:, states], rows @ (1 - allowed)
        if (times := mean_times(inside, leaving, starts[states])) is None:
            reached = _reached(inside, starts[states])
            states = states[reached]
            times = mean_times(inside[reached][:, reached], leaving[reached], starts[states])
        if times is None:
            raise never_failing(self.chain)
        return states, times

    def times(self, states: Iterable[int], start: Mapping[int, float] | None = None) -> dict[int, float]:
        found = dict.fromkeys(states, 0.0)
        reached, times = self._mean_times(self._marked(found), self.initial if start is None else start)
        return found | dict(zip(reached.tolist(), times.tolist(), strict=True))

    @cached_property
    def _before_failure(self) -> tuple[Vector, Vector]:
        return self._mean_times(1 - self._marked(self.chain.down), self.initial)

    @cached_property
    def working(self) -> list[int]:
        return list(self._before_failure[0].tolist())

    @cached_property
    def row(self) -> None:
        return None

    def mean_time(self) -> float:
        return float(self._before_failure[1].sum())

    def rates_into(self, sources: Iterable[int], targets: Collection[int]) -> dict[int, float]:
        rates = (self.chain.matrix @ self._marked(targets)).tolist()
        return {source: rates[source] for source in sources if rates[source]}

    @property
    def _start(self) -> int:
        return max(self.initial, key=self.initial.__getitem__)

    def weights(self, members: list[int]) -> dict[int, float]:
        root = members.index(self._start) if self._start in members else 0
        found: Vector = stationary(self.chain.matrix[members][:, members], root)
        return dict(zip(members, found.tolist(), strict=True))

    def long_run(self) -> LongRun[float]:
        found = stationary(self.chain.matrix, self._start)
        if found is None:
            return super().long_run()

        def weighted(rewards: Mapping[int, float]) -> float:
            return float(found[list(rewards)] @ numpy.fromiter(rewards.values(), float))

        return LongRun([list(range(len(found)))], weighted, 1.0, 1.0)
