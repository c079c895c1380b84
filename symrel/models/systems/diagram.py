"""A structure as a binary decision diagram, for what is too large to reduce by hand."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from functools import reduce
from operator import and_, itemgetter, or_
from typing import Any

from sympy import Rational

from ...messages import TooLarge, _
from ...messages.progress import report
from .mesh import Mesh
from .structure import Gate, Node, gates_in, names_in

MAX_NODES = 1 << 21
_MOST_IN_A_SMALL_MANAGER = 100
_DIGITS_OF_SLOPES = 57
_BUILDING = _("Building a decision diagram")

# The chances of working and of having failed. Neither is found from the other, so a tiny one keeps its digits.
Pair = tuple[Any, Any]
# A node is its level, its index and the indices of its two branches; branches come first. Index 0 is false, or the
# empty family, and index 1 is true.
Table = list[tuple[int, int, int, int]]


def in_floats(chances: Mapping[str, Rational]) -> dict[str, Pair]:
    """From each component's exact chance of working."""
    return {name: (chance.p / chance.q, (chance.q - chance.p) / chance.q) for name, chance in chances.items()}


def in_decimals(chances: Mapping[str, Rational]) -> dict[str, Pair]:
    return {name: (Decimal(c.p) / c.q, Decimal(c.q - c.p) / c.q) for name, c in chances.items()}


def too_many_nodes() -> TooLarge:
    return TooLarge(
        _("The structure needs more than {limit} nodes in a decision diagram. Simulate it.", limit=MAX_NODES)
    )


def capacities(variables: int) -> Iterator[tuple[int, int, int]]:
    """For a manager, from the smallest: its nodes, its cache and its threads.

    Setting a large cache up takes longer than a small diagram does. But with a cache that is small for the diagram,
    the same results are worked out again and again, for hours.
    """
    if variables <= _MOST_IN_A_SMALL_MANAGER:
        nodes = 1 << min(max(12, variables), 16)
        yield nodes, nodes // 2, 1
    yield 1 << 19, 1 << 17, 1
    yield MAX_NODES, MAX_NODES // 2, 1


def table_of(root: Any, false: Any, true: Any) -> tuple[Table, int]:
    """The nodes, and the index of the root."""
    indices, pending, table = {false: 0, true: 1}, [], []
    if root not in indices:
        indices[root] = 2
        pending.append(root)
    number, count = indices.setdefault, 3
    for index, node in enumerate(pending, 2):
        high, low = node.cofactors()
        if (upper := number(high, count)) == count:
            pending.append(high)
            count += 1
        if (lower := number(low, count)) == count:
            pending.append(low)
            count += 1
        table.append((node.node_var(), index, upper, lower))
    table.sort(key=itemgetter(0), reverse=True)
    return table, indices[root]


def _depth_first(top: Node, rank: Callable[[Any], Any]) -> list[str]:
    """What belongs together stays together."""
    order: dict[str, None] = {}
    seen, pending = set[int](), [top]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            order[node] = None
        elif isinstance(node, Mesh):
            order |= dict.fromkeys(node.links[link].component for link, _highs, _lows in node.levels)
        elif isinstance(node, Gate) and id(node) not in seen:
            seen.add(id(node))
            pending += sorted(node.parts, key=rank)[::-1]
    return list(order)


def _orders(top: Node) -> Iterator[list[str]]:
    """First what is shared most, then what is shallow, and last the components of one gate alone; or else by size."""
    uses: dict[object, int] = {}
    depths: dict[int, int] = {}

    def measure(gate: Gate) -> int:
        depth = 0
        for part in gate.parts:
            key = part if isinstance(part, str) else id(part)
            uses[key] = uses.get(key, 0) + 1
            if isinstance(part, Gate):
                depth = max(depth, depths.get(id(part)) or measure(part))
        depths[id(gate)] = depth + 1
        return depth + 1

    def rank(part: Node) -> tuple[bool, int, int]:
        if isinstance(part, str):
            return uses[part] == 1, -uses[part], 0
        return False, -uses[id(part)], depths.get(id(part), 1)

    if isinstance(top, Gate):
        measure(top)
    yield _depth_first(top, rank)
    yield _depth_first(top, lambda part: len(names_in(part)))


class _Builder:
    def __init__(self, structure: Node, names: list[str], capacity: tuple[int, int, int]) -> None:
        from oxidd.bdd import BDDManager

        manager = BDDManager(*capacity)
        self.structure, self.gates = structure, sum(1 for _gate in gates_in(structure))
        self.variables = dict(zip(names, map(manager.var, manager.add_vars(len(names))), strict=True))
        self.true, self.false = manager.true(), manager.false()
        self.known: dict[int, Any] = {id(True): self.true, id(False): self.false}

    def _joined(self, mesh: Mesh) -> Any:
        cases = ends = [self.false, self.true]
        for link, highs, lows in reversed(mesh.levels):
            decide = self.variables[mesh.links[link].component].ite
            cases = ends + [decide(cases[high], cases[low]) for high, low in zip(highs, lows, strict=True)]
        return cases[2]

    def _enough(self, gate: Gate) -> Any:
        # From the bottom up, each part only adds to the top of what is there.
        parts = sorted(map(self.built, gate.parts), key=lambda part: part.node_var() or 0, reverse=True)
        if gate.series or gate.parallel:
            return reduce(and_ if gate.series else or_, parts)
        counts: dict[int, Any] = {}
        for index, part in enumerate(parts, 1):
            wanted = range(max(1, gate.need - len(parts) + index), min(gate.need, index) + 1)
            counts = {k: part.ite(counts.get(k - 1, self.true), counts.get(k, self.false)) for k in wanted}
        return counts[gate.need]

    def built(self, node: Any) -> Any:
        if isinstance(node, str):
            return self.variables[node]
        if id(node) not in self.known:
            found = self._joined(node) if isinstance(node, Mesh) else self._enough(node)
            self.known[id(node)] = ~found if isinstance(node, Gate) and node.negated else found
            report(_BUILDING, min(len(self.known) / (self.gates + 3), 1))
        return self.known[id(node)]

    def table(self) -> tuple[Table, int]:
        root = self.built(self.structure)
        report(_("Evaluating the decision diagram"))
        return table_of(root, self.false, self.true)


class Diagram:
    """The function that is true when the structure works."""

    def __init__(self, structure: Node, order: Sequence[str] | None = None) -> None:
        from oxidd.util import DDMemoryError

        # Another order is only tried once the first has failed in the largest manager.
        for attempt, names in enumerate([list(order)] if order else _orders(structure)):
            for capacity in list(capacities(len(names)))[-1 if attempt else 0 :]:
                with suppress(DDMemoryError):
                    self.names, (self.nodes, self.root) = names, _Builder(structure, names, capacity).table()
                    return
        raise too_many_nodes()

    def _values(self, chances: Mapping[str, Pair], works: bool) -> list[Any]:
        pairs = [chances[name] for name in self.names]
        values: list[Any] = [int(not works), int(works)] + [0] * len(self.nodes)
        for level, index, high, low in self.nodes:
            p, q = pairs[level]
            values[index] = p * values[high] + q * values[low]
        return values

    def chance(self, chances: Mapping[str, Pair], works: bool) -> Any:
        return self._values(chances, works)[self.root]

    def slopes(self, exact: Mapping[str, Rational]) -> dict[str, float]:
        """For each component, by how much its working raises the chance that the structure works.

        That is a difference, and a small one would lose its digits in floats.
        """
        with localcontext(prec=_DIGITS_OF_SLOPES):
            chances = in_decimals(exact)
            up, down = (self._values(chances, works) for works in (True, False))
            reach: list[Any] = [0] * len(up)
            reach[self.root], slopes = 1, dict.fromkeys(chances, 0)
            for level, index, high, low in reversed(self.nodes):
                name = self.names[level]
                slopes[name] += reach[index] * (
                    down[low] - down[high] if down[index] < up[index] else up[high] - up[low]
                )
                reach[high] += reach[index] * chances[name][0]
                reach[low] += reach[index] * chances[name][1]
        return {name: float(slope) for name, slope in slopes.items()}
