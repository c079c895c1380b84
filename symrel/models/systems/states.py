"""A state of a system's chain: how many components are down, in each group of interchangeable ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sympy import Expr, S

from ...messages import Text, _

# For each group, the number of its components that are down.
Counts = tuple[int, ...]
# The rate to each state that can come next.
Transitions = dict[Counts, Expr]


@dataclass(frozen=True)
class Interchangeable:
    """A group of components of which only the number that are down matters."""

    names: tuple[str, ...]
    label: str
    failure_rate: Expr
    repair_rate: Expr

    @cached_property
    def failing(self) -> list[Expr]:
        """The rate of the next failure, by the number that are down."""
        return [(len(self.names) - count) * self.failure_rate for count in range(len(self.names) + 1)]

    @cached_property
    def repairing(self) -> list[Expr]:
        """The rate of the next repair, by the number under repair."""
        return [count * self.repair_rate for count in range(len(self.names) + 1)]


class State(NamedTuple):
    """For a pair of equal pumps and a valve, the counts (1, 0) say that one pump is down."""

    groups: Sequence[Interchangeable]
    counts: Counts

    def failed(self) -> set[str]:
        """The names of the components that are down. Within a group, the first ones stand for any."""
        return {name for group, count in zip(self.groups, self.counts, strict=True) for name in group.names[:count]}

    def after(self, group: int, change: int) -> Counts:
        """The state with one more (1) or one fewer (−1) down in a group."""
        return (*self.counts[:group], self.counts[group] + change, *self.counts[group + 1 :])

    def after_failure_of(self, *names: str) -> Counts:
        """The state in which these components are down too."""
        pairs = zip(self.groups, self.counts, strict=True)
        return tuple(count + sum(name in names for name in group.names[count:]) for group, count in pairs)

    def independent_transitions(self) -> Transitions:
        """Every working component may fail, and every failed one is being repaired."""
        found = {}
        for index, (group, count) in enumerate(zip(self.groups, self.counts, strict=True)):
            for change, rate in ((1, group.failing[count]), (-1, group.repairing[count])):
                if rate is not S.Zero:
                    found[self.after(index, change)] = rate
        return found

    def label(self) -> Text:
        down = [
            group.label if len(group.names) == 1 else f"{count} × {group.label}"
            for group, count in zip(self.groups, self.counts, strict=True)
            if count
        ]
        return _("down: {names}", names=down) if down else _("all up")
