"""A derivation as plain immutable data."""

from .figures import Branch, Curve, Edge, Figure, Graph, Group, Plot
from .steps import Derivation, Line, Measure, Relation, Result, Sets, Step, Table, Term, equal

__all__ = [
    "Branch",
    "Curve",
    "Derivation",
    "Edge",
    "Figure",
    "Graph",
    "Group",
    "Line",
    "Measure",
    "Plot",
    "Relation",
    "Result",
    "Sets",
    "Step",
    "Table",
    "Term",
    "equal",
]
