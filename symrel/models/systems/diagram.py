"""A structure as a binary decision diagram, for what is too large to reduce by hand."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from ...messages import TooLarge, _
from .structure import Gate, Node, names_in

MAX_NODES = 1 << 21

# A node is its level and the indices of its two branches. Index 0 is false and index 1 is true.
Table = list[tuple[int, int, int]]


def _too_large() -> TooLarge:
    return TooLarge(_("The structure needs more than {limit} nodes in a decision diagram.", limit=MAX_NODES))


def _order(top: Node) -> list[str]:
    """Depth first, the smaller parts of a gate before the larger: what belongs together stays together."""
    order: dict[str, None] = {}
    seen, pending = set[int](), [top]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            order[node] = None
        elif isinstance(node, Gate) and id(node) not in seen:
            seen.add(id(node))
            pending += sorted(node.parts, key=lambda part: len(names_in(part)))[::-1]
    return list(order)


class Diagram:
    """The function that is true when the structure works."""

    def __init__(self, structure: Node, order: Iterable[str] | None = None) -> None:
        from oxidd.bdd import BDDManager
        from oxidd.util import DDMemoryError

        self.names = list(order or _order(structure))
        capacity = min(MAX_NODES, 1 << max(12, len(self.names)))
        manager = BDDManager(capacity, capacity // 8, 1)
        variables = {
            name: manager.var(index) for name, index in zip(self.names, manager.add_vars(len(self.names)), strict=True)
        }
        true, false = manager.true(), manager.false()

        @cache
        def function(node: Node) -> Any:
            if not isinstance(node, Gate):
                return variables[node] if isinstance(node, str) else true if node else false
            enough: dict[int, Any] = {}
            for index, part in enumerate(reversed(node.parts), 1):
                own, before = function(part), enough
                counts = range(max(1, node.need - len(node.parts) + index), min(node.need, index) + 1)
                enough = {k: (own & before.get(k - 1, true)) | before.get(k, false) for k in counts}
            return ~enough[node.need] if node.negated else enough[node.need]

        try:
            root = function(structure)
        except DDMemoryError:
            raise _too_large() from None
        bottom = len(self.names)
        self.nodes: Table = [(bottom, 0, 0), (bottom, 1, 1)]
        indices, pending = {false: 0, true: 1}, [root]
        while pending:
            if (node := pending[-1]) in indices:
                pending.pop()
                continue
            high, low = node.cofactors()
            if high in indices and low in indices:
                indices[node] = len(self.nodes)
                self.nodes.append((node.node_var(), indices[high], indices[low]))
            else:
                pending += [high, low]
        self.root = indices[root]

    def _chances(self, working: list[Any], failed: list[Any], wanted: bool) -> list[Any]:
        values: list[Any] = [int(not wanted), int(wanted)]
        for level, high, low in self.nodes[2:]:
            values.append(working[level] * values[high] + failed[level] * values[low])
        return values

    def _split(self, chances: Mapping[str, Any]) -> tuple[list[float], list[float]]:
        return [float(chances[name]) for name in self.names], [float(1 - chances[name]) for name in self.names]

    def probability(self, chances: Mapping[str, Any], works: bool = True) -> float:
        """From each component's exact chance of working. Nothing is subtracted, so a tiny result keeps its digits."""
        return float(self._chances(*self._split(chances), works)[self.root])

    def slopes(self, chances: Mapping[str, Any]) -> dict[str, float]:
        """For each component, by how much its working raises the chance that the structure works."""
        working, failed = self._split(chances)
        up, down = (self._chances(working, failed, wanted) for wanted in (True, False))
        reach, slopes = [0.0] * len(self.nodes), dict.fromkeys(self.names, 0.0)
        reach[self.root] = 1.0
        for index in range(len(self.nodes) - 1, 1, -1):
            level, high, low = self.nodes[index]
            gain = down[low] - down[high] if down[index] < up[index] else up[high] - up[low]
            slopes[self.names[level]] += reach[index] * gain
            reach[high] += reach[index] * working[level]
            reach[low] += reach[index] * failed[level]
        return slopes
