"""A state diagram."""

import re
from collections.abc import Container, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain as joined
from typing import Any

from sympy import Add, Expr, Symbol, count_ops

from ...algebra.balance import reachable
from ...algebra.names import TIME, fresh, subscripts
from ...algebra.units import DURATION, PURE, Dimension
from ...messages import LANGUAGES, InputError, Text, _, say, suggestion
from ..fingerprints import graph_digest
from ..parameters import Parameters

MAX_STATES = 250_000
# A derivation lists the states and their equations up to this many.
MOST_LISTED = 16
# A result is listed for each state up to this many.
MOST_VALUES_LISTED = 2048
MOST_IN_SYMBOLS = 5000
STEP = Symbol("n")
_NUMBER = re.compile(r"[0-9]+")


@dataclass(frozen=True)
class Chain:
    """A Markov chain: its states, and the arrows between them. One repairable component is

        Chain(("up", "down"), {(0, 1): λ, (1, 0): μ}, down=frozenset([1]), initial={0: 1}, parameters=…)

    States are counted from 0 here, and are shown by their `marks`.
    """

    states: tuple[Text, ...]
    # The transitions between different states: their rates, or in discrete time their probabilities.
    rates: Mapping[tuple[int, int], Expr]
    down: frozenset[int]
    initial: Mapping[int, Expr]
    parameters: Parameters
    discrete: bool = False
    # Whether its matrices go by columns, or by rows.
    columns: bool = True
    # Where the author draws each state, as x + yj; empty for an automatic layout.
    positions: tuple[complex, ...] = ()

    def __len__(self) -> int:
        return len(self.states)

    @cached_property
    def graph(self) -> dict[int, dict[int, Expr]]:
        graph: dict[int, dict[int, Expr]] = {state: {} for state in range(len(self))}
        for source, target in sorted(self.rates):
            graph[source][target] = self.rates[source, target]
        return graph

    @cached_property
    def matrix(self) -> Any:
        """The rates of a chain of numbers as a sparse matrix of floats, with a row for each source."""
        import numpy
        from scipy.sparse import csr_array

        from ...algebra.stiff import out_of_range

        ends = numpy.fromiter(joined.from_iterable(self.rates), numpy.int32, 2 * len(self.rates))
        try:
            floats = [rate.p / rate.q if rate.is_Rational else float(rate) for rate in self.rates.values()]
        except OverflowError:
            raise out_of_range() from None
        if not all(floats):
            raise out_of_range()
        return csr_array((floats, (ends[::2], ends[1::2])), (len(self), len(self)), float)

    @cached_property
    def formulas(self) -> frozenset[Expr]:
        """The distinct rates and starting probabilities that are not plain numbers."""
        return frozenset(expr for expr in joined(self.rates.values(), self.initial.values()) if not expr.is_Rational)

    @cached_property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset().union(*(expr.free_symbols for expr in self.formulas))

    @property
    def has_numbers(self) -> bool:
        """Whether it has symbols, and every one of them has a value."""
        return bool(self.symbols) and all(symbol in self.parameters.values for symbol in self.symbols)

    @cached_property
    def up(self) -> list[int]:
        return [state for state in range(len(self)) if state not in self.down]

    @property
    def listed(self) -> bool:
        return len(self) <= MOST_LISTED

    @property
    def time(self) -> Symbol:
        return STEP if self.discrete else TIME

    @property
    def duration(self) -> Dimension:
        return PURE if self.discrete else DURATION

    def name(self, *choices: str) -> Symbol:
        return fresh(self.parameters.symbols, *choices)

    @cached_property
    def _own_marks(self) -> list[str] | None:
        """Where the author numbers states otherwise than from 1, another numbering would only confuse."""
        names = [name for name in self.states if isinstance(name, str)]
        if len(names) < len(self) or all(name == str(n) for n, name in enumerate(names, 1) if _NUMBER.fullmatch(name)):
            return None
        # Numbers come first, so that it is never one of them that gets a letter.
        numbers = {name for name in names if _NUMBER.fullmatch(name)}
        others = subscripts((name for name in names if name not in numbers), numbers)
        return [others.get(name, name) for name in names]

    def mark(self, state: int) -> str:
        """What a state is called in subscripts, steps and figures: its place from 1, or the author's own number."""
        return self._own_marks[state] if self._own_marks else str(state + 1)

    def marks(self, states: Iterable[int]) -> list[str]:
        return [self.mark(state) for state in sorted(states)]

    def of_state(self, base: str, state: int) -> Symbol:
        """P₁, f₂ and the like."""
        return self.name(f"{base}_{self.mark(state)}", f"{base}_s{self.mark(state)}")

    def exit_rate(self, state: int) -> Expr:
        total = Add(*self.graph[state].values())
        # λp + λ(1 − p) is λ.
        return (
            min(total, total.expand(), key=count_ops) if any(term.has(Add) for term in Add.make_args(total)) else total
        )

    def rate_into(self, state: int, targets: Container[int]) -> Expr:
        return Add(*(rate for target, rate in self.graph[state].items() if target in targets))

    def reachable(self) -> list[int]:
        return sorted(reachable(self.graph, self.initial))

    def absorbing(self, states: Iterable[int]) -> "Chain":
        """The chain in which some states are never left."""
        stuck = set(states)
        return replace(self, rates={edge: rate for edge, rate in self.rates.items() if edge[0] not in stuck})

    def closed_classes(self) -> list[list[int]]:
        """The sets of states that are never left once entered."""
        if len(reachable(self.graph, [0])) == len(self):
            backward: dict[int, dict[int, None]] = {}
            for source, target in self.rates:
                backward.setdefault(target, {})[source] = None
            if len(reachable(backward, [0])) == len(self):
                return [list(range(len(self)))]
        import networkx

        diagram = networkx.DiGraph({state: list(targets) for state, targets in self.graph.items()})
        return sorted(sorted(members) for members in networkx.attracting_components(diagram))

    def without_zeros(self) -> "Chain":
        """The chain without the transitions and the starts that its values make impossible."""
        zeros = {expr for expr in self.formulas if self.parameters.number(expr) == 0}
        if not zeros:
            return self

        def possible(entries: Mapping) -> dict:
            return {key: expr for key, expr in entries.items() if expr not in zeros}

        return replace(self, rates=possible(self.rates), initial=possible(self.initial))

    def with_numbers(self) -> "Chain":
        """The chain with the values in it, without the transitions that they make impossible."""
        if not self.symbols:
            return self
        filled = {expr: self.parameters.resolved(expr).xreplace(self.parameters.values) for expr in self.formulas}
        zeros = {expr for expr, number in filled.items() if number == 0}

        def numbers(entries: Mapping) -> dict:
            return {key: filled.get(expr, expr) for key, expr in entries.items() if expr not in zeros}

        return replace(self, rates=numbers(self.rates), initial=numbers(self.initial))

    def digest(self) -> str:
        """The same for every chain with these arrows, whatever its names and rates, and for its lumped form."""
        colours: dict[Hashable, str] = {state: str((state in self.initial, self.discrete)) for state in self.graph}
        return graph_digest(colours, dict(self.graph.items()), set)

    def chosen(self, names: Iterable[str]) -> frozenset[int]:
        """States by name or, where no state has that name, by mark."""
        known = {
            say(state, lang): index for lang in reversed(list(LANGUAGES)) for index, state in enumerate(self.states)
        }
        numbered = {self.mark(index): index for index in range(len(self))} | known
        for name in names:
            if name not in numbered:
                hint = suggestion(name, (say(state, "en") for state in self.states))
                raise InputError(_("There is no state “{name}”. {hint}", name=name, hint=hint))
        return frozenset(numbered[name] for name in names)
