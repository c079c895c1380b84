"""A structure with its components."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import Expr, Rational, S, Symbol

from ...algebra.names import fresh, indexed, plain_subscript, subscripts
from ...algebra.numerals import with_decimals
from ...algebra.textbook import written
from ...messages import Message, NoAnswer, _
from ..outline import first_few
from ..parameters import Parameters
from .components import Component
from .factorising import in_gates
from .lives import Life
from .standby import Standby
from .structure import Gate, Node, meshes_in, names_in


@dataclass(frozen=True)
class System:
    """A structure and its components, which are in the order of repair.

    `crews` is None where every component has its own. `spurs` name the components that the structure does not hold,
    such as the links of a network that lie on no route.
    """

    structure: Node
    components: Mapping[str, Component]
    crews: int | None = None
    repair: bool = True
    # In a student's mistake: a gate, and the code of the wrong rule that is applied to it.
    slip: tuple[Gate, str] | None = None

    spurs: frozenset[str] = frozenset()

    @cached_property
    def occupying(self) -> list[str]:
        """The spurs that can keep a component of the structure waiting for a crew."""
        if self.crews is None or not self.repair or not self.spurs:
            return []
        present = set(names_in(self.structure))
        queue = [
            name
            for name, c in self.components.items()
            if name in present or (name in self.spurs and (c.failure_rate is not None or c.life))
        ]
        # A spur behind the last of the structure's components gives way to them all.
        while queue and queue[-1] not in present:
            queue.pop()
        return [name for name in queue if name not in present] if len(queue) > self.crews else []

    @cached_property
    def members(self) -> list[Component]:
        """The components on which the system's working depends."""
        present = {*names_in(self.structure), *self.occupying}
        return [component for name, component in self.components.items() if name in present]

    @cached_property
    def subscripts(self) -> dict[str, str]:
        """A subscript of its own for each component, copy and standby group, and for what copies are copies of."""
        own = {c.copy_of or name: c.subscript for name, c in self.components.items() if c.subscript}
        return own | subscripts((name for name in self.components if name not in own), set(own.values()))

    def symbol(self, base: str, name: str) -> Symbol:
        return indexed(base, self.subscripts[name])

    def renamings(self) -> list[Message]:
        """Says whose a subscript is, where it is not just the letters and digits of a name."""
        marks = ((c.copy_of or c.name, self.subscripts[c.copy_of or c.name]) for c in self.members)
        pairs = [
            _("{mark} for {name}", mark=mark, name=name)
            for name, mark in dict(marks).items()
            if mark != plain_subscript(name)
        ]
        return [_("Some names are alike, so the subscripts are: {pairs}.", pairs=first_few(pairs))] if pairs else []

    @property
    def has_repair_data(self) -> bool:
        return self.crews is not None or any(component.repaired for component in self.members)

    @property
    def counts_repair(self) -> bool:
        return self.repair and self.has_repair_data

    @property
    def independent(self) -> bool:
        return self.crews is None or self.crews >= len(self.members)

    @property
    def timed_chances(self) -> list[str]:
        """The components that have a probability at the time t, which says nothing of when they fail."""
        return [component.name for component in self.members if component.timed]

    @property
    def timed_repairs(self) -> list[str]:
        """The components whose repair time is not exponential: no chain describes them, but the long run needs only its mean."""
        return [component.name for component in self.members if component.repair_life]

    @property
    def suffix(self) -> str:
        """The subscript of the equivalent component."""
        gate = self.structure
        if isinstance(gate, Gate) and all(isinstance(part, str) for part in gate.parts):
            return "s" if gate.series else "p" if gate.parallel else "S"
        return "S"

    def crew_rules(self) -> list[Message]:
        """What a derivation or a simulation says of the crews, where a component may have to wait."""
        if self.independent or not self.repair:
            return []
        rules = [
            _(
                "With {count} crew(s), the first listed of the failed components is repaired first, and others wait.",
                count=self.crews,
            )
        ]
        if self.occupying:
            rules.append(
                _("These cannot fail the system, but their repairs occupy a crew: {names}.", names=self.occupying)
            )
        return rules

    def in_gates(self) -> "System":
        """For what needs gates where a network has meshes."""
        return replace(self, structure=in_gates(self.structure)) if meshes_in(self.structure) else self

    def require_numbers_of_copies(self) -> None:
        for component in self.members:
            if component.copies is not S.One:
                raise NoAnswer(_("Give a number for the copies of “{name}”.", name=component.name))

    def require_rates(self) -> None:
        self.require_numbers_of_copies()
        for component in self.members:
            if component.failure_rate is None:
                raise NoAnswer(_("This needs a constant failure rate for “{name}”.", name=component.name))


def with_named_switches(system: System, parameters: Parameters) -> tuple[System, dict[Symbol, Expr]]:
    """The system with a symbol for each switch that is a bare number, and those numbers as they are written.

    An approximation could not tell from 0.05λt alone that 0.05 is the chance of a failure of its own.
    """
    components, numbers = {}, dict[Symbol, Expr]()
    for component in system.members:
        if isinstance(life := component.life, Standby) and life.switch.is_number and 0 < life.switch < 1:
            symbol = fresh(parameters.symbols.union(numbers), "p")
            numbers[symbol] = with_decimals(written(life.switch))
            components[component.name] = replace(component, life=replace(life, switch=symbol))
    return (replace(system, components={**system.components, **components}) if numbers else system), numbers


def with_constant_rates(system: System, parameters: Parameters) -> System:
    """The system with a constant rate for each life distribution. In the long run only the mean of a life matters."""
    components = dict(system.components)
    for name, component in components.items():
        if isinstance(component.life, Life) and (mean := parameters.number(component.life.mean_duration())):
            components[name] = replace(component, life=None, failure_rate=Rational(1 / float(mean)))
    return replace(system, components=components)
