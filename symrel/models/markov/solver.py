"""What is solved for in a chain, whatever the arithmetic: the long run, and the mean times before absorption."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from sympy import Expr, S

from ...algebra.balance import N, eliminated_weights, occupancy, reachable
from ...messages import NoAnswer, _
from .chain import Chain


@dataclass(frozen=True)
class LongRun(Generic[N]):
    """The steady state of a chain, on the closed `classes` that it can reach.

    The probabilities are weights over a `total`, which is divided by last.
    `weighted` adds up the weights of some states, each times its own factor.
    """

    classes: list[list[int]]
    weighted: Callable[[Mapping[int, N]], N]
    total: N
    one: N

    def mean(self, rewards: Mapping[int, N]) -> N:
        return self.weighted(rewards) / self.total

    def weight(self, states: Iterable[int]) -> N:
        return self.weighted(dict.fromkeys(states, self.one))

    def share(self, states: Iterable[int]) -> N:
        return self.weight(states) / self.total


def never_failing(chain: Chain) -> NoAnswer:
    """The refusal of the mean time to failure of a chain that may never fail."""
    stopped = chain.absorbing(chain.down)
    kept = set(stopped.reachable()) - chain.down
    safe = next(members for members in stopped.closed_classes() if members[0] in kept)
    message = _(
        "The system can reach states from which it never fails ({states}), so its mean time to failure is infinite.",
        states=[chain.states[state] for state in safe[:5]],
    )
    return NoAnswer(message)


class Solver(ABC, Generic[N]):
    """Solves one chain in numbers of the type N: exact rational functions, unexpanded formulas, or floats.

    A subclass says how to get into its arithmetic and out again (`number`, `expression`) and how to add up (`total`).
    It may replace any other method by a faster one. The steps of a derivation are written once, for any solver.
    """

    def __init__(self, chain: Chain) -> None:
        self.chain = chain

    @abstractmethod
    def number(self, expr: Expr) -> N:
        """A rate or a probability of the chain, in this arithmetic."""

    @abstractmethod
    def expression(self, number: N) -> Expr:
        """A result as a formula. Raises TooLarge if it would be too long to be of use."""

    @abstractmethod
    def total(self, numbers: Iterable[N]) -> N: ...

    @cached_property
    def one(self) -> N:
        return self.number(S.One)

    @cached_property
    def zero(self) -> N:
        return self.number(S.Zero)

    def denominator(self, number: N) -> N:
        """What a number is to be multiplied by to clear its fraction, in an arithmetic that has fractions."""
        return self.one

    @cached_property
    def graph(self) -> dict[int, dict[int, N]]:
        return {state: self._numbers(rates) for state, rates in self.chain.graph.items()}

    @cached_property
    def initial(self) -> dict[int, N]:
        return self._numbers(self.chain.initial)

    def _numbers(self, entries: Mapping[int, Expr]) -> dict[int, N]:
        return {key: self.number(expr) for key, expr in entries.items()}

    def within(self, states: Iterable[int]) -> dict[int, dict[int, N]]:
        return {state: self.graph[state] for state in states}

    def times(self, states: Iterable[int], start: Mapping[int, N] | None = None) -> dict[int, N]:
        """The mean time in each of some states before they are left for good."""
        graph = self.within(states)
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return {state: found.get(state, self.zero) for state in graph}

    def rates_into(self, sources: Iterable[int], targets: Collection[int]) -> dict[int, N]:
        """For each of the sources that has one, its rate into the targets."""
        found = {s: [rate for target, rate in self.graph[s].items() if target in targets] for s in sources}
        return {source: self.total(rates) for source, rates in found.items() if rates}

    def endings(self, classes: list[list[int]], times: Mapping[int, N], started: bool = True) -> list[N]:
        """The chance of being absorbed in each class, from the mean times before; with `started`, or starting there."""
        places = {state: place for place, members in enumerate(classes) for state in members}
        parts = [[self.initial[s] for s in members if started and s in self.initial] for members in classes]
        for state, time in times.items():
            for target, rate in self.graph[state].items():
                if target in places:
                    parts[places[target]].append(time * rate)
        return list(map(self.total, parts))

    def reversible(self, members: list[int]) -> dict[int, N] | None:
        """The weights of a closed class in which every transition is balanced by its reverse, if it looks for that."""
        return None

    def weights(self, members: list[int]) -> dict[int, N]:
        """Numbers in the proportion of the probabilities within a closed class."""
        return eliminated_weights(self.within(members), members[0], self.one)

    def classes(self) -> list[list[int]]:
        """The closed classes that can be reached."""
        classes = self.chain.closed_classes()
        reached = set(self.chain.reachable()) if len(classes) > 1 else classes[0]
        return [members for members in classes if members[0] in reached]

    def long_run(self) -> LongRun[N]:
        classes, weights = self.classes(), {}
        if len(classes) == 1:
            weights = self.weights(classes[0])
            total = self.total(weights.values())
        else:
            total, times = self.one, self.times(sorted(set(self.chain.reachable()).difference(*classes)))
            for members, chance in zip(classes, self.endings(classes, times), strict=True):
                own = self.weights(members) if len(members) > 1 else {members[0]: self.one}
                share = chance / self.total(own.values())
                weights |= {state: weight * share for state, weight in own.items()}

        def weighted(rewards: Mapping[int, N]) -> N:
            one = self.one
            return self.total(weights[s] if r is one else weights[s] * r for s, r in rewards.items() if s in weights)

        return LongRun(classes, weighted, total, self.one)

    @cached_property
    def row(self) -> list[int] | None:
        """For a birth-death chain that starts at one end: its states up to the first that is down."""
        chain, row = self.chain, list(self.chain.initial)
        if len(row) != 1 or row[0] in chain.down:
            return None
        seen, before = set(row), None
        while len(onward := [target for target in chain.graph[row[-1]] if target != before]) == 1:
            before = row[-1]
            row += onward
            if onward[0] in chain.down:
                return row
            if onward[0] in seen:
                break
            seen.add(onward[0])
        return None

    @cached_property
    def working(self) -> list[int]:
        """The states that the system can be in before it first fails, which it must be sure to do."""
        if self.row:
            return sorted(self.row[:-1])
        chain, backward = self.chain, dict[int, dict[int, None]]()
        reached = reachable({state: chain.graph[state] for state in chain.up}, chain.initial)
        kept = sorted(state for state in reached if state not in chain.down)
        for source in kept:
            for target in chain.graph[source]:
                backward.setdefault(target, {})[source] = None
        if len(reachable(backward, chain.down)) < len(kept) + len(chain.down):
            raise never_failing(chain)
        return kept

    @cached_property
    def working_times(self) -> dict[int, N]:
        return self.times(self.working)

    def mean_time(self) -> N:
        """The mean time until a down state is first entered."""
        return self.total(self.working_times.values())
