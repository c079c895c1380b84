"""A drawing as a TikZ picture that needs no library."""

from ..latex import Latex
from .drawing import CORNER, WIDEST, Drawing, Wire

TALLEST = 19.0
_STYLES = {"": "", "faint": "black!15", "dashed": "thin, densely dashed"}
_FLUSH = {0: "", -1: "[anchor=base west]", 1: "[anchor=base east]"}
_CURVES = ("thick", "thick, dashed", "thick, dotted", "thick, dash dot")


def _at(point: complex) -> str:
    return f"({round(point.real, 2) + 0:g},{round(point.imag, 2) + 0:g})"


def _options(wire: Wire) -> str:
    style = _CURVES[wire.style % len(_CURVES)] if isinstance(wire.style, int) else _STYLES[wire.style]
    options = ", ".join(filter(None, ["-stealth" if wire.arrow else "", style]))
    return f"[{options}]" if options else ""


def as_tikz(drawing: Drawing, lang: str, widest: float = WIDEST, tallest: float = TALLEST) -> str:
    latex, size = Latex(lang), drawing.bounds.size
    scale = 1 / max(1, size.real / widest, size.imag / tallest)
    shrunk = f", scale={scale - 0.005:.2f}, transform shape" if scale < 1 else ""
    lines = [f"\\draw{_options(wire)} {' -- '.join(map(_at, wire.points))};" for wire in drawing.wires]
    for shape in drawing.shapes:
        box, fill = shape.box, "black!12" if shape.shaded else "white"
        if shape.kind == "dot":
            lines.append(f"\\fill {_at(box.centre)} circle ({box.size.real / 2:g});")
        else:
            corners = (
                f", rounded corners={(min(box.size.imag / 2, CORNER) - 0.01) * scale:.2f}cm"
                if shape.kind == "round"
                else ""
            )
            lines.append(f"\\draw[fill={fill}{corners}] {_at(box.low)} rectangle {_at(box.high)};")
    lines += [
        f"\\node{'[fill=white]' if label.backed else _FLUSH[label.flush]} at {_at(label.anchor)} {{{latex.prose(label.text)}}};"
        for label in drawing.labels
    ]
    head = f"\\begin{{tikzpicture}}[font=\\small, inner sep=1pt, anchor=base, semithick{shrunk}]"
    return "\n".join([head, *("  " + line for line in lines), r"\end{tikzpicture}"])
