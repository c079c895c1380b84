"""The state diagram of a system of repairable components."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from math import prod

from sympy import Expr, S

from ...messages import Text, TooLarge, _
from ..markov.chain import MOST_IN_SYMBOLS, MOST_VALUES_LISTED, Chain
from ..parameters import Parameters
from .components import Component
from .structure import gates_in, meshes_in, works
from .system import System

# Up to this many components the book's chain, with a state for every combination, is kept.
_MOST_KEPT_APART = 3
_MOST_STATES = 66_000
# States times the components that are looked at in each.
_MOST_WORK = 6_000_000

Counts = tuple[int, ...]


@dataclass(frozen=True)
class _Group:
    """Interchangeable components, of which only the number that are down matters."""

    names: tuple[str, ...]
    label: str
    failure_rate: Expr
    repair_rate: Expr

    @cached_property
    def failing(self) -> list[Expr]:
        """By the number that are down."""
        return [(len(self.names) - count) * self.failure_rate for count in range(len(self.names) + 1)]

    @cached_property
    def repairing(self) -> list[Expr]:
        """By the number under repair."""
        return [count * self.repair_rate for count in range(len(self.names) + 1)]


def _groups(system: System, lump: bool, first_failure: bool) -> list[_Group]:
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
    grouped: dict[object, list[Component]] = {}
    previous, run = None, 0
    for component in members:
        alike = (component.failure_rate, component.repair_rate, tuple(parents[component.name]))
        kind = alike if lump else (component.copy_of or component.name, *alike)
        # With too few crews the order of repair matters, so only neighbours are alike.
        run += kind != previous and not system.independent
        grouped.setdefault((kind, run), []).append(component)
        previous = kind
    groups, some_repaired = [], any(component.repaired for component in members)
    for same in grouped.values():
        first = same[0]
        unrepaired = first_failure and first.ages and not first.repaired and some_repaired
        label = first.copy_of if first.copy_of and all(c.copy_of == first.copy_of for c in same) else None
        names = tuple(component.name for component in same)
        groups.append(
            _Group(names, label or "/".join(names), first.failure_rate, S.Zero if unrepaired else first.repair_rate)
        )
    return groups


def unrepaired(system: System) -> list[str]:
    """The components that stay down until the system fails, since they have a failure rate and no repair data."""
    return [name for group in _groups(system, False, True) if group.repair_rate == 0 for name in group.names]


def state_count(system: System) -> int:
    """At most, with equal copies lumped."""
    return prod(len(group.names) + 1 for group in _groups(system, False, False))


def _label(groups: list[_Group], counts: Counts) -> Text:
    down = [
        group.label if len(group.names) == 1 else f"{count} × {group.label}"
        for group, count in zip(groups, counts, strict=True)
        if count
    ]
    return _("down: {names}", names=down) if down else _("all up")


def _moves(groups: list[_Group], counts: Counts, crews: int) -> dict[Counts, Expr]:
    moves = {}
    for index, (group, count) in enumerate(zip(groups, counts, strict=True)):
        repairing = min(count, crews) if group.repair_rate is not S.Zero else 0
        crews -= repairing
        for change, rate in ((1, group.failing[count]), (-1, group.repairing[repairing])):
            if rate is not S.Zero:
                moves[(*counts[:index], count + change, *counts[index + 1 :])] = rate
    return moves


def _too_many(limit: int) -> TooLarge:
    return TooLarge(
        _(
            "The chain has more than {limit} states. Declare equal units with “copies”, leave out “crews”, or simulate.",
            limit=limit,
        )
    )


def chain_of(system: System, parameters: Parameters, *, lump: bool = False, first_failure: bool = False) -> Chain:
    """States go by the number of components down, then by the order of the components.

    `lump` also merges equal components that are not declared as copies. `first_failure` stops at the down states.
    """
    groups = _groups(system, lump, first_failure)
    crews = len(system.members) if system.crews is None else system.crews
    moves: dict[Counts, dict[Counts, Expr]] = {}
    queue, down = [(0,) * len(groups)], set()
    seen = set(queue)
    rates = {rate for group in groups for rate in (group.failure_rate, group.repair_rate)}
    most = _MOST_STATES if all(parameters.number(rate) is not None for rate in rates) else MOST_IN_SYMBOLS
    most = min(most, max(MOST_VALUES_LISTED, _MOST_WORK // len(system.members)))
    if not first_failure and prod(len(group.names) + 1 for group in groups if group.failure_rate != 0) > most:
        raise _too_many(most)
    for counts in queue:
        failed = {name for group, count in zip(groups, counts, strict=True) for name in group.names[:count]}
        if not works(system.structure, failed):
            down.add(counts)
        moves[counts] = _moves(groups, counts, crews)
        if not (first_failure and counts in down):
            queue += [target for target in moves[counts] if target not in seen]
            seen.update(moves[counts])
        if len(queue) > most:
            raise _too_many(most)
    order = sorted(queue, key=lambda counts: (sum(counts), [-count for count in counts]))
    number = {counts: index for index, counts in enumerate(order)}
    edges = {(number[a], number[b]): rate for a in order for b, rate in moves[a].items() if b in number}
    states = tuple(_label(groups, counts) for counts in order)
    return Chain(states, edges, frozenset(number[counts] for counts in down), {0: S.One}, parameters)
