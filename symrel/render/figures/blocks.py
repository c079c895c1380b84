"""The layout of a block diagram."""

from ...derivation import Group
from .drawing import Box, Drawing, block_size, text_size

_GAP = 0.35
_LEAD = 0.3
_ROW_GAP = 0.25


def _note_width(group: Group) -> float:
    return text_size(group.note).real + 0.3 + _LEAD if group.note else 0


def _size(part: Group | str) -> complex:
    if isinstance(part, str):
        return block_size(part)
    sizes = [_size(inner) for inner in part.parts]
    if part.series:
        return complex(sum(size.real for size in sizes) + _GAP * (len(sizes) - 1), max(size.imag for size in sizes))
    across = max(size.real for size in sizes) + 2 * _LEAD + _note_width(part)
    return complex(across, sum(size.imag for size in sizes) + _ROW_GAP * (len(sizes) - 1))


def _draw(drawing: Drawing, part: Group | str, left: complex) -> None:
    """`left` is where the wire enters."""
    size = _size(part)
    if part == "…":
        drawing.label(part, left + size.real / 2)
    elif isinstance(part, str):
        drawing.node("box", Box(left + size.real / 2, size), part)
    elif part.series:
        for index, inner in enumerate(part.parts):
            if index:
                drawing.wire(left - _GAP, left)
            _draw(drawing, inner, left)
            left += _size(inner).real + _GAP
    else:
        across, top, rails = size.real - _note_width(part), left + 0.5j * size.imag, []
        for inner in part.parts:
            own = _size(inner)
            rails.append(start := top - 0.5j * own.imag)
            margin = (across - own.real) / 2
            drawing.wire(start, start + margin)
            _draw(drawing, inner, start + margin)
            drawing.wire(start + across - margin, start + across)
            top -= 1j * (own.imag + _ROW_GAP)
        for shift in (0, across):
            drawing.wire(rails[0] + shift, rails[-1] + shift)
        if part.note:
            note = _note_width(part) - _LEAD
            drawing.wire(left + across, left + across + _LEAD)
            drawing.node("round", Box(left + size.real - note / 2, complex(note, 0.56)), part.note)


def block_drawing(group: Group) -> Drawing:
    drawing, across = Drawing(), _size(group).real
    _draw(drawing, group, 0)
    for inner, outer in ((0, -0.4), (across, across + 0.4)):
        drawing.wire(inner, outer)
        drawing.dot(outer)
    return drawing
