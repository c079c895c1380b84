"""The symbolic part of a derivation, before approximation and numbers."""

from dataclasses import dataclass, field

from sympy import Expr

from ..algebra.units import PURE, Dimension
from ..derivation import Line, Relation, Sets, Step
from ..messages import Message, Text


@dataclass(frozen=True)
class Finding:
    """`symbol = form`. A written form keeps its shape; a sympy one is tidied.

    `stages` are the named parts through which its number is reached, the finding itself last.
    """

    name: str
    symbol: Expr
    form: Expr | Relation | Sets
    dimension: Dimension = PURE
    stages: tuple[tuple[Expr, Expr], ...] = ()
    approximate: bool = False
    # Its number is already shown by a step.
    silent: bool = False


@dataclass
class Outline:
    steps: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # Steps that come after the numbers.
    closing: list[Step] = field(default_factory=list)
    title: Message | None = None
    # A method that approximates by itself is not approximated again.
    approximated: bool = False

    def add(self, reason: Text, *lines: Line) -> None:
        self.steps.append(Step(reason, *lines))

    def find(self, name: str, symbol: Expr, form: Expr | Relation | Sets, dimension: Dimension = PURE) -> None:
        self.findings.append(Finding(name, symbol, form, dimension))
