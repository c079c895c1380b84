"""The arithmetic of a chain: exact rational functions, or floats for a large chain of numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sympy import Add, Expr, Mul, Rational, Symbol

from ...algebra.balance import occupancy, stationary_weights
from ...algebra.ratio import Field, too_large
from .chain import MOST_LISTED, Chain

_MOST_EXACT_STATES = 64
# Past these sizes a formula explains nothing, and the numbers are used if there are any.
_MOST_TERMS = 5000
_MOST_TERMS_WITH_NUMBERS = 48
_MOST_SYMBOLS_IN_LARGE_CHAIN = 4


@dataclass(frozen=True)
class LongRun:
    """The closed classes that can be reached, the chance of ending in each, and the probability of every state."""

    classes: list[list[int]]
    chances: list[Any]
    probabilities: list[Any]


class Solver:
    def __init__(self, chain: Chain, variable: Symbol | None = None) -> None:
        self.chain = chain
        self._variable = variable
        self._has_numbers = bool(chain.symbols) and chain.symbols <= chain.parameters.values.keys()
        if self._has_numbers and len(chain) > MOST_LISTED and len(chain.symbols) > _MOST_SYMBOLS_IN_LARGE_CHAIN:
            raise too_large()
        self.exact = bool(chain.symbols) or len(chain) <= _MOST_EXACT_STATES or variable is not None
        self.field = Field([*chain.rates.values(), *chain.initial.values(), *filter(None, [variable])])
        self.one: Any = self.field.one if self.exact else 1.0
        self.zero: Any = self.field.zero if self.exact else 0.0
        self.graph = {state: self._numbers(rates) for state, rates in chain.graph.items()}
        self.initial = self._numbers(chain.initial)

    def _numbers(self, entries: Mapping[int, Expr]) -> dict[int, Any]:
        return {key: self.number(expr) for key, expr in entries.items()}

    def number(self, expr: Expr) -> Any:
        return self.field.ratio(expr) if self.exact else float(expr)

    def expression(self, number: Any) -> Expr:
        if not self.exact:
            return Rational(float(number))
        expr = self.field.expression(number, self._variable)
        size = sum(len(Add.make_args(part.as_base_exp()[0])) for part in Mul.make_args(expr))
        if size > (_MOST_TERMS_WITH_NUMBERS if self._has_numbers else _MOST_TERMS):
            raise too_large()
        return expr

    def total(self, numbers: Iterable[Any]) -> Any:
        return sum(numbers, self.zero)

    def within(self, states: Iterable[int]) -> dict[int, dict[int, Any]]:
        return {state: self.graph[state] for state in states}

    def times(self, states: Iterable[int], start: Mapping[int, Any] | None = None) -> dict[int, Any]:
        """The mean time in each of some states before they are left for good."""
        graph = self.within(states)
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return {state: found.get(state, self.zero) for state in graph}

    def flow(self, weights: Mapping[int, Any], targets: Iterable[int]) -> Any:
        """The flow from weighted states into some others."""
        wanted = set(targets)
        return self.total(
            weight * rate
            for state, weight in weights.items()
            for target, rate in self.graph[state].items()
            if target in wanted
        )

    def ending_in(self, states: Iterable[int], times: Mapping[int, Any]) -> Any:
        """The chance of being absorbed in some states, from the mean times before absorption."""
        members = list(states)
        return self.flow(times, members) + self.total(self.initial.get(state, self.zero) for state in members)

    def weights(self, members: list[int]) -> dict[int, Any]:
        return stationary_weights(self.within(members), members[0], self.one)

    def long_run(self) -> LongRun:
        reached = set(self.chain.reachable())
        classes = [members for members in self.chain.closed_classes() if members[0] in reached]
        chances = [self.one]
        if len(classes) > 1:
            times = self.times(sorted(reached.difference(*classes)))
            chances = [self.ending_in(members, times) for members in classes]
        probabilities = [self.zero] * len(self.chain)
        for members, chance in zip(classes, chances, strict=True):
            weights = self.weights(members)
            share = chance / self.total(weights.values()) if self.chain.normalised else chance
            for state in members:
                probabilities[state] = weights[state] * share
        return LongRun(classes, chances, probabilities)

    def transforms(self, variable: Symbol, start: Mapping[int, Any] | None = None) -> list[Any]:
        """The Laplace transform of each state's probability: its mean time if the chain is stopped at rate s.

        In discrete time z − 1 takes the place of s.
        """
        stop = self.field.ratio(variable) - int(self.chain.discrete)
        graph = {state: {**rates, None: stop} for state, rates in self.graph.items()}
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return [found.get(state, self.zero) for state in self.graph]
