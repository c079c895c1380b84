"""The layout of several figures side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from .drawing import WIDEST, Drawing, text_size

_GAP = 0.9
_ARROW = 0.7
_ARROW_GAP = 0.3
_CAPTION_GAP = 0.2
_ROW_GAP = 0.5


@dataclass(frozen=True)
class _Panel:
    """A drawing with its caption. `arrow` leads into it from the left."""

    caption: object
    drawing: Drawing
    arrow: bool

    @property
    def lead(self) -> float:
        return _ARROW + _ARROW_GAP if self.arrow else 0

    @property
    def width(self) -> float:
        return self.lead + max(self.drawing.bounds.size.real, text_size(self.caption).real)

    @property
    def axis(self) -> float:
        return self.drawing.bounds.centre.imag if self.drawing.axis is None else self.drawing.axis


def _width(row: Sequence[_Panel], gap: float) -> float:
    return sum(panel.width for panel in row) + gap * (len(row) - 1)


def _row_drawing(row: Sequence[_Panel], gap: float) -> Drawing:
    """The panels on one axis, with their captions on one line."""
    drawing, left = Drawing(), 0.0
    foot = min(panel.drawing.bounds.low.imag - panel.axis for panel in row) - _CAPTION_GAP
    for panel in row:
        if panel.arrow:
            drawing.wire(left, left + _ARROW, arrow=True, style=0)
        middle = left + (panel.lead + panel.width) / 2
        drawing.include(panel.drawing, complex(middle - panel.drawing.bounds.centre.real, -panel.axis))
        drawing.label(panel.caption, complex(middle, foot), -1j)
        left += panel.width + gap
    return drawing


def panels_drawing(captioned: Sequence[tuple[object, Drawing]], arrows: bool, widest: float = WIDEST) -> Drawing:
    gap = _ARROW_GAP if arrows else _GAP
    rows: list[list[_Panel]] = []
    for index, (caption, inner) in enumerate(captioned):
        panel = _Panel(caption, inner, arrows and index > 0)
        if rows and _width([*rows[-1], panel], gap) <= widest:
            rows[-1].append(panel)
        else:
            rows.append([panel])
    drawing, top = Drawing(), 0.0
    for row in rows:
        drawn = _row_drawing(row, gap)
        bounds = drawn.bounds
        drawing.include(drawn, complex(-bounds.centre.real, top - bounds.high.imag))
        top -= bounds.size.imag + _ROW_GAP
    return drawing
