"""The arithmetic of a chain in exact rational functions. Other arithmetics replace parts of it."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from sympy import Expr, Symbol

from ...algebra.balance import eliminated_weights, occupancy, passage_time, reachable, reversible_weights
from ...algebra.ratio import Field, cleared, summed, too_large
from ...messages import NoAnswer, _
from .chain import MOST_IN_SYMBOLS, MOST_LISTED, Chain

# Past these sizes a formula explains nothing, and the numbers are used if there are any.
_MOST_TERMS = 5000
_MOST_TERMS_WITH_NUMBERS = 48
# Python prints no longer integer.
_MOST_BITS = 14_000
_MOST_SYMBOLS_IN_LARGE_CHAIN = 4
_MOST_STATES_WITH_NUMBERS = 512
_MOST_MONOMIALS = 200_000


@dataclass(frozen=True)
class LongRun:
    """The closed classes that can be reached. The probabilities are weights over a `total`, which is divided by last.

    `weighted` adds up the weights of some states, each times its own factor.
    """

    classes: list[list[int]]
    weighted: Callable[[Mapping[int, Any]], Any]
    total: Any
    one: Any

    def mean(self, rewards: Mapping[int, Any]) -> Any:
        return self.weighted(rewards) / self.total

    def weight(self, states: Iterable[int]) -> Any:
        return self.weighted(dict.fromkeys(states, self.one))

    def share(self, states: Iterable[int]) -> Any:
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


class Solver:
    """`variable` is that of a transform."""

    def __init__(self, chain: Chain, variable: Symbol | None = None) -> None:
        self.chain = chain
        self._variable = variable
        self._reversible: dict[int, dict[int, Any] | None] = {}

    @cached_property
    def field(self) -> Field:
        chain, size, count = self.chain, len(self.chain), len(self.chain.symbols)
        many = size > _MOST_STATES_WITH_NUMBERS or (size > MOST_LISTED and count > _MOST_SYMBOLS_IN_LARGE_CHAIN)
        if size > MOST_IN_SYMBOLS or size * count > _MOST_MONOMIALS or (many and chain.has_numbers):
            raise too_large()
        return Field([*chain.formulas, *filter(None, [self._variable])])

    @cached_property
    def one(self) -> Any:
        return self.field.one

    @cached_property
    def zero(self) -> Any:
        return self.field.zero

    @cached_property
    def graph(self) -> dict[int, dict[int, Any]]:
        return {state: self._numbers(rates) for state, rates in self.chain.graph.items()}

    @cached_property
    def initial(self) -> dict[int, Any]:
        return self._numbers(self.chain.initial)

    def _numbers(self, entries: Mapping[int, Expr]) -> dict[int, Any]:
        return {key: self.number(expr) for key, expr in entries.items()}

    def number(self, expr: Expr) -> Any:
        return self.field.ratio(expr)

    def expression(self, number: Any) -> Expr:
        sides = (number.numerator, number.denominator)
        if max(map(len, sides)) > 4 * _MOST_TERMS:
            raise too_large()
        expr = self.field.expression(number, self._variable)
        sums = [base for part in expr.args if (base := part.base if part.is_Pow else part).is_Add]
        size = len(expr.args) + (0 if expr.is_Add else sum(len(part.args) - 1 for part in sums))
        if size > (_MOST_TERMS_WITH_NUMBERS if self.chain.has_numbers else _MOST_TERMS):
            raise too_large()
        if len(self.chain) > MOST_LISTED and self.chain.symbols:
            numbers = [term.as_coeff_Mul()[0] for part in (expr, *sums) for term in (part, *part.args)]
            if max(max(number.p.bit_length(), number.q.bit_length()) for number in numbers) > _MOST_BITS:
                raise too_large()
        return expr

    def total(self, numbers: Iterable[Any]) -> Any:
        return summed(numbers, self.zero)

    def within(self, states: Iterable[int]) -> dict[int, dict[int, Any]]:
        return {state: self.graph[state] for state in states}

    def times(self, states: Iterable[int], start: Mapping[int, Any] | None = None) -> dict[int, Any]:
        """The mean time in each of some states before they are left for good."""
        graph = self.within(states)
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return {state: found.get(state, self.zero) for state in graph}

    def rates_into(self, sources: Iterable[int], targets: Container[int]) -> dict[int, Any]:
        """For each of the sources that has one, its rate into the targets."""
        found = {s: [rate for target, rate in self.graph[s].items() if target in targets] for s in sources}
        return {source: self.total(rates) for source, rates in found.items() if rates}

    def endings(self, classes: list[list[int]], times: Mapping[int, Any], started: bool = True) -> list[Any]:
        """The chance of being absorbed in each class, from the mean times before; with `started`, or starting there."""
        places = {state: place for place, members in enumerate(classes) for state in members}
        parts = [[self.initial[s] for s in members if started and s in self.initial] for members in classes]
        for state, time in times.items():
            for target, rate in self.graph[state].items():
                if target in places:
                    parts[places[target]].append(time * rate)
        return list(map(self.total, parts))

    def reversible(self, members: list[int]) -> dict[int, Any] | None:
        """The weights of a closed class in which every transition is balanced by its reverse."""
        if members[0] not in self._reversible:
            self._reversible[members[0]] = reversible_weights(self.within(members), members[0], self.one)
        return self._reversible[members[0]]

    def weights(self, members: list[int]) -> dict[int, Any]:
        """Numbers in the proportion of the probabilities within a closed class."""
        if found := self.reversible(members):
            return found
        found = eliminated_weights(self.within(members), members[0], self.one)
        return dict(
            zip(found, cleared([(weight.numerator, weight.denominator) for weight in found.values()]), strict=True)
        )

    def classes(self) -> list[list[int]]:
        """The closed classes that can be reached."""
        classes = self.chain.closed_classes()
        reached = set(self.chain.reachable()) if len(classes) > 1 else classes[0]
        return [members for members in classes if members[0] in reached]

    def long_run(self) -> LongRun:
        classes, weights = self.classes(), {}
        if len(classes) == 1:
            weights = self.weights(classes[0])
            total = self.total(weights.values()) if self.chain.normalised else weights[classes[0][0]]
        else:
            total, times = self.one, self.times(sorted(set(self.chain.reachable()).difference(*classes)))
            for members, chance in zip(classes, self.endings(classes, times), strict=True):
                own = self.weights(members) if len(members) > 1 else {members[0]: self.one}
                share = chance / (self.total(own.values()) if self.chain.normalised else own[members[0]])
                weights |= {state: weight * share for state, weight in own.items()}

        def weighted(rewards: Mapping[int, Any]) -> Any:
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
    def working_times(self) -> dict[int, Any]:
        return self.times(self.working)

    def mean_time(self) -> Any:
        """The mean time until a down state is first entered."""
        if not (row := self.row):
            return self.total(self.working_times.values())
        graph, number = self.chain.graph, self.number
        onward = [number(graph[state][following]) for state, following in pairwise(row)]
        back = [graph[state].get(before) for before, state in zip([-1, *row], row[:-1], strict=False)]
        if (
            self.chain.symbols
            and sum(rate.numerator.leading_coefficient().bit_length() - 1 for rate in onward) > _MOST_BITS
        ):
            raise too_large()
        return passage_time(onward, [self.zero if rate is None else number(rate) for rate in back])

    def transforms(self, variable: Symbol, start: Mapping[int, Any] | None = None) -> list[Any]:
        """The Laplace transform of each state's probability: its mean time if the chain is stopped at rate s.

        In discrete time z − 1 takes the place of s.
        """
        stop = self.field.ratio(variable) - int(self.chain.discrete)
        graph = {state: {**rates, None: stop} for state, rates in self.graph.items()}
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return [found.get(state, self.zero) for state in self.graph]
