"""Where the nodes of a graph stand, in columns and rows: 2 + 1j is two columns to the right and one row up.

A placement depends on which nodes are joined, and not on the arrows' directions. So a chain keeps its shape when
a state is made absorbing.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from ...derivation import Graph

Placement = tuple[complex, ...]
Pairs = frozenset[tuple[int, int]]

# What is held against a placement, in units of one crossing.
_THROUGH_A_NODE = 1.6
_PER_LENGTH = 0.12
_PER_ROW = 0.45
_PER_COLUMN_TOO_MANY = 2.0
_BACKWARDS = 0.06
_NOT_LAYERED = 0.7
# With more pairs than this, swapping seats takes long and gains little.
_MOST_UNTANGLED = 30


def joined(graph: Graph) -> Pairs:
    """The pairs of different nodes that an edge joins, the lower number first."""
    ends = ((edge.source, edge.target) for edge in graph.edges)
    return frozenset((min(a, b), max(a, b)) for a, b in ends if a != b)


def cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether the segments ab and cd cross each other; touching is not crossing."""

    def parts(start: complex, end: complex, one: complex, other: complex) -> bool:
        turn = (end - start).conjugate()
        return ((one - start) * turn).imag * ((other - start) * turn).imag < -1e-9

    return parts(a, b, c, d) and parts(c, d, a, b)


def normalised(points: Sequence[complex]) -> Placement:
    """The same shape, scaled so that the closest two points are one column or one row apart."""
    unit = min((max(abs((a - b).real), abs((a - b).imag)) for a, b in combinations(points, 2)), default=1)
    return tuple((point - points[0]) / unit for point in points)


def _in_columns(layers: Sequence[Sequence[int]]) -> Placement:
    places = {
        node: complex(depth, (len(layer) - 1) / 2 - index)
        for depth, layer in enumerate(layers)
        for index, node in enumerate(layer)
    }
    return tuple(places[node] for node in sorted(places))


def by_distance(count: int, pairs: Pairs, last: int | None = None) -> Placement:
    """A column for each distance from node 0, each ordered to follow the one before it. `last` gets its own at the end."""
    layers, placed = [[0]], {0, last}
    while rest := [node for node in range(count) if node not in placed]:
        links = {
            node: [i for i, other in enumerate(layers[-1]) if (other, node) in pairs or (node, other) in pairs]
            for node in rest
        }
        layer = sorted((node for node in rest if links[node]), key=lambda node: sum(links[node]) / len(links[node]))
        layers.append(layer or rest[:1])
        placed.update(layers[-1])
    if last is not None:
        layers.append([last])
    return _in_columns(layers)


def _by_order(count: int, pairs: Pairs) -> Placement:
    """Each node one column beyond the earlier nodes that it is joined to, so that a shortcut passes between the others."""
    depths: list[int] = []
    for node in range(count):
        depths.append(max((depths[a] + 1 for a, b in pairs if b == node), default=0))
    return _in_columns([[node for node in range(count) if depths[node] == depth] for depth in range(max(depths) + 1)])


def _frames(count: int) -> Iterator[Placement]:
    """Regular arrangements to seat the nodes in. Some have more seats than there are nodes."""
    yield normalised([-cmath.exp(-2j * math.pi * seat / count) for seat in range(count)])
    for rows in range(2, min(count // 2, 4) + 1):
        columns = math.ceil(count / rows)
        seats = [divmod(seat, columns) for seat in range(rows * columns)]
        # Every other row runs backwards, so that a long line of states winds down the page.
        yield tuple(complex(columns - 1 - column if row % 2 else column, -row) for row, column in seats)
    if count >= 4:
        # One ring within another, or round a single node, untangles two copies of one diagram and a wheel.
        inner = count // 2 if count >= 6 else 1
        outer = count - inner
        turns = [-cmath.exp(-2j * math.pi * (seat + 0.5) / outer) for seat in range(outer)]
        core = [0.36 * turn for turn in turns[:inner]] if inner > 1 else [0j]
        yield normalised([*turns, *core])


def _passes(a: complex, b: complex, point: complex) -> bool:
    along = (point - a) / (b - a)
    return 0.01 < along.real < 0.99 and abs(along.imag * (b - a)) < 0.3


def _cost(places: Sequence[complex], pairs: Pairs, columns: int) -> float:
    segments = [(places[a], places[b]) for a, b in sorted(pairs)]
    # The way round a node crosses more arrows the more there are.
    detour = _THROUGH_A_NODE * max(1, len(pairs) / 12)
    xs, ys = [place.real for place in places], [place.imag for place in places]
    return (
        sum(cross(*one, *other) for one, other in combinations(segments, 2))
        + detour * sum(_passes(a, b, place) for a, b in segments for place in places)
        + _PER_LENGTH * sum(abs(a - b) for a, b in segments)
        + _BACKWARDS * (sum(b.real < a.real - 0.01 for a, b in segments) + 3 * (xs[0] - min(xs)))
        + _PER_ROW * (max(ys) - min(ys))
        + _PER_COLUMN_TOO_MANY * max(max(xs) - min(xs) + 1 - columns, 0)
    )


def _untangled(seats: Placement, count: int, pairs: Pairs, columns: int, in_columns: bool) -> tuple[float, Placement]:
    """Swap seats while that helps; with `in_columns`, only within a column. The first `count` seats are taken."""
    order, least = list(seats), _cost(seats[:count], pairs, columns)
    for _round in range(3 if len(pairs) <= _MOST_UNTANGLED else 0):
        before = least
        for a, b in combinations(range(len(order)), 2):
            if a >= count or (in_columns and order[a].real != order[b].real):
                continue
            swapped = order.copy()
            swapped[a], swapped[b] = order[b], order[a]
            if (cost := _cost(swapped[:count], pairs, columns)) < least - 1e-6:
                order, least = swapped, cost
        if least == before:
            break
    return least, tuple(order[:count])


@lru_cache(maxsize=256)
def placements(count: int, pairs: Pairs, columns: int) -> list[Placement]:
    """Ways to place `count` nodes where `columns` fit the page, the clearest first."""
    layered = (by_distance(count, pairs), _by_order(count, pairs))
    found = [_untangled(seats, count, pairs, columns, in_columns=True) for seats in layered]
    for seats in _frames(count) if count > 2 else ():
        cost, places = _untangled(seats, count, pairs, columns, in_columns=False)
        found.append((cost + _NOT_LAYERED, places))
    found.sort(key=lambda each: round(each[0], 6))
    return list(dict.fromkeys(places for _each, places in found))
