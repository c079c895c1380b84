"""The steps of a solution, and their values at a point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from sympy import Expr, Symbol

from ...algebra.units import NO_UNIT, PERCENT, Unit
from ...reading.solution import Side, Statement
from ..setting import Domain
from .floats import Digits, Node, NoValue, Number, Point, arbitrary, digits_of, nodes_in


class Link(Enum):
    """How a side relates to the one before it."""

    SAME = auto()
    # The number is the other's value, rounded to the nearest.
    ROUNDED = auto()
    # They differ by no more than rounding on the way explains.
    CLOSE = auto()
    CONVERTED = auto()
    # Rounded up or down to a whole number.
    WHOLE = auto()
    APPROXIMATED = auto()
    # Equal once a symbol is given the value that the student chose for it.
    SPECIALISED = auto()
    UNCHECKED = auto()
    # They differ, but the student may not have meant them to be equal.
    DOUBTFUL = auto()
    FALSE = auto()

    @property
    def holds(self) -> bool:
        return self not in (Link.UNCHECKED, Link.DOUBTFUL, Link.FALSE)

    @property
    def keeps_the_value(self) -> bool:
        return self in (Link.SAME, Link.ROUNDED, Link.CLOSE)


@dataclass(eq=False)
class Step:
    """One value that the student arrives at, with all the sides that say it; or one equation in unknowns.

    `origin` is the formula that it was got from by a `link` that does not keep the value, such as a slip.
    """

    line: int
    node: Node
    names: list[Expr] = field(default_factory=list)
    entries: list["Entry"] = field(default_factory=list)
    origin: Node | None = None
    link: Link = Link.UNCHECKED
    # How far the number that the student went on with lies from the value of `node`.
    drift: float = 0.0
    # Its name is a symbol of the question, which has another value there.
    hides: bool = False
    # It is a datum of the question, rounded or in another unit.
    is_datum: bool = False
    # It is one side of an equation in unknowns, and no result.
    in_equation: bool = False

    @property
    def leaf(self) -> Node:
        return Node("step", (), self)

    @property
    def unit(self) -> Unit:
        return next((entry.unit for entry in reversed(self.entries) if entry.unit), NO_UNIT)


@dataclass(eq=False)
class Entry:
    """A side that has been read. `link` ties it to the entry `before` it, or to what its name meant until then."""

    side: Side
    statement: Statement
    node: Node
    # What each name in it stands for.
    meanings: dict[Expr, Node]
    step: Step = field(init=False)
    link: Link = Link.UNCHECKED
    before: "Entry | None" = None

    def __post_init__(self) -> None:
        # It stays in this step of its own unless it turns out to say what the side before it says.
        self.step = Step(self.side.line, self.node, entries=[self])

    @property
    def opens(self) -> bool:
        """Whether it is the left side of its statement."""
        return self.side is self.statement.sides[0] and not self.statement.is_mention

    @property
    def unit(self) -> Unit:
        """Its unit, unless that is per cent, which is part of the number."""
        amount = self.side.amount
        return amount.unit if amount and amount.unit != PERCENT else NO_UNIT

    @property
    def digits(self) -> Digits | None:
        """The number, if the side is nothing more."""
        return digits_of(self.node)


def steps_in(node: Node) -> list[Step]:
    return list(dict.fromkeys(part.data for part in nodes_in(node) if part.op == "step"))


def leaves(node: Node, op: str, formulas: Mapping[Step, Node] | None = None) -> dict[Node, None]:
    """The leaves of one kind that a formula depends on, through its steps too."""
    found: dict[Node, None] = {}
    pending, seen = [node], set[Step]()
    while pending:
        for part in nodes_in(pending.pop()):
            if part.op == op:
                found[part] = None
            if part.op == "step" and part.data not in seen:
                seen.add(part.data)
                pending.append((formulas or {}).get(part.data, part.data.node))
    return found


def unknowns_in(node: Node) -> list[Expr]:
    return [leaf.data for leaf in leaves(node, "unknown")]


class Budget:
    """The work that one solution may take, counted in evaluations so that a verdict never depends on the clock."""

    def __init__(self, evaluations: int) -> None:
        self.left = evaluations

    def spend(self, evaluations: int = 1) -> None:
        self.left -= evaluations
        if self.left < 0:
            raise NoValue


class World(Point):
    """A point at which steps and unknowns have values too. `formulas` replace those of some steps."""

    def __init__(
        self,
        values: Mapping[Expr, float],
        domains: Mapping[Symbol, Domain],
        turn: int,
        budget: Budget,
        formulas: Mapping[Step, Node] | None = None,
        unknowns: Mapping[Expr, float] | None = None,
    ) -> None:
        super().__init__(values, domains, turn)
        self.budget = budget
        self.formulas = formulas or {}
        self.unknowns = unknowns or {}
        self._steps: dict[Step, Number] = {}

    def moved(self, changes: Mapping[Expr, float]) -> "World":
        self.budget.spend()
        return World({**self.values, **changes}, self.domains, self.turn, self.budget, self.formulas, self.unknowns)

    def having(
        self, formulas: Mapping[Step, Node] | None = None, unknowns: Mapping[Expr, float] | None = None
    ) -> "World":
        """The same point with other formulas for the steps, or other values for the unknowns."""
        other = World({}, self.domains, self.turn, self.budget, formulas or self.formulas, unknowns or self.unknowns)
        other.values = self.values
        return other

    def formula(self, step: Step) -> Node:
        return self.formulas.get(step, step.node)

    def forget(self) -> None:
        """After a step's formula has changed."""
        self._steps.clear()

    def leaf(self, node: Node) -> Number:
        if node.op == "fact":
            return node.data[self.turn]
        if node.op == "unknown":
            return (
                self.unknowns[node.data]
                if node.data in self.unknowns
                else arbitrary(node.data, "probability", self.turn)
            )
        step = node.data
        if step not in self._steps:
            self.budget.spend()
            self._steps[step] = self.value(self.formula(step))
        return self._steps[step]
