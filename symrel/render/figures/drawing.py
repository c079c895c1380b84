"""What a layout is made of. Lengths are in centimetres, and a point is a complex number."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from ...messages import LANGUAGES
from ...messages.message import pieces
from ..breaking import text_width, width
from ..linear import Unicode
from ..notation import is_tall

# The size of the labels' type.
EM = 0.352
# The width of a sheet's text. A wider figure is printed smaller.
WIDEST = 16.0
# The radius of a round shape's corners, unless it is too low for that.
CORNER = 0.35


@dataclass(frozen=True)
class Box:
    """A rectangle by its centre and its size. Both are complex numbers: x + yj."""

    centre: complex
    size: complex

    @property
    def low(self) -> complex:
        return self.centre - self.size / 2

    @property
    def high(self) -> complex:
        return self.centre + self.size / 2

    def grown(self, margin: float) -> "Box":
        return Box(self.centre, self.size + complex(2 * margin, 2 * margin))

    def moved(self, shift: complex) -> "Box":
        return Box(self.centre + shift, self.size)

    def holds(self, point: complex) -> bool:
        return self.overlaps(Box(point, 0))

    def overlaps(self, other: "Box") -> bool:
        apart, reach = self.centre - other.centre, (self.size + other.size) / 2
        return abs(apart.real) < reach.real and abs(apart.imag) < reach.imag

    def crossed_by(self, points: Iterable[complex]) -> bool:
        for a, b in pairwise(points):
            step, offset = b - a, self.centre - a
            if self.overlaps(Box((a + b) / 2, complex(abs(step.real), abs(step.imag)))):
                distance = abs(step.real * offset.imag - step.imag * offset.real)
                if 2 * distance < abs(step.real) * self.size.imag + abs(step.imag) * self.size.real:
                    return True
        return False


@dataclass(frozen=True)
class Shape:
    """The outline of a block, a state or a junction."""

    kind: Literal["box", "round", "dot"]
    box: Box
    shaded: bool = False


@dataclass(frozen=True)
class Wire:
    """A line through some points. `style` is "", "faint", "dashed", or the number of a curve."""

    points: tuple[complex, ...]
    arrow: bool = False
    style: str | int = ""


@dataclass(frozen=True)
class Label:
    """A text at a place.

    `backed` hides the wire that it stands on. With `flush` at −1 or 1, the text starts or ends at that edge of its box.
    """

    text: object
    box: Box
    backed: bool = False
    flush: int = 0

    @property
    def anchor(self) -> complex:
        """The point of the baseline that the text is set by, so that “a”, “b” and “g” in a row stand level."""
        return self.box.centre + self.flush * self.box.size.real / 2 - 0.3j * EM


def text_size(text: object) -> complex:
    """Enough room in every language and either format."""

    def across(piece: object, lang: str) -> float:
        if isinstance(piece, str):
            return text_width(piece)
        return max(width(piece), 0.46 * len(Unicode(lang).show(piece).replace("_", "")))

    tall = any(not isinstance(piece, str) and hasattr(piece, "args") and is_tall(piece) for piece in pieces(text, "en"))
    return complex(
        EM * max(sum(across(piece, lang) for piece in pieces(text, lang)) for lang in LANGUAGES), 0.48 if tall else 0.36
    )


@dataclass
class Drawing:
    """A figure that has been laid out, ready to be written as TikZ or as SVG.

    `axis` is the height of its main wire, if it has one, by which it lines up with other figures.
    """

    shapes: list[Shape] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    axis: float | None = None

    def include(self, other: "Drawing", shift: complex) -> None:
        self.shapes += [replace(shape, box=shape.box.moved(shift)) for shape in other.shapes]
        self.wires += [replace(wire, points=tuple(point + shift for point in wire.points)) for wire in other.wires]
        self.labels += [replace(label, box=label.box.moved(shift)) for label in other.labels]

    def wire(self, *points: complex, arrow: bool = False, style: str | int = "") -> None:
        self.wires.append(Wire(points, arrow, style))

    def label(self, text: object, at: complex, side: complex = 0) -> None:
        """`side` is the direction in which the label lies from the point."""
        if text != "":
            size = text_size(text)
            box = Box(at + complex(side.real * size.real, side.imag * size.imag) / 2, size)
            self.labels.append(Label(text, box, flush=-int(side.real) if side in (-1, 1) else 0))

    def node(self, kind: Literal["box", "round"], box: Box, text: object, shaded: bool = False) -> None:
        self.shapes.append(Shape(kind, box, shaded))
        self.label(text, box.centre)

    def ring(self, at: complex, radius: float = 0.2) -> None:
        """It hides nothing that it encloses."""
        self.wire(*(at + radius * 1j ** (k / 6) for k in range(25)))

    def dot(self, at: complex) -> None:
        self.shapes.append(Shape("dot", Box(at, 0.11 + 0.11j)))

    @property
    def bounds(self) -> Box:
        boxes = [*(shape.box for shape in self.shapes), *(label.box for label in self.labels)]
        points = [*(p for wire in self.wires for p in wire.points), *(p for box in boxes for p in (box.low, box.high))]
        low, high = (complex(pick(p.real for p in points), pick(p.imag for p in points)) for pick in (min, max))
        return Box((low + high) / 2, high - low)


def block_size(text: object, least: float = 0.8) -> complex:
    return complex(max(text_size(text).real + 0.3, least), 0.56)
