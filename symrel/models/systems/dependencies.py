"""The ways in which components affect one another. Each changes the transitions of the system's chain.

To add one, subclass `Dependency`, implement `transitions`, and put an instance among a `System`'s `dependencies`.
Multiplying probabilities is then no longer offered where it would be wrong, and the chain answers instead.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from sympy import S

from ...messages import Message, Text, _, plural
from .states import State, Transitions

if TYPE_CHECKING:
    from .system import System


class Dependency(ABC):
    """A reason why components do not fail, or are not repaired, each on its own."""

    # True if it changes nothing in a system that is not repaired.
    only_in_repair: ClassVar[bool] = False

    @abstractmethod
    def transitions(self, state: State, given: Transitions) -> Transitions:
        """The transitions out of a state, from those that it would have without this dependency."""

    def binds(self, system: "System") -> bool:
        """Whether it has any effect in a system."""
        return True

    def told_apart(self, sorts: Mapping[str, Hashable]) -> Mapping[str, Hashable]:
        """Components of one sort are counted together in the chain. This gives their sorts under the dependency.

        Unless a subclass knows better, no two are alike.
        """
        return {name: name for name in sorts}

    def counted_together(self) -> Collection[str]:
        """Components that even a small chain counts together if they are equal, and never with any others."""
        return ()

    def refusal(self, system: "System") -> Message | None:
        """Why no chain describes a system with this dependency."""
        return None

    def rules(self, system: "System") -> Sequence[Text]:
        """What a derivation or a simulation says of it."""
        return []


@dataclass(frozen=True)
class Crews(Dependency):
    """Only `count` repairs can go on at once. They are those of the failed components that are listed first."""

    only_in_repair = True

    count: int

    def transitions(self, state: State, given: Transitions) -> Transitions:
        found, free = dict(given), self.count
        for index, (group, down) in enumerate(zip(state.groups, state.counts, strict=True)):
            if not down or group.repair_rate is S.Zero:
                continue
            served = min(down, free)
            free -= served
            if served:
                found[state.after(index, -1)] = group.repairing[served]
            else:
                del found[state.after(index, -1)]
        return found

    def binds(self, system: "System") -> bool:
        return self.count < len(system.members)

    def told_apart(self, sorts: Mapping[str, Hashable]) -> Mapping[str, Hashable]:
        """The order of repair matters, so only neighbours in the list are alike."""
        found, previous, run = {}, None, 0
        for name, sort in sorts.items():
            if sort != previous:
                previous, run = sort, run + 1
            found[name] = run
        return found

    def rules(self, system: "System") -> list[Message]:
        rules = [
            plural(
                "With {count} crew, the first listed of the failed components is repaired first, and others wait.",
                "With {count} crews, the first listed of the failed components are repaired first, and others wait.",
                self.count,
            )
        ]
        if system.occupying:
            rules.append(
                _("These cannot fail the system, but their repairs occupy a crew: {names}.", names=system.occupying)
            )
        return rules
