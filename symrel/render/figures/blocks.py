"""The layout of a block diagram.

Each part is drawn by itself, with its wire entering at 0 and leaving at the same height, and is then moved into its group.
"""

import cmath
from dataclasses import dataclass
from statistics import median

from ...derivation import Group
from .drawing import Box, Drawing, block_size, text_size

_GAP = 0.35
_LEAD = 0.3
_ROW_GAP = 0.25
_TERMINAL = 0.4
_PLAIN_WIRE = 0.8
_FRAME_GAP = 0.16
_SWITCH = 0.85
_CONTACT = 0.06


@dataclass(frozen=True)
class _Piece:
    """A part of a diagram, whose wire leaves at `width`."""

    drawing: Drawing
    width: float


def _block(name: str) -> _Piece:
    drawing, size = Drawing(), block_size(name)
    if name == "…":
        drawing.label(name, size.real / 2)
    else:
        drawing.node("box", Box(size.real / 2, size), name)
    return _Piece(drawing, size.real)


def _plain_wire() -> _Piece:
    drawing = Drawing()
    drawing.wire(0, _PLAIN_WIRE)
    return _Piece(drawing, _PLAIN_WIRE)


def _broken_wire() -> _Piece:
    drawing, stub = Drawing(), _PLAIN_WIRE / 4
    for end, cut in ((0, stub), (_PLAIN_WIRE, _PLAIN_WIRE - stub)):
        drawing.wire(end, cut)
        drawing.wire(cut - 0.06 - 0.14j, cut + 0.06 + 0.14j)
    return _Piece(drawing, _PLAIN_WIRE)


def _series(pieces: list[_Piece]) -> _Piece:
    drawing, left = Drawing(), 0.0
    for index, piece in enumerate(pieces):
        if index:
            drawing.wire(left, left + _GAP)
            left += _GAP
        drawing.include(piece.drawing, left)
        left += piece.width
    return _Piece(drawing, left)


def _rails(pieces: list[_Piece]) -> list[complex]:
    """Where each of several branches starts, from the top down, with the middle one level with the wire."""
    heights, top = [], 0.0
    for piece in pieces:
        bounds = piece.drawing.bounds
        # A bare wire gets the room of a block.
        above, below = max(bounds.high.imag, 0.28), max(-bounds.low.imag, 0.28)
        heights.append(top - above)
        top -= above + below + _ROW_GAP
    middle = median(heights)
    return [1j * (height - middle) for height in heights]


def _branches(pieces: list[_Piece], rails: list[complex]) -> _Piece:
    """Pieces one above the other, joined on the right and open on the left."""
    drawing, width = Drawing(), max(piece.width for piece in pieces) + 2 * _LEAD
    for piece, start in zip(pieces, rails, strict=True):
        margin = (width - piece.width) / 2
        drawing.wire(start, start + margin)
        drawing.include(piece.drawing, start + margin)
        drawing.wire(start + width - margin, start + width)
    if len(rails) > 1:
        drawing.wire(rails[0] + width, rails[-1] + width)
    return _Piece(drawing, width)


def _parallel(pieces: list[_Piece]) -> _Piece:
    rails = _rails(pieces)
    piece = _branches(pieces, rails)
    if len(rails) > 1:
        piece.drawing.wire(rails[0], rails[-1])
    return piece


def _standby(pieces: list[_Piece], chance: object) -> _Piece:
    """Branches behind a changeover switch, whose arm rests on the first and has an arrow towards the others."""
    drawing, rails = Drawing(), _rails(pieces)
    pivot = max(text_size(chance).real, 0.1)
    drawing.wire(0, pivot)
    drawing.dot(pivot)
    drawing.label(chance, pivot + 0.1j, -1 + 1j)
    contacts = pivot + max(_SWITCH, 0.7 * rails[0].imag)
    for rail in rails:
        drawing.ring(contacts + rail, _CONTACT)
    arm = contacts + rails[0] - pivot
    heading = arm / abs(arm)
    drawing.wire(pivot, pivot + arm - _CONTACT * heading, style=0)
    swing = 2 * min(cmath.phase(arm), 0.6) + 0.1
    drawing.wire(*(pivot + 0.52 * heading * cmath.exp(-1j * swing * k / 4) for k in range(5)), arrow=True)
    branches = _branches(pieces, rails)
    drawing.include(branches.drawing, contacts + _CONTACT)
    return _Piece(drawing, contacts + _CONTACT + branches.width)


def _with_note(piece: _Piece, note: object) -> _Piece:
    size, start = block_size(note, 0.56), piece.width + _LEAD
    piece.drawing.wire(piece.width, start)
    piece.drawing.node("round", Box(start + size.real / 2, size), note)
    return _Piece(piece.drawing, start + size.real)


def _with_frame(piece: _Piece, label: object) -> _Piece:
    """The label stands above the frame's left corner, and the frame is at least as wide as the label."""
    drawing, bounds = Drawing(), piece.drawing.bounds
    width = max(piece.width + 2 * _FRAME_GAP, text_size(label).real)
    margin = (width - piece.width) / 2
    drawing.wire(0, margin)
    drawing.include(piece.drawing, margin)
    drawing.wire(width - margin, width)
    top, foot = 1j * (bounds.high.imag + _FRAME_GAP), 1j * (bounds.low.imag - _FRAME_GAP)
    drawing.wire(foot, top, top + width, foot + width, foot, style="dashed")
    drawing.label(label, top + 0.03j + text_size(label).imag * 0.5j, 1)
    return _Piece(drawing, width)


def _piece(part: Group | str) -> _Piece:
    if not isinstance(part, Group):
        return _block(part)
    pieces = [_piece(inner) for inner in part.parts]
    if part.series:
        piece = _series(pieces) if pieces else _plain_wire()
    elif not pieces:
        piece = _broken_wire()
    elif part.switch is not None:
        piece = _standby(pieces, part.switch)
    else:
        piece = _parallel(pieces)
    if part.note:
        piece = _with_note(piece, part.note)
    if part.framed:
        piece = _with_frame(piece, part.framed)
    return piece


def block_drawing(group: Group) -> Drawing:
    piece = _piece(group)
    drawing = piece.drawing
    drawing.axis = 0
    for inner, outer in ((0, -_TERMINAL), (piece.width, piece.width + _TERMINAL)):
        drawing.wire(inner, outer)
        drawing.dot(outer)
    return drawing
