"""A derivation as plain immutable data."""

from .figures import Curve, Plot
from .steps import Derivation, Line, Measure, Relation, Result, Sets, Step, Table, Term, equal

__all__ = [
    "Curve",
    "Derivation",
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
