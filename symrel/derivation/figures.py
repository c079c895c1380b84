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


@dataclass(frozen=True)
class Group:
    """Blocks in series or side by side; `note` says what else than parallel the latter are, as in “2 of 3”."""

    series: bool
    parts: tuple["Group | str", ...]
    note: Text = ""


@dataclass(frozen=True)
class Edge:
    source: int
    target: int
    label: Text
    directed: bool


@dataclass(frozen=True)
class Graph:
    """A state diagram that starts at node 0; or, with a `sink`, a network whose edges are blocks."""

    nodes: tuple[Text, ...]
    edges: tuple[Edge, ...]
    shaded: frozenset[int] = frozenset()
    sink: int | None = None


@dataclass(frozen=True)
class Branch:
    """A fault tree, whose `kind` is a gate's or “” for an event; or a probability tree, whose kind is “step”."""

    label: Text
    kind: str = ""
    parts: tuple["Branch", ...] = ()
    edge: Text = ""
    note: Text = ""


Figure = Plot | Group | Graph | Branch
