"""The symbolic part of a derivation, before approximation and numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sympy import Expr

from ..algebra.units import PURE, Dimension, Unit
from ..derivation import Line, Relation, Sets, Step
from ..messages import Message, Text, _

MOST_LINES = 40
_FIRST_LINES = 6


def first_few(items: Sequence[Any], most: int = MOST_LINES) -> list[Any]:
    """The items of a list in a sentence; of many, the first few and the last."""
    return list(items) if len(items) <= most else [*items[:3], "…", items[-1]]


def summarised(reason: Text, items: Sequence[Any], line: Callable[[Any], Line], most: int = MOST_LINES) -> Step:
    """A step with a line for each item; of many, only the first few and the last are worked out."""
    if len(items) > most:
        reason = _("{reason} These are the first few and the last of {count} lines.", reason=reason, count=len(items))
        items = [*items[:_FIRST_LINES], items[-1]]
    return Step(reason, *map(line, items))


class NeedsNumbers(Exception):
    """Raised by a method whose general formula does not hold at the model's values, to be run again with them put in."""


@dataclass(frozen=True)
class Finding:
    """One result of an outline, `symbol = form`, before numbers are put in.

    A written form keeps its shape; a sympy one is tidied.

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
    remark: Text = ""
    # That of its number, where a formula has converted it from the model's own.
    unit: Unit | None = None
    # The line at which the steps arrive, where they go another way than through `form`.
    as_shown: Relation | None = None


@dataclass
class Outline:
    """What a method fills in: the steps in symbols, and the findings that they lead to.

        outline.add(_("A rate is the inverse of its mean time."), equal(rate, Over(1, mean)))
        outline.find("failure-rate", rate, Over(1, mean), RATE)

    The data, the numbers and their units are added afterwards, in `results.py`, which makes it a `Derivation`.
    """

    steps: list[Step] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # Steps that come after the numbers.
    closing: list[Step] = field(default_factory=list)
    # What the reader must not miss, even beside the result alone.
    warnings: list[Text] = field(default_factory=list)
    title: Message | None = None
    # The idea that solves it, in a sentence or two without a formula. It opens the solution, and is the first hint.
    plan: Text = ""
    # A method that approximates by itself is not approximated again.
    approximated: bool = False
    # It was worked in floating point, so its fractions are shown as decimals.
    decimal: bool = False

    def add(self, reason: Text, *lines: Line) -> None:
        self.steps.append(Step(reason, *lines))

    def add_each(self, reason: Text, items: Sequence[Any], line: Callable[[Any], Line], most: int = MOST_LINES) -> None:
        self.steps.append(summarised(reason, items, line, most))

    def find(self, name: str, symbol: Expr, form: Expr | Relation | Sets, dimension: Dimension = PURE) -> None:
        self.findings.append(Finding(name, symbol, form, dimension))
