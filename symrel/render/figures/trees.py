"""The layouts of fault trees and of probability trees."""

import cmath
import math

from ...derivation import Branch
from .drawing import Box, Drawing, block_size, text_size

_GAP = 0.25
_LEVEL = 1.95
_GATE = 0.62 + 0.6j
_STEP, _ROW = 2.6, 0.85


def _breadth(branch: Branch) -> float:
    below = sum(map(_breadth, branch.parts)) + _GAP * (len(branch.parts) - 1)
    return max(block_size(branch.label).real, below)


def _gate(drawing: Drawing, kind: str, top: complex) -> complex:
    """Draws the gate's symbol; returns where its inputs enter."""
    half, foot = _GATE.real / 2, top - 1j * _GATE.imag
    if kind == "and":
        arch = [top - 1j * half + half * cmath.exp(1j * math.pi * k / 10) for k in range(11)]
        drawing.wire(foot + half, *arch, foot - half, foot + half)
        return foot
    if kind == "or":
        side = [complex(half * (1 - (k / 6) ** 2.4), _GATE.imag * k / 6) for k in range(7)]
        floor = [complex(half * k / 3, 0.14 * (1 - (k / 3) ** 2)) for k in range(-3, 4)]
        drawing.wire(*(foot + point for point in (*side, *(-p.conjugate() for p in reversed(side)), *floor)))
        return foot + 0.14j
    drawing.node("round", Box(top - 0.5j * _GATE.imag, complex(block_size(kind).real, _GATE.imag)), kind, shaded=True)
    return foot


def _draw_event(drawing: Drawing, branch: Branch, top: complex) -> None:
    size = block_size(branch.label, 0.8 if branch.kind else 0.56)
    foot = top - 1j * size.imag
    if branch.label:
        drawing.node("box" if branch.kind else "round", Box(top - 0.5j * size.imag, size), branch.label)
    else:
        drawing.wire(top, foot)
    if not branch.kind:
        return
    drawing.wire(foot, foot - 0.2j)
    if branch.kind == "transfer":
        drawing.wire(foot - 0.2j, foot - 0.3 - 0.7j, foot + 0.3 - 0.7j, foot - 0.2j)
        return
    inputs, rail = _gate(drawing, branch.kind, foot - 0.2j), top - 1j * (_LEVEL - 0.3)
    left = -(sum(map(_breadth, branch.parts)) + _GAP * (len(branch.parts) - 1)) / 2
    places = []
    for part in branch.parts:
        places.append(place := left + _breadth(part) / 2)
        drawing.wire(rail + place, rail + place - 0.3j)
        _draw_event(drawing, part, rail + place - 0.3j)
        left += _breadth(part) + _GAP
    drawing.wire(inputs, rail)
    if len(places) > 1:
        drawing.wire(rail + places[0], rail + places[-1])


def fault_tree_drawing(top: Branch) -> Drawing:
    drawing = Drawing()
    _draw_event(drawing, top, 0)
    return drawing


def step_tree_drawing(root: Branch) -> Drawing:
    """Each step is an elbow, with its probability over the level stretch."""
    drawing, rows = Drawing(), iter(range(10**6))

    def widest(branch: Branch) -> float:
        return max([text_size(branch.edge).real, *map(widest, branch.parts)])

    step = max(_STEP, widest(root) + 1.6)

    def drawn(branch: Branch, depth: int) -> complex:
        ends = [drawn(part, depth + 1) for part in branch.parts]
        centre = complex(depth * step, (ends[0].imag + ends[-1].imag) / 2 if ends else -_ROW * next(rows))
        drawing.node("round", Box(centre, 0.56 + 0.56j), branch.label)
        drawing.label(branch.note, centre + 0.5, 1)
        for part, end in zip(branch.parts, ends, strict=True):
            bend = complex(centre.real + 0.9, end.imag)
            drawing.wire(centre + 0.28, bend, end - 0.28, arrow=True)
            drawing.label(part.edge, (bend + end - 0.28) / 2 + 0.04j, 1j)
        return centre

    drawn(root, 0)
    return drawing
