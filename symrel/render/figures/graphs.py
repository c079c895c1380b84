"""The layouts of state diagrams and of networks: try placements, from the most compact, until nothing collides."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from ...derivation import Edge, Graph
from .drawing import Box, Drawing, Label, Wire, block_size, text_size

_SPREADS = (1, 1.25, 1.55, 1.9, 2.4, 3.2, 4.5)
_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)
_SAMPLES = 16
_CLEAR = 0.05

Attempt = tuple[int, Drawing]


def _layers(graph: Graph) -> list[list[int]]:
    """By distance from the start, each ordered to follow the one before it; a network's sink comes last."""
    pairs = {(edge.source, edge.target) for edge in graph.edges}
    pairs |= {(b, a) for a, b in pairs}
    layers, placed = [[0]], {0, graph.sink}
    while rest := [node for node in range(len(graph.nodes)) if node not in placed]:
        before = layers[-1]
        links = {node: [i for i, other in enumerate(before) if (other, node) in pairs] for node in rest}
        layer = sorted((node for node in rest if links[node]), key=lambda node: sum(links[node]) / len(links[node]))
        layers.append(layer or rest[:1])
        placed.update(layers[-1])
    return layers if graph.sink is None else [*layers, [graph.sink]]


def _layered(graph: Graph, step: complex) -> list[complex]:
    places = {
        node: complex(depth * step.real, ((len(layer) - 1) / 2 - index) * step.imag)
        for depth, layer in enumerate(_layers(graph))
        for index, node in enumerate(layer)
    }
    return [places[node] for node in range(len(graph.nodes))]


def _ring(count: int, step: complex) -> list[complex]:
    turns = [-cmath.exp(-2j * math.pi * index / count) * max(count, 4) / 5 for index in range(count)]
    return [complex(turn.real * step.real, turn.imag * step.imag) for turn in turns]


def _outside(points: list[complex], box: Box) -> list[complex]:
    """A path that starts inside a box, cut where it leaves."""
    first = next((index for index, point in enumerate(points) if not box.holds(point)), len(points) - 1)
    inside, outside = points[max(first - 1, 0)], points[first]
    for _halving in range(10):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if box.holds(middle) else (inside, middle)
    return [outside, *(point for point in points[first:-1] if abs(point - outside) > 0.08), points[-1]]


def _arcs(edge: Edge, boxes: Sequence[Box], paired: bool) -> Iterator[list[complex]]:
    a, b = boxes[edge.source], boxes[edge.target]
    if a is b:
        middle = sum(box.centre for box in boxes) / len(boxes)
        for turn in sorted((1j, -1j, -1, 1), key=lambda turn: -((a.centre - middle + 0.01j) / turn).real):
            rim = a.centre + complex(turn.real * a.size.real, turn.imag * a.size.imag) / 2 + 0.22 * turn
            loop = [rim - 0.3 * turn * cmath.exp(2j * math.pi * k / _SAMPLES) for k in range(_SAMPLES + 1)]
            yield _outside(_outside(loop, a)[::-1], a)[::-1]
        return
    chord = b.centre - a.centre
    for bend in (0.2, 0.45, 0.8, 1.2, 1.7, -0.6, -1.0, -1.5) if paired else (0, 0.5, -0.5, 0.9, -0.9, 1.4, -1.4):
        shares = [k / _SAMPLES for k in range(_SAMPLES + 1)]
        points = [a.centre + chord * u + 4j * bend * u * (1 - u) * chord / abs(chord) for u in shares]
        yield _outside(_outside(points, a.grown(0.02))[::-1], b.grown(0.02))[::-1]


def _along(points: Sequence[complex], share: float) -> tuple[complex, complex]:
    """A point of a path, and the direction to its left."""
    index, part = divmod(share * (len(points) - 1), 1)
    a, b = points[int(index)], points[int(index) + 1]
    return a + (b - a) * part, 1j * (b - a) / (abs(b - a) or 1)


def _places_for(text: object, points: Sequence[complex], on_the_wire: bool) -> Iterator[Box]:
    size = text_size(text)
    for share, side in product(_ALONG, (0,) if on_the_wire else (1, -1)):
        point, normal = _along(points, share)
        reach = (abs(normal.real) * size.real + abs(normal.imag) * size.imag) / 2 + 0.1
        yield Box(point + side * normal * reach, size)


def _states_at(graph: Graph, places: list[complex], on_the_wire: bool) -> Attempt:
    drawing, faults = Drawing(), 0
    boxes = [
        Box(place, complex(block_size(name, 0.7).real, 0.7)) for place, name in zip(places, graph.nodes, strict=True)
    ]
    pairs = {(edge.source, edge.target) for edge in graph.edges}
    for index, (box, name) in enumerate(zip(boxes, graph.nodes, strict=True)):
        if any(box.grown(0.3).overlaps(other) for other in boxes[:index]):
            faults += 5
        drawing.node("round", box, name, index in graph.shaded)
    paths = []
    for edge in graph.edges:
        others = [box.grown(0.12) for index, box in enumerate(boxes) if index not in (edge.source, edge.target)]
        arcs = list(_arcs(edge, boxes, (edge.target, edge.source) in pairs))
        clear = next((arc for arc in arcs if not any(box.crossed_by(arc) for box in others)), None)
        if clear is None:
            faults += 5
        paths.append(clear or arcs[0])
        drawing.wires.append(Wire(tuple(paths[-1]), arrow=True))
    for edge, path in sorted(zip(graph.edges, paths, strict=True), key=lambda pair: abs(pair[1][0] - pair[1][-1])):
        on = on_the_wire and edge.source != edge.target

        def is_clear(box: Box, own: list[complex] = path, on: bool = on) -> bool:
            if any(box.grown(_CLEAR).overlaps(other) for other in (*boxes, *(label.box for label in drawing.labels))):
                return False
            crossed = (
                box.grown(0.02 if on or other is own else 0.14).crossed_by(other)
                for other in paths
                if not (on and other is own)
            )
            return not any(crossed) and not box.grown(0.15).holds(own[-1])

        candidates = list(_places_for(edge.label, path, on))
        chosen = next(filter(is_clear, candidates), None)
        if chosen is None:
            faults += 1
            free = (box for box in candidates if not any(box.overlaps(label.box) for label in drawing.labels))
            chosen = next(free, candidates[0])
        drawing.labels.append(Label(edge.label, chosen, backed=on))
    return faults, drawing


def _first_clean(attempts: Iterator[Attempt]) -> Drawing:
    best = next(attempts)
    while best[0] and (attempt := next(attempts, None)):
        best = min(best, attempt, key=lambda each: each[0])
    return best[1]


def state_drawing(graph: Graph) -> Drawing:
    node = max(block_size(name, 0.7).real for name in graph.nodes)
    rate = max((text_size(edge.label).real for edge in graph.edges), default=0)
    step = complex(node + max(1.6, rate + 0.9), 2.1)

    def attempts() -> Iterator[Attempt]:
        for spread, on_the_wire in product(_SPREADS, (False, True)):
            yield _states_at(graph, _layered(graph, step * spread), on_the_wire)
            if len(graph.nodes) > 2:
                yield _states_at(graph, _ring(len(graph.nodes), step * spread), on_the_wire)

    return _first_clean(attempts())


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
    def apart(a: complex, b: complex, c: complex, d: complex) -> bool:
        return ((c - a) * (b - a).conjugate()).imag * ((d - a) * (b - a).conjugate()).imag < -1e-9

    own, others = (
        [pair for path in group for pair in pairwise(path)] for group in (paths, (wire.points for wire in wires))
    )
    return sum(apart(*first, *second) and apart(*second, *first) for first in own for second in others)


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
        drawing.label(graph.nodes[node], places[node] + 0.2 * side, side)
    return faults, drawing


def network_drawing(graph: Graph) -> Drawing:
    step = complex(max((block_size(edge.label).real for edge in graph.edges), default=0) + 1.7, 1.9)
    return _first_clean(_network_at(graph, _layered(graph, step * spread)) for spread in _SPREADS)
