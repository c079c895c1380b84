"""What is known at some line of a solution: the names so far, the equations in force, and which numbers are exact."""

from sympy import Expr

from ...algebra.balls import as_float
from ...algebra.units import PERCENT
from ...reading.solution import Side
from ..setting import Setting
from .floats import Node, compiled, digits_of, scaled
from .links import Rounding, link_between
from .meanings import Meanings
from .premises import Premises
from .steps import Budget, Link, World, leaves

_EVALUATIONS = 40_000
_BINDING = ("integral", "sum", "product", "at")


class State:
    """Formulas are evaluated in two `worlds`. The data have their values in both, and other symbols arbitrary ones."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.meanings = Meanings(setting)
        self.steps = self.meanings.steps
        values, budget = setting.floats, Budget(_EVALUATIONS)
        self.worlds = [World(values, setting.domains, turn, budget) for turn in range(2)]
        self.premises = Premises(self.worlds)
        # Every number that the question gives.
        self.data = {*values.values(), *map(as_float, setting.stated.values()), *setting.numbers}
        self.rounding = Rounding(self.data | {1 - value for value in self.data})
        # The values that the student has chosen for symbols of the question, as in “put μ = 0”.
        self.conditions: dict[Expr, float] = {}

    def is_symbolic(self, node: Node) -> bool:
        """Whether a formula depends on a symbol that has no number."""
        free = {leaf.data for leaf in leaves(node, "symbol")} - self.setting.values.keys()
        return bool(free) and bool(free - {part.data for op in _BINDING for part in leaves(node, op)})

    def has_value(self, node: Node) -> bool:
        return self.premises.determine(node) and self.worlds[0](node) is not None

    def number(self, node: Node) -> float | None:
        """The value in the first world, unless that is a matrix or there is none."""
        value = self.worlds[0](node)
        return value if isinstance(value, float) else None

    def link(self, first: Node, second: Node) -> Link:
        """How two formulas compare as they stand."""
        varies = self.premises.equations or self.is_symbolic(first) or self.is_symbolic(second)
        return link_between(first, second, self.worlds if varies else self.worlds[:1], self.rounding)


def node_of(side: Side, meanings: dict[Expr, Node]) -> Node:
    """A side as a formula, with per cent made part of its number."""
    assert side.amount
    node = compiled(side.amount.tree, meanings.__getitem__)
    if side.amount.unit != PERCENT:
        return node
    if digits := digits_of(node):
        return Node("number", (), digits._replace(value=digits.value / 100, place=digits.place / 100))
    return scaled(node, 0.01)
