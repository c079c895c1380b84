"""A structure as a binary decision diagram, for what is too large to reduce by hand."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from functools import reduce
from itertools import chain
from operator import and_, or_
from typing import Any, NamedTuple, Self

from sympy import Rational

from ...messages import TooLarge, _
from ...messages.progress import report
from .logic import Gates
from .mesh import Mesh
from .modules import modules_of
from .node_tables import table_of
from .ordering import orders_for
from .structure import Gate, Node, components_met, gates_in, meshes_in, names_in

MAX_NODES = 1 << 21
# With so few components, simplifying a structure takes longer than it saves.
MOST_AS_WRITTEN = 50
_MOST_IN_A_SMALL_MANAGER = 50
_DIGITS_OF_SLOPES = 57
_BUILDING = _("Building a decision diagram")

# The chances of working and of having failed. Neither is found from the other, so a tiny one keeps its digits.
Pair = tuple[Any, Any]
# Of a manager: its nodes, its cache and its threads.
Capacity = tuple[int, int, int]


def in_floats(chances: Mapping[str, Rational]) -> dict[str, Pair]:
    """From each component's exact chance of working."""
    return {name: (chance.p / chance.q, (chance.q - chance.p) / chance.q) for name, chance in chances.items()}


def in_decimals(chances: Mapping[str, Rational]) -> dict[str, Pair]:
    return {name: (Decimal(c.p) / c.q, Decimal(c.q - c.p) / c.q) for name, c in chances.items()}


def too_many_nodes() -> TooLarge:
    return TooLarge(
        _("The structure needs more than {limit} nodes in a decision diagram. Simulate it.", limit=MAX_NODES)
    )


def capacities(variables: int) -> Iterator[Capacity]:
    """For a manager, from the smallest.

    Setting a large cache up takes longer than a small diagram does. But with a cache that is small for the diagram,
    the same results are worked out again and again, for hours.
    """
    if variables <= _MOST_IN_A_SMALL_MANAGER:
        nodes = 1 << min(max(12, variables), 16)
        yield nodes, nodes // 2, 1
    yield 1 << 19, 1 << 17, 1
    yield MAX_NODES, MAX_NODES // 2, 1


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
    """Has a variable for each leaf, in their order."""

    def __init__(self, leaves: Sequence[Any], capacity: Capacity) -> None:
        from oxidd.bdd import BDDManager

        manager = BDDManager(*capacity)
        self.variables = dict(zip(leaves, map(manager.var, manager.add_vars(len(leaves))), strict=True))
        self.true, self.false = manager.true(), manager.false()

    def _joined(self, mesh: Mesh) -> Any:
        cases = ends = [self.false, self.true]
        for link, highs, lows in reversed(mesh.levels):
            decide = self.variables[mesh.links[link].component].ite
            cases = ends + [decide(cases[high], cases[low]) for high, low in zip(highs, lows, strict=True)]
        return cases[2]

    def _enough(self, need: int, parts: list[Any]) -> Any:
        if not parts:
            return self.false if need else self.true
        # From the bottom up, each part only adds to the top of what is there. Those that start together keep their order.
        parts.sort(key=lambda part: part.node_var() or 0, reverse=True)
        if need in (1, len(parts)):
            return reduce(or_ if need == 1 else and_, parts)
        counts: dict[int, Any] = {}
        for index, part in enumerate(parts, 1):
            wanted = range(max(1, need - len(parts) + index), min(need, index) + 1)
            counts = {k: part.ite(counts.get(k - 1, self.true), counts.get(k, self.false)) for k in wanted}
        return counts[need]

    def of_structure(self, structure: Node) -> Any:
        known = {id(True): self.true, id(False): self.false}
        return self._built(structure, known, gates=sum(1 for _gate in gates_in(structure)))

    def _built(self, node: Any, known: dict[int, Any], gates: int) -> Any:
        # An inner function that called itself would keep the manager and its threads until the next collection.
        if isinstance(node, str):
            return self.variables[node]
        if id(node) not in known:
            if isinstance(node, Mesh):
                known[id(node)] = self._joined(node)
            else:
                found = self._enough(node.need, [self._built(part, known, gates) for part in node.parts])
                known[id(node)] = ~found if node.negated else found
            report(_BUILDING, min(len(known) / (gates + 3), 1))
        return known[id(node)]

    def of_gates(self, gates: Gates) -> Any:
        built, lowest = dict(self.variables), {leaf: level for level, leaf in enumerate(self.variables)}
        for done, (gate, (need, inputs)) in enumerate(gates.items(), 1):
            ranked = sorted([(lowest[abs(each)], each) for each in inputs], reverse=True)
            lowest[gate] = ranked[0][0] if ranked else 0
            built[gate] = self._enough(need, [built[each] if each > 0 else ~built[-each] for _level, each in ranked])
            report(_BUILDING, done / len(gates))
        return built[next(reversed(gates))]


class _Plan(NamedTuple):
    """One way to build a diagram. `names` are what the chances of the `leaves` will be found under."""

    build: Callable[[_Builder], Any]
    leaves: Sequence[Any]
    names: Sequence[Any]


def _as_written(structure: Node, orders: Iterable[Sequence[str]]) -> Iterator[_Plan]:
    return (_Plan(lambda builder: builder.of_structure(structure), order, order) for order in orders)


def _simplified(structure: Node) -> Iterator[_Plan]:
    """The leaves of a module stand together, where the module stands in the order of the one above it."""
    modules, names = modules_of(structure)
    gates = {gate: rule for own in modules.values() for gate, rule in own.items()}
    orders = {module: orders_for(own) for module, own in modules.items()}
    for attempt in range(max(map(len, orders.values()))):
        leaves, pending = [], [next(reversed(modules))]
        while pending:
            if (each := pending.pop()) in orders:
                pending += reversed(orders[each][min(attempt, len(orders[each]) - 1)])
            else:
                leaves.append(each)
        yield _Plan(lambda builder: builder.of_gates(gates), leaves, [names[leaf] for leaf in leaves])


def is_worth_simplifying(structure: Node) -> bool:
    """A mesh brings its own order."""
    seen = set[str]()
    for name in () if meshes_in(structure) else components_met(structure):
        seen.add(name)
        if len(seen) > MOST_AS_WRITTEN:
            return True
    return False


class Diagram:
    """The function that is true when the structure works. `names` may lack components that make no difference."""

    def __init__(self, structure: Node, order: Sequence[str] | None = None) -> None:
        plans = _as_written(structure, [order] if order else _orders(structure))
        self._build(chain(_simplified(structure), plans) if not order and is_worth_simplifying(structure) else plans)

    @classmethod
    def as_written(cls, structure: Node) -> Self:
        """Without simplifying it."""
        return cls.__new__(cls)._build(_as_written(structure, _orders(structure)))

    @classmethod
    def of_module(cls, gates: Gates) -> Self:
        """Its `names` are the numbers of the module's leaves."""
        plans = (_Plan(lambda builder: builder.of_gates(gates), order, order) for order in orders_for(gates))
        return cls.__new__(cls)._build(plans)

    def _build(self, plans: Iterable[_Plan]) -> Self:
        from oxidd.util import DDMemoryError

        # Another plan is only tried once the first has failed in the largest manager.
        for attempt, plan in enumerate(plans):
            for capacity in list(capacities(len(plan.leaves)))[-1 if attempt else 0 :]:
                with suppress(DDMemoryError):
                    root = plan.build(_Builder(plan.leaves, capacity))
                    report(_("Evaluating the decision diagram"))
                    self.names, (self.nodes, self.root) = list(plan.names), table_of(root)
                    return self
        raise too_many_nodes()

    def _values(self, chances: Mapping[Any, Pair], works: bool) -> list[Any]:
        pairs = [chances[name] for name in self.names]
        values: list[Any] = [int(not works), int(works)] + [0] * len(self.nodes)
        for level, index, high, low in self.nodes:
            p, q = pairs[level]
            values[index] = p * values[high] + q * values[low]
        return values

    def chance(self, chances: Mapping[Any, Pair], works: bool) -> Any:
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
