"""Lays a plot out once, and writes it as TikZ or as SVG."""

import math
from dataclasses import dataclass
from html import escape

from sympy import Rational

from ..algebra.numerals import numeral
from ..derivation import Plot
from .latex import Latex
from .linear import Unicode

# In centimetres.
_WIDTH, _HEIGHT = 8.0, 4.2
_DASHES = (("solid", "none"), ("dashed", "6 4"), ("dotted", "2 3"), ("dash dot", "7 3 2 3"))
_PIXELS = 44


def _ticks(low: float, high: float, whole: bool) -> list[Rational]:
    span = (high - low) or abs(high) or 1.0
    unit = Rational(10) ** math.floor(math.log10(span / 10))
    step = next(unit * k for k in (1, 2, 5, 10, 20) if span / (unit * k) <= (10 if whole else 6))
    step = max(step, Rational(1)) if whole else step
    first = math.floor(low / step + 1e-9)
    return [step * k for k in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


@dataclass(frozen=True)
class _Layout:
    x_ticks: list[tuple[float, object]]
    y_ticks: list[tuple[float, object]]
    curves: list[list[tuple[float, float]]]


def _layout(plot: Plot) -> _Layout:
    xs, ys = zip(*(point for curve in plot.curves for point in curve.points), strict=True)
    across = _ticks(min(xs), max(xs), all(float(x).is_integer() for x in xs))
    upward = _ticks(min(ys), max(ys), False)

    def at(value: float, ticks: list[Rational], length: float) -> float:
        return round(float((value - ticks[0]) / (ticks[-1] - ticks[0])) * length, 3)

    return _Layout(
        [(at(tick, across, _WIDTH), numeral(tick)) for tick in across],
        [(at(tick, upward, _HEIGHT), numeral(tick)) for tick in upward],
        [[(at(x, across, _WIDTH), at(y, upward, _HEIGHT)) for x, y in curve.points] for curve in plot.curves],
    )


def tikz(plot: Plot, lang: str) -> str:
    layout, latex = _layout(plot), Latex(lang)
    lines = [r"\begin{tikzpicture}[font=\small]"]
    for x, label in layout.x_ticks:
        lines.append(f"\\draw[black!15] ({x},{_HEIGHT}) -- ({x},0) node[below, black] {{${latex.show(label)}$}};")
    for y, label in layout.y_ticks:
        lines.append(f"\\draw[black!15] ({_WIDTH},{y}) -- (0,{y}) node[left, black] {{${latex.show(label)}$}};")
    lines.append(f"\\draw (0,{_HEIGHT}) -- (0,0) -- ({_WIDTH},0);")
    lines.append(f"\\node[below] at ({_WIDTH / 2},-0.5) {{{latex.prose(plot.x_label)}}};")
    lines.append(f"\\node[above] at (0,{_HEIGHT + 0.2:g}) {{{latex.prose(plot.y_label)}}};")
    for index, (curve, points) in enumerate(zip(plot.curves, layout.curves, strict=True)):
        style = f"thick, {_DASHES[index % len(_DASHES)][0]}"
        lines.append(f"\\draw[{style}] " + " -- ".join(f"({x},{y})" for x, y in points) + ";")
        if plot.marked:
            lines.append("\\fill " + " ".join(f"({x},{y}) circle (1.5pt)" for x, y in points) + ";")
        if len(plot.curves) > 1:
            start = f"({_WIDTH + 0.3:g},{_HEIGHT - 0.2 - 0.5 * index:g})"
            lines.append(f"\\draw[{style}] {start} -- ++(0.6,0) node[right] {{{latex.prose(curve.label)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def svg(plot: Plot, lang: str) -> str:
    layout, unicode = _layout(plot), Unicode(lang)

    def at(x: float, y: float) -> tuple[float, float]:
        return round((x + 1.6) * _PIXELS, 1), round((_HEIGHT + 0.8 - y) * _PIXELS, 1)

    def line(points: list[tuple[float, float]], style: str) -> str:
        return '<polyline fill="none" points="' + " ".join("{},{}".format(*at(*p)) for p in points) + f'" {style}/>'

    def label(x: float, y: float, text: object, anchor: str) -> str:
        return '<text x="{}" y="{}" text-anchor="{}">{}</text>'.format(*at(x, y), anchor, escape(unicode.prose(text)))

    parts = [label(_WIDTH / 2, -0.9, plot.x_label, "middle"), label(0, _HEIGHT + 0.35, plot.y_label, "middle")]
    for x, text in layout.x_ticks:
        parts += [line([(x, 0), (x, _HEIGHT)], 'stroke="#ddd"'), label(x, -0.4, text, "middle")]
    for y, text in layout.y_ticks:
        parts += [line([(0, y), (_WIDTH, y)], 'stroke="#ddd"'), label(-0.1, y - 0.1, text, "end")]
    for index, (curve, points) in enumerate(zip(plot.curves, layout.curves, strict=True)):
        style = f'stroke="currentColor" stroke-width="1.6" stroke-dasharray="{_DASHES[index % len(_DASHES)][1]}"'
        parts.append(line(points, style))
        parts += ['<circle cx="{}" cy="{}" r="2.5"/>'.format(*at(*point)) for point in points if plot.marked]
        if len(plot.curves) > 1:
            y = _HEIGHT - 0.2 - 0.5 * index
            parts += [
                line([(_WIDTH + 0.3, y), (_WIDTH + 0.9, y)], style),
                label(_WIDTH + 1, y - 0.1, curve.label, "start"),
            ]
    size = at(_WIDTH + 4.5, -1.1)
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" font-size="13" role="img">'
    return head.format(*size) + "".join(parts) + "</svg>"
