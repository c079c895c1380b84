"""The state diagram of a system of repairable components."""

from collections import defaultdict
from collections.abc import Collection, Hashable
from math import prod

from sympy import S

from ...messages import TooLarge, _
from ..markov.chain import MOST_IN_SYMBOLS, MOST_VALUES_LISTED, Chain
from ..parameters import Parameters
from .components import Component
from .states import Counts, Interchangeable, State, Transitions
from .structure import gates_in, meshes_in, works
from .system import System

# Up to this many components the book's chain, with a state for every combination, is kept.
_MOST_KEPT_APART = 3
_MOST_STATES = 66_000
# States times the components that are looked at in each.
_MOST_WORK = 6_000_000


def _groups(system: System, lump: bool, first_failure: bool, repair: bool = True) -> list[Interchangeable]:
    parents = defaultdict[object, list[object]](list)
    for index, gate in enumerate(gates_in(system.structure)):
        for part in gate.parts:
            parents[part].append(index)
    for mesh in meshes_in(system.structure):
        # No two links of a mesh are taken to be interchangeable.
        for name in mesh.names:
            parents[name].append(name)
    members = system.members
    lump = lump and len(members) > _MOST_KEPT_APART
    own: dict[str, Hashable] = {}
    together = {name: index for index, each in enumerate(system.binding) for name in each.counted_together()}
    for component in members:
        alike = (component.failure_rate, component.repair_rate, tuple(parents[component.name]))
        if component.name in together:
            own[component.name] = (together[component.name], *alike)
        else:
            own[component.name] = alike if lump else (component.copy_of or component.name, *alike)
    sorts = [own, *(dependency.told_apart(own) for dependency in system.binding)]
    grouped: dict[Hashable, list[Component]] = {}
    for component in members:
        grouped.setdefault(tuple(sort[component.name] for sort in sorts), []).append(component)
    groups, some_repaired = [], any(component.repaired for component in members)
    for same in grouped.values():
        first = same[0]
        unrepaired = not repair or (first_failure and first.ages and not first.repaired and some_repaired)
        label = first.copy_of if first.copy_of and all(c.copy_of == first.copy_of for c in same) else None
        names = tuple(component.name for component in same)
        groups.append(
            Interchangeable(
                names, label or "/".join(names), first.failure_rate, S.Zero if unrepaired else first.repair_rate
            )
        )
    return groups


def unrepaired(system: System) -> list[str]:
    """The components that stay down until the system fails, since they have a failure rate and no repair data."""
    return [name for group in _groups(system, False, True) if group.repair_rate == 0 for name in group.names]


def counted_as_one(system: System, names: Collection[str]) -> bool:
    """Whether every chain of the system says only how many of these components are down."""
    return any(set(names) == set(group.names) for group in _groups(system, False, False))


def state_count(system: System) -> int:
    """At most, with equal copies lumped."""
    return prod(len(group.names) + 1 for group in _groups(system, False, False))


def _too_many(limit: int) -> TooLarge:
    return TooLarge(
        _(
            "The chain has more than {limit} states. Declare equal units with “copies”, leave out “crews”, or simulate.",
            limit=limit,
        )
    )


def chain_of(
    system: System, parameters: Parameters, *, lump: bool = False, first_failure: bool = False, repair: bool = True
) -> Chain:
    """States go by the number of components down, then by the order of the components.

    `lump` also merges equal components that are not declared as copies. `first_failure` stops at the down states.
    Without `repair`, nothing is repaired.
    """
    groups = _groups(system, lump, first_failure, repair)
    dependencies = system.binding
    moves: dict[Counts, Transitions] = {}
    queue, down = [(0,) * len(groups)], set()
    seen = set(queue)
    rates = {rate for group in groups for rate in (group.failure_rate, group.repair_rate)}
    most = _MOST_STATES if all(parameters.number(rate) is not None for rate in rates) else MOST_IN_SYMBOLS
    most = min(most, max(MOST_VALUES_LISTED, _MOST_WORK // len(system.members)))
    if not first_failure and prod(len(group.names) + 1 for group in groups if group.failure_rate != 0) > most:
        raise _too_many(most)
    for counts in queue:
        state = State(groups, counts)
        if not works(system.structure, state.failed()):
            down.add(counts)
        moves[counts] = state.independent_transitions()
        for dependency in dependencies:
            moves[counts] = dependency.transitions(state, moves[counts])
        if not (first_failure and counts in down):
            queue += [target for target in moves[counts] if target not in seen]
            seen.update(moves[counts])
        if len(queue) > most:
            raise _too_many(most)
    order = sorted(queue, key=lambda counts: (sum(counts), [-count for count in counts]))
    number = {counts: index for index, counts in enumerate(order)}
    edges = {(number[a], number[b]): rate for a in order for b, rate in moves[a].items() if b in number}
    states = tuple(State(groups, counts).label() for counts in order)
    return Chain(states, edges, frozenset(number[counts] for counts in down), {0: S.One}, parameters)
