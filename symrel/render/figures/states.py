"""The layout of a state diagram: spread the states, from the most compact placement, until every label has a clear place.

An arrow is an array of points close together, so that a distance from it is the least distance from one of them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy
from numpy.typing import NDArray

from ...derivation import Edge, Graph
from .drawing import CORNER, WIDEST, Box, Drawing, Label, block_size, text_size
from .placements import Placement, by_distance, joined, normalised, placements
from .wording import in_two_lines

Points = NDArray[numpy.complex128]
# The lines of a state's name.
Name = tuple[object, ...]

_NODE = 2 * CORNER
_LINE = 0.38
_ROW_GAP = 0.9
_LEAST_GAP = 1.2
# The factors for the gaps between columns and for the rows' distance.
_SPREADS = ((1, 1), (1, 1.3), (1.8, 1.3), (1.3, 1.65), (2.1, 1.65), (2.1, 2.1), (2.8, 2.7), (4, 3.6), (6, 5))
_PLACEMENTS_TRIED = 4
# With more arrows than this an attempt is slow and a compact one hopeless, so only one placement is tried, spread wide.
_MANY_ARROWS = 36
_WIDE_SPREADS = ((2.4, 2.2),)
_BENDS = (0, 0.45, -0.45, 0.8, -0.8, 1.2, -1.2, 1.7, -1.7, 2.4, -2.4)
_ALONG = (0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.14)
_POINT_GAP = 0.05
_SQUARE = 0.14
_AROUND = (0, 0.15, 0.15j, -0.15, -0.15j, 0.3, 0.3j, -0.3, -0.3j)
_LOOP = 0.27
# A label stands this far from its own arrow, and clearly further from any other.
_OWN, _FOREIGN = 0.07, 0.22
_CLEAR = 0.1
_HEAD = 0.25
_ROOMY = 0.85 * WIDEST


def _from_box(points: Points, box: Box) -> NDArray[numpy.float64]:
    offset = points - box.centre
    across, up = abs(offset.real) - box.size.real / 2, abs(offset.imag) - box.size.imag / 2
    return numpy.hypot(numpy.maximum(across, 0), numpy.maximum(up, 0))


def _from_node(points: Points, node: Box) -> NDArray[numpy.float64]:
    """The distances from a node's rounded outline; they are negative inside it."""
    return _from_box(points, node.grown(-CORNER)) - CORNER


def _between(points: Points, start: Box, end: Box) -> Points:
    """The stretch of a path from the outline of one node to that of another, in even steps."""
    outside = points[(_from_node(points, start) > 0) & (_from_node(points, end) > 0.01)]
    lengths = numpy.concatenate(([0], abs(numpy.diff(outside)).cumsum()))
    return numpy.interp(numpy.linspace(0, lengths[-1], int(lengths[-1] / _POINT_GAP) + 2), lengths, outside)


def _arcs(start: Box, end: Box, paired: bool, bow: float) -> Iterator[tuple[float, Points]]:
    """Paths for an arrow, each with what its detour costs. One of a pair keeps to its own left, `bow` off the line."""
    chord = end.centre - start.centre
    left, shares = 1j * chord / abs(chord), numpy.linspace(0, 1, int(abs(chord) / 0.02))
    for bend in _BENDS:
        aside = 4 * shares * (1 - shares) * (bend + bow if paired else bend) + (0.08 if paired else 0)
        yield 8 * abs(bend), _between(start.centre + chord * shares + left * aside, start, end)


def _loops(node: Box, middle: complex) -> Iterator[tuple[float, Points]]:
    """Paths from a node to itself, each with a cost: those that point away from the diagram's middle come first."""
    outward = node.centre - middle + 0.01j
    circle = _LOOP * numpy.exp(-2j * numpy.pi * numpy.linspace(0, 1, 200))
    for rank, turn in enumerate(sorted((1j ** (k / 2) for k in range(8)), key=lambda turn: -(outward / turn).real)):
        core = node.grown(-CORNER).size / 2
        side = complex(round(turn.real) * core.real, round(turn.imag) * core.imag)
        centre = node.centre + side + (CORNER + 0.21) * turn
        yield rank, _between(centre - turn * circle, node, node)


def _near(path: Points, others: Points, reach: float) -> Points:
    """Those of the other points that could lie within reach of a path."""
    low, high = complex(path.real.min(), path.imag.min()), complex(path.real.max(), path.imag.max())
    return others[_from_box(others, Box((low + high) / 2, high - low)) < reach]


def _squares(points: Points) -> list[complex]:
    """The square of a fine grid that each point lies in. Paths share a few where they cross, and many side by side."""
    return (points / _SQUARE).round().tolist()


def _routed(graph: Graph, nodes: Sequence[Box], bow: float) -> tuple[int, list[Points]]:
    """How many arrows pass through a node, and the path of each. Short arrows choose first, and loops last."""
    ends = {(edge.source, edge.target) for edge in graph.edges}
    middle = sum(node.centre for node in nodes) / len(nodes)

    def length(index: int) -> float:
        edge = graph.edges[index]
        return abs(nodes[edge.source].centre - nodes[edge.target].centre) or math.inf

    def choices(edge: Edge) -> Iterator[tuple[float, Points]]:
        if edge.source == edge.target:
            return _loops(nodes[edge.source], middle)
        return _arcs(nodes[edge.source], nodes[edge.target], (edge.target, edge.source) in ends, bow)

    faults, paths, taken = 0, {}, set[complex]()
    for index in sorted(range(len(graph.edges)), key=length):
        edge = graph.edges[index]
        passed = [node for number, node in enumerate(nodes) if number not in (edge.source, edge.target)]
        best = (True, math.inf)
        for detour, path in choices(edge):
            if (False, detour) >= best:
                break
            blocked = any(_from_node(path, node).min() < 0.18 for node in passed)
            if edge.source == edge.target:
                # A loop wants room all round it, which an arrow that only crosses another does not need.
                crowding = float(sum(square in taken for step in _AROUND for square in _squares(path + step)))
            else:
                crowding = sum(square in taken for square in _squares(path)) / 2
            if (blocked, detour + crowding) < best:
                best, paths[index] = (blocked, detour + crowding), path
        faults += best[0]
        taken.update(_squares(paths[index]))
    return faults, [paths[index] for index in range(len(graph.edges))]


def _places_for(size: complex, path: Points) -> Iterator[tuple[complex, bool]]:
    """Centres for an arrow's label, the best first, and whether each is on the arrow rather than beside it."""
    for side in (1, -1, 0):
        for share in _ALONG:
            index = int(share * (len(path) - 1))
            step = complex(path[index + 1] - path[index])
            left = 1j * step / abs(step)
            reach = _OWN + (abs(left.real) * size.real + abs(left.imag) * size.imag) / 2
            yield complex(path[index]) + side * reach * left, not side


def _choices(text: object, path: Points, others: Points, nodes: Sequence[Box]) -> tuple[list[Label], list[Label]]:
    """The labels that an arrow could have, and those of them that touch nothing and are plainly its own."""
    size = text_size(text)
    labels = [Label(text, Box(centre, size), backed=on) for centre, on in _places_for(size, path)]
    centres, backed = numpy.array([label.box.centre for label in labels]), numpy.array([each.backed for each in labels])
    # There is a row for each label, and a column for each point of the arrows.
    own, foreign = path - centres[:, None], _near(path, others, abs(size) + 1) - centres[:, None]
    to_own, to_foreign = _from_box(own, Box(0, size)), _from_box(foreign, Box(0, size)).min(axis=1, initial=math.inf)
    nearest = abs(own).min(axis=1) + _FOREIGN < abs(foreign).min(axis=1, initial=math.inf)
    gaps = to_own.min(axis=1)
    beside = (gaps > _OWN / 2) & (gaps < 2.3 * _OWN) & (to_foreign > _FOREIGN) & nearest
    on = (to_own[:, [0, -1]].min(axis=1) > _HEAD) & (to_foreign > _CLEAR)
    clear = numpy.where(backed, on, beside)
    for node in nodes:
        clear &= _from_box(centres, Box(node.centre, node.size + size)) > _CLEAR / 2
    return labels, [label for label, is_clear in zip(labels, clear, strict=True) if is_clear]


def _labelled(graph: Graph, nodes: Sequence[Box], paths: Sequence[Points]) -> tuple[int, list[Label]]:
    """How many labels have no clear place, and the labels. The one with the fewest clear places chooses first."""
    every, free = {}, {}
    for index, edge in enumerate(graph.edges):
        others = numpy.concatenate([numpy.zeros(0, complex), *paths[:index], *paths[index + 1 :]])
        every[index], free[index] = _choices(edge.label, paths[index], others, nodes)
    faults, chosen = 0, dict[int, Label]()
    while free:
        index = min(free, key=lambda index: len(free[index]) or math.inf)
        if clear_places := free.pop(index):
            chosen[index] = clear_places[0]
        else:
            faults += 1
            boxes = [*nodes, *(label.box for label in chosen.values())]
            chosen[index] = min(every[index], key=lambda label: (sum(map(label.box.overlaps, boxes)), not label.backed))
        room = chosen[index].box.grown(_CLEAR)
        free = {other: [label for label in labels if not room.overlaps(label.box)] for other, labels in free.items()}
    return faults, [chosen[index] for index in sorted(chosen)]


def _corners(path: Points) -> list[complex]:
    """Enough of a path's points to draw it smoothly."""
    directions = numpy.unwrap(numpy.angle(numpy.diff(path)))
    count = int(abs(numpy.diff(directions)).sum() / 0.09) + 2
    kept = numpy.linspace(0, len(path) - 1, min(count, len(path) // 2 + 1)).round().astype(int)
    return [complex(point) for point in path[kept]]


@dataclass(frozen=True)
class _Attempt:
    """A layout. Its faults are labels without a clear place and, weighing more, arrows through a node."""

    faults: int
    drawing: Drawing

    @property
    def on_arrows(self) -> int:
        return sum(label.backed for label in self.drawing.labels)

    @property
    def cost(self) -> float:
        """The height that it takes, and more if it must be printed smaller or has labels on its arrows."""
        size = self.drawing.bounds.size
        return size.imag + 1.5 * max(size.real - WIDEST, 0) + 0.7 * self.on_arrows


def _attempt(graph: Graph, names: Sequence[Name], nodes: Sequence[Box], bow: float) -> _Attempt:
    blocked, paths = _routed(graph, nodes, bow)
    unclear, labels = _labelled(graph, nodes, paths)
    drawing = Drawing()
    for index, (node, lines) in enumerate(zip(nodes, names, strict=True)):
        drawing.node("round", node, "", index in graph.shaded)
        for row, line in enumerate(lines):
            drawing.label(line, node.centre + 1j * _LINE * ((len(lines) - 1) / 2 - row))
    for path in paths:
        drawing.wire(*_corners(path), arrow=True)
    drawing.labels += labels
    return _Attempt(5 * blocked + unclear, drawing)


def _size(name: Name) -> complex:
    return complex(max(block_size(line, _NODE).real for line in name), max(_NODE, _LINE * len(name) + 0.2))


def _column(places: Placement, sizes: Sequence[complex], gap: float) -> float:
    """The least distance between columns that leaves `gap` between any two nodes that are not one above the other."""
    needs = [gap]
    for (place, size), (other, other_size) in combinations(zip(places, sizes, strict=True), 2):
        if (apart := abs((place - other).real)) > 0.99:
            needs.append(((size + other_size).real / 2 + gap) / apart)
    return max(needs)


def _spread(graph: Graph, names: Sequence[Name], places: Placement, gap: float) -> _Attempt:
    """The cheapest attempt without a fault, or else the one with the fewest."""
    sizes = [_size(name) for name in names]
    row = max(size.imag for size in sizes) + _ROW_GAP
    rows = max(place.imag for place in places) - min(place.imag for place in places)
    attempts: list[_Attempt] = []
    for across, up in _WIDE_SPREADS if len(graph.edges) > _MANY_ARROWS else _SPREADS:
        column = _column(places, sizes, gap * across)
        nodes = [
            Box(complex(place.real * column, place.imag * row * up), size)
            for place, size in zip(places, sizes, strict=True)
        ]
        if any(not attempt.faults and attempt.cost < rows * row * up + row for attempt in attempts):
            break
        attempts.append(_attempt(graph, names, nodes, bow=0.1))
        if attempts[-1].faults and up > 1.5:
            # A wider bow makes room for labels on the arrows of a pair.
            attempts.append(_attempt(graph, names, nodes, bow=0.3))
        if not attempts[-1].faults and not attempts[-1].on_arrows:
            break
    return min(attempts, key=lambda attempt: (attempt.faults, attempt.cost))


def _names(graph: Graph, gap: float) -> list[Name]:
    """The states' names, with the long ones on two lines if the diagram would be too wide without that."""
    natural = normalised(graph.positions) if graph.positions else by_distance(len(graph.nodes), joined(graph))
    sizes = [_size((name,)) for name in graph.nodes]
    columns = max(place.real for place in natural) - min(place.real for place in natural)
    if columns * _column(natural, sizes, gap) + max(size.real for size in sizes) <= _ROOMY:
        return [(name,) for name in graph.nodes]
    widest = max(_size(in_two_lines(name)).real for name in graph.nodes)
    return [in_two_lines(name) if _size((name,)).real > widest + 0.2 else (name,) for name in graph.nodes]


def state_drawing(graph: Graph) -> Drawing:
    gap = max([_LEAST_GAP, *(text_size(edge.label).real + 0.4 for edge in graph.edges)])
    names = _names(graph, gap)
    if graph.positions:
        return _spread(graph, names, normalised(graph.positions), gap).drawing
    # A figure may be printed a little smaller rather than lose its natural shape.
    columns = int((1.15 * WIDEST + gap) / (max(_size(name).real for name in names) + gap))
    attempts = []
    for places in placements(len(names), joined(graph), columns)[:_PLACEMENTS_TRIED]:
        attempts.append(attempt := _spread(graph, names, places, gap))
        if len(graph.edges) > _MANY_ARROWS or (not attempt.faults and attempt.cost < 1.5 * len(names)):
            break
    return min(attempts, key=lambda attempt: (attempt.faults, attempt.cost)).drawing
