"""Figures as data."""

from dataclasses import dataclass

from ..messages import Text


@dataclass(frozen=True)
class Curve:
    label: Text
    points: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Plot:
    """Curves against one variable; `marked` puts a mark on every point."""

    x_label: Text
    y_label: Text
    curves: tuple[Curve, ...]
    marked: bool = False
