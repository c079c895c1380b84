"""A derivation as plain immutable data."""

from .figures import Branch, Curve, Edge, Figure, Gauge, Graph, Group, Panels, Plot, Shares, Timelines
from .steps import Band, Derivation, Estimate, Grades, Line, Measure, Relation, Result, Sets, Step, Table, Term, equal

__all__ = [
    "Band",
    "Branch",
    "Curve",
    "Derivation",
    "Edge",
    "Estimate",
    "Figure",
    "Gauge",
    "Grades",
    "Graph",
    "Group",
    "Line",
    "Measure",
    "Panels",
    "Plot",
    "Relation",
    "Result",
    "Sets",
    "Shares",
    "Step",
    "Table",
    "Term",
    "Timelines",
    "equal",
]
