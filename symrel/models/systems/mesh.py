"""A network as the stretches that lie in series between its source and its sink."""

from collections import defaultdict
from collections.abc import Container, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from ...algebra.balance import reachable
from .frontier import Level, swept


class Link(NamedTuple):
    """A component of a network, between the two nodes that it joins."""

    component: str
    source: str
    target: str
    one_way: bool


def _onward(links: Sequence[Link], backward: bool = False) -> dict[str, dict[str, None]]:
    graph: dict[str, dict[str, None]] = {}
    for _component, start, end, one_way in links:
        if not (one_way and backward):
            graph.setdefault(start, {})[end] = None
        if not one_way or backward:
            graph.setdefault(end, {})[start] = None
    return graph


class Mesh:
    """A part of a structure that works while its links join `source` to `sink`."""

    __slots__ = ("_levels", "links", "sink", "source")

    def __init__(self, links: Sequence[Link], source: str, sink: str) -> None:
        self.links = links
        self.source = source
        self.sink = sink
        self._levels: list[Level] | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([link.component for link in self.links]))

    @property
    def levels(self) -> list[Level]:
        if self._levels is None:
            numbers = {self.source: 0, self.sink: 1}
            number = numbers.setdefault
            shape = [(number(a, len(numbers)), number(b, len(numbers)), way) for _name, a, b, way in self.links]
            self._levels = swept(tuple(shape))
        return self._levels

    def works(self, failed: Container[str]) -> bool:
        working = [link for link in self.links if link.component not in failed]
        return self.sink in reachable(_onward(working), [self.source])

    def chance(self, chances: Sequence[tuple[Any, Any]], joined: bool) -> Any:
        """That the ends are joined, or that they are not, from each link's chances of working and of having failed."""
        values = ends = [0, 1] if joined else [1, 0]
        for link, highs, lows in reversed(self.levels):
            (p, q), later, values = chances[link], values, ends.copy()
            for case, high in enumerate(highs):
                values.append(p * later[high] + q * later[lows[case]])
        return values[2]

    def paths(self, most: int) -> list[tuple[str, ...]] | None:
        """The components of every route that visits no node twice; None if they are too many."""
        leaving: dict[str, list[tuple[str, str]]] = {}
        for component, start, end, one_way in self.links:
            leaving.setdefault(start, []).append((end, component))
            if not one_way:
                leaving.setdefault(end, []).append((start, component))
        found: list[tuple[str, ...]] = []
        pending: list[tuple[tuple[str, ...], tuple[str, ...]]] = [((self.source,), ())]
        for _step in range(100 * most):
            if not pending or len(found) > most:
                break
            nodes, components = pending.pop()
            if nodes[-1] == self.sink:
                found.append(tuple(dict.fromkeys(components)))
            else:
                pending += [
                    ((*nodes, n), (*components, c)) for n, c in reversed(leaving.get(nodes[-1], ())) if n not in nodes
                ]
        return None if pending or len(found) > most else found


def _usable(links: Sequence[Link], source: str, sink: str) -> Sequence[Link]:
    """Without the one-way links that lead nowhere."""
    reached, reaching = set(reachable(_onward(links), [source])), set(reachable(_onward(links, True), [sink]))
    both = reached & reaching
    return [
        link
        for link in links
        if link.source in both
        and link.target in both
        and not (link.one_way and (link.target == source or link.source == sink))
    ]


def stretches(links: Sequence[Link], source: str, sink: str) -> list[Mesh]:
    """The parts between the nodes that every route passes, without dead ends; none if there is no route.

    They are the biconnected components on the way, from one depth-first search.
    """
    if any(map(attrgetter("one_way"), links)):
        links = _usable(links, source, sink)
    neighbours = defaultdict(list)
    for _component, start, end, _one_way in links:
        neighbours[start].append(end)
        neighbours[end].append(start)
    places: dict[str, int] = {}
    parents, lows, pending = [], [], [(source, 0)]
    while pending:
        node, parent = pending.pop()
        if node not in places:
            place = places[node] = low = len(places)
            for other in neighbours[node]:
                if other not in places:
                    pending.append((other, place))
                elif places[other] < low:
                    low = places[other]
            parents.append(parent)
            lows.append(low)
    if not places.get(sink):
        return []
    for place in range(len(lows) - 1, 0, -1):
        if lows[place] < lows[parents[place]]:
            lows[parents[place]] = lows[place]
    # A component is known by its first node, and a link belongs to that of its later end.
    firsts = list(range(len(lows)))
    for place, parent in enumerate(parents):
        if lows[place] < parent:
            firsts[place] = firsts[parent]
    members = defaultdict(list)
    for link in links:
        if link.source in places:
            a, b = places[link.source], places[link.target]
            members[firsts[a if a > b else b]].append(link)
    nodes, last, found = list(places), places[sink], []
    while last:
        found.append(Mesh(members[firsts[last]], nodes[parents[firsts[last]]], nodes[last]))
        last = parents[firsts[last]]
    return found[::-1]
