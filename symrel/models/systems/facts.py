"""The facts of a structure: every subgroup, each conditional case, each path and each cut."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from ...algebra.names import TIME
from ...algebra.textbook import written
from ..facts import Evaluate, Fact
from .minimal_sets import minimal_cuts, minimal_paths
from .structure import Gate, Node, gates_in, given, is_coherent, meshes_in, names_in, shared_names
from .system import System

_MOST_COMPONENTS = 30
# Where components are shared, or the structure is a network, the work doubles with each of them.
_MOST_CONDITIONED = 8
_MOST_PARTS_COMBINED = 5


def _exactly(chances: Sequence[float]) -> list[float]:
    """The probabilities that none of some parts works, that one does, and so on."""
    found = [1.0]
    for chance in chances:
        found = [a * (1 - chance) + b * chance for a, b in zip([*found, 0.0], [0.0, *found], strict=True)]
    return found


class _Chances:
    """The probability that each part of a structure works."""

    def __init__(self, components: Mapping[str, float]) -> None:
        self.known: dict[Node, float] = {True: 1.0, False: 0.0, **components}  # type: ignore[dict-item]

    def __call__(self, node: Node) -> float:
        if node not in self.known:
            assert isinstance(node, Gate)
            if shared := shared_names(node):
                name = shared.most_common(1)[0][0]
                up, down = (self(given(node, {name: state})) for state in (True, False))
                self.known[node] = self(name) * up + (1 - self(name)) * down
            else:
                self.known[node] = sum(_exactly([self(part) for part in node.parts])[node.need :])
        return self.known[node]


def _subgroups(top: Node) -> Iterator[Gate]:
    for gate in gates_in(top):
        yield gate
        if (gate.series or gate.parallel) and len(gate.parts) <= _MOST_PARTS_COMBINED:
            for size in range(2, len(gate.parts)):
                yield from (Gate(size if gate.series else 1, parts) for parts in combinations(gate.parts, size))


def _cases(top: Node) -> Iterator[dict[str, bool]]:
    """The states of one component, or of two where one may not be enough to leave only series and parallel."""
    tangled = any(map(shared_names, gates_in(top)))
    for size in (1, 2) if tangled else (1,):
        for names in combinations(names_in(top), size):
            yield from (dict(zip(names, states, strict=True)) for states in product((True, False), repeat=size))


def _of_chances(top: Node, components: Mapping[str, float], named: bool) -> Iterator[Fact]:
    chance = _Chances(components)
    yield from map(Fact, components.values())
    for gate in _subgroups(top):
        yield Fact(chance(gate), frozenset(gate.names if named else ()))
        if not (gate.series or gate.parallel) or len(set(map(chance, gate.parts))) == 1 < gate.need + gate.parallel:
            exactly = _exactly([chance(part) for part in gate.parts])
            yield from (
                Fact(value) for count in range(len(exactly)) for value in (exactly[count], sum(exactly[count:]))
            )
    if len(components) > _MOST_CONDITIONED:
        return
    for states in _cases(top):
        left = given(top, states)
        weight = math.prod(components[name] if works else 1 - components[name] for name, works in states.items())
        yield from map(Fact, (chance(left), weight * chance(left), weight * (1 - chance(left))))
        yield from (Fact(chance(gate)) for gate in _subgroups(left))
    yield from (Fact(math.prod(components[name] for name in path)) for path in minimal_paths(top, components))
    yield from (Fact(math.prod(1 - components[name] for name in cut)) for cut in minimal_cuts(top, components))


def system_facts(system: System, evaluate: Evaluate) -> Iterator[Fact]:
    members, meshed = system.members, bool(meshes_in(system.structure))
    if len(members) > (_MOST_CONDITIONED if meshed else _MOST_COMPONENTS) or not is_coherent(system.structure):
        return
    top = system.in_gates().structure
    if len(members) > _MOST_CONDITIONED and any(map(shared_names, gates_in(top))):
        return
    rates = {c.name: evaluate(written(c.failure_rate)) for c in members if c.failure_rate and c.reliability is None}
    if not (system.counts_repair and len(rates) == len(members)):
        chances = {c.name: c.survival(TIME) if c.reliability is None else written(c.reliability) for c in members}
        yield from _of_chances(top, {name: evaluate(tree) for name, tree in chances.items()}, named=not meshed)
    else:
        times = {c.name: 1 / evaluate(written(c.repair_rate)) for c in members}
        yield from _of_chances(top, {name: 1 / (1 + rates[name] * times[name]) for name in rates}, named=False)
        for cut in minimal_cuts(top, rates) if len(members) <= _MOST_CONDITIONED else ():
            down, leaving = math.prod(rates[name] * times[name] for name in cut), sum(1 / times[name] for name in cut)
            yield from map(Fact, (down, leaving, 1 / leaving, down * leaving, *(rates[n] * times[n] for n in cut)))
    for group in (*(gate.names for gate in _subgroups(top)), *zip(rates)):
        if rate := sum(rates.get(name, 0.0) for name in group):
            yield from map(Fact, (rate, 1 / rate, rate * evaluate(TIME)))
