"""The layout of a network: spread the nodes, from the most compact placement, until nothing collides."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from ...derivation import Graph
from .drawing import Box, Drawing, Wire, block_size, text_size
from .placements import by_distance, cross, joined, normalised

_SPREADS = (1, 1.25, 1.55, 1.9, 2.4, 3.2, 4.5)
_ROW = 1.6

Attempt = tuple[int, Drawing]


def _routes(a: complex, b: complex, size: complex) -> Iterator[tuple[Box, list[complex], list[complex]]]:
    """Places for a link's block, with the wire that enters it and the wire that leaves it."""
    upright = abs(a.real - b.real) < 0.01
    axis = math.copysign(1, b.imag - a.imag) * 1j if upright else math.copysign(1, b.real - a.real)
    half = axis * (size.imag if upright else size.real) / 2
    level = (
        (a + b) / 2 if upright or a.imag * b.imag < 0 else complex((a.real + b.real) / 2, max(a.imag, b.imag, key=abs))
    )
    for shift, along in product((0, -0.9, 0.9, -1.8, 1.8, -2.7, 2.7), (0, -0.22, 0.22)):
        centre = level + shift * (1.3 if upright else 1j) + along * (1j * (b - a).imag if upright else (b - a).real)
        yield (
            Box(centre, size),
            [a, centre - half - 0.3 * axis, centre - half],
            [centre + half, centre + half + 0.3 * axis, b],
        )


def _crossings(paths: Sequence[Sequence[complex]], wires: Sequence[Wire]) -> int:
    own, others = (
        [pair for path in group for pair in pairwise(path)] for group in (paths, (wire.points for wire in wires))
    )
    return sum(cross(*first, *second) for first in own for second in others)


def _name_terminal(drawing: Drawing, name: object, at: complex, outward: int) -> None:
    """The name goes on the outer side, or where the wires and blocks leave room."""
    size = text_size(name)

    def collisions(place: tuple[float, complex]) -> int:
        gap, side = place
        box = Box(at + gap * side + complex(side.real * size.real, side.imag * size.imag) / 2, size).grown(0.04)
        crossed = sum(box.crossed_by(wire.points) for wire in drawing.wires)
        return crossed + sum(box.overlaps(shape.box) for shape in drawing.shapes)

    up = math.copysign(1, at.imag) * 1j
    # The wider gap lifts a long name over the blocks on either side.
    gap, side = min(product((0.2, 0.36), (outward, up, -up, -outward, outward + up, outward - up)), key=collisions)
    drawing.label(name, at + gap * side, side)


def _network_at(graph: Graph, places: list[complex]) -> Attempt:
    drawing, faults = Drawing(axis=places[0].imag), 0
    dots = [Box(place, 0.3 + 0.3j) for place in places]
    blocks: list[Box] = []
    for edge in sorted(graph.edges, key=lambda edge: abs(places[edge.source] - places[edge.target])):
        passed = [dot for index, dot in enumerate(dots) if index not in (edge.source, edge.target)]

        def is_clear(route: tuple[Box, list[complex], list[complex]], passed: list[Box] = passed) -> bool:
            box, *wires = route
            if any(box.grown(0.12).overlaps(other) for other in (*dots, *blocks)) or any(
                box.grown(0.08).crossed_by(w.points) for w in drawing.wires
            ):
                return False
            return not any(other.grown(0.08).crossed_by(wire) for other in (*passed, *blocks) for wire in wires)

        routes = list(_routes(places[edge.source], places[edge.target], block_size(edge.label)))
        route = min(filter(is_clear, routes), key=lambda route: _crossings(route[1:], drawing.wires), default=None)
        faults += route is None
        box, entering, leaving = route or routes[0]
        blocks.append(box)
        if edge.label == "":
            drawing.wire(entering[-1], leaving[0])
        else:
            drawing.node("box", box, edge.label)
        drawing.wire(*entering, arrow=edge.directed)
        drawing.wire(*leaving)
    for place in places:
        drawing.dot(place)
    for node, side in ((0, -1), (graph.sink or 0, 1)):
        _name_terminal(drawing, graph.nodes[node], places[node], side)
    return faults, drawing


def network_drawing(graph: Graph) -> Drawing:
    if graph.positions:
        places = normalised(graph.positions)
        # A slanting link has its block at the end further from height 0, so that height must be the figure's middle.
        middle = (min(place.imag for place in places) + max(place.imag for place in places)) / 2
        places = tuple(place - 1j * middle for place in places)
    else:
        places = by_distance(len(graph.nodes), joined(graph), graph.sink)
    column = max((block_size(edge.label).real for edge in graph.edges), default=0) + 1.4
    attempts = []
    for spread in _SPREADS:
        points = [complex(place.real * column, place.imag * _ROW) * spread for place in places]
        faults, drawing = _network_at(graph, points)
        if not faults:
            return drawing
        attempts.append((faults, drawing))
    return min(attempts, key=lambda attempt: attempt[0])[1]
