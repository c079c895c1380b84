"""The layout of a plot."""

import math

from sympy import Rational

from ...algebra.numerals import numeral
from ...derivation import Plot
from .drawing import Drawing

_WIDTH, _HEIGHT = 8.0, 4.2


def _ticks(low: float, high: float, whole: bool) -> list[Rational]:
    span = (high - low) or abs(high) or 1.0
    unit = Rational(10) ** math.floor(math.log10(span / 10))
    step = next(unit * k for k in (1, 2, 5, 10, 20) if span / (unit * k) <= (10 if whole else 6))
    step = max(step, Rational(1)) if whole else step
    first = math.floor(low / step + 1e-9)
    return [step * k for k in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def plot_drawing(plot: Plot) -> Drawing:
    drawing = Drawing()
    xs, ys = zip(*(point for curve in plot.curves for point in curve.points), strict=True)
    across = _ticks(min(xs), max(xs), all(float(x).is_integer() for x in xs) and max(xs) <= 100)
    upward = _ticks(min(ys), max(ys), False)

    def share(value: float, ticks: list[Rational]) -> float:
        return float((value - ticks[0]) / (ticks[-1] - ticks[0]))

    for tick in across:
        foot = complex(_WIDTH * share(tick, across))
        drawing.wire(foot, foot + 1j * _HEIGHT, style="faint")
        drawing.label(numeral(tick), foot - 0.1j, -1j)
    for tick in upward:
        drawing.wire(foot := 1j * _HEIGHT * share(tick, upward), foot + _WIDTH, style="faint")
        drawing.label(numeral(tick), foot - 0.12 + 0.08j * (tick == upward[0]), -1)
    drawing.wire(1j * _HEIGHT, 0, _WIDTH)
    drawing.label(plot.x_label, _WIDTH / 2 - 0.55j, -1j)
    drawing.label(plot.y_label, 1j * (_HEIGHT + 0.25), 1j)
    for index, curve in enumerate(plot.curves):
        points = [complex(_WIDTH * share(x, across), _HEIGHT * share(y, upward)) for x, y in curve.points]
        drawing.wire(*points, style=index)
        for point in points if plot.marked else ():
            drawing.dot(point)
        if len(plot.curves) > 1:
            key = complex(_WIDTH + 0.3, _HEIGHT - 0.2 - 0.5 * index)
            drawing.wire(key, key + 0.6, style=index)
            drawing.label(curve.label, key + 0.7, 1)
    return drawing
