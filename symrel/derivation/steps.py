"""Steps, their relations and tables, and the named results that they lead to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

from sympy import Expr, Rational, Symbol

from ..algebra.textbook import written
from ..algebra.units import NO_UNIT, Unit
from ..messages import Message, Text
from .figures import Figure

# The names of the results that follow an approximation.
COMPARISONS = ("exact", "relative-error")


@dataclass(frozen=True)
class Measure:
    """A written number and its unit."""

    number: Expr
    unit: Unit


@dataclass(frozen=True)
class Sets:
    """A family of sets of names, such as the minimal cuts."""

    members: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Grades(Sets):
    """A table of names in order, each of which is one of the `scale`."""

    scale: tuple[str, ...] = ()


Term: TypeAlias = Expr | Measure | Sets


def _term(term: Any) -> Term:
    return term if isinstance(term, Measure | Sets) else written(term)


@dataclass(frozen=True)
class Relation:
    """One line of mathematics: terms with a sign (`=`, `≈` or `≤`) between each two.

    `equal(A, mu / (lam + mu)).then("≈", numeral(0.99))` is the line A = μ/(λ + μ) ≈ 0.99.
    """

    terms: tuple[Term, ...]
    signs: tuple[str, ...] = ()

    def then(self, sign: str, term: Any) -> "Relation":
        """The relation carried on; a term that would only repeat the last one is left out."""
        term = _term(term)
        return self if term == self.terms[-1] else Relation((*self.terms, term), (*self.signs, sign))


def equal(first: Any, *others: Any) -> Relation:
    relation = Relation((_term(first),))
    for term in others:
        relation = relation.then("=", term)
    return relation


@dataclass(frozen=True)
class Table:
    """A table in a step. Its headings and cells are texts or written mathematics."""

    headings: tuple[object, ...]
    rows: tuple[tuple[object, ...], ...]


Line = Relation | Table | Figure


@dataclass(frozen=True, init=False)
class Step:
    """One numbered step of a derivation: a sentence that gives the reason, then the lines that follow from it."""

    reason: Text
    lines: tuple[Line, ...]

    def __init__(self, reason: Text, *lines: Line) -> None:
        object.__setattr__(self, "reason", reason)
        object.__setattr__(self, "lines", lines)

    def with_lines(self, lines: Iterable[Line]) -> Self:
        """A step of the same kind and with the same reason."""
        return type(self)(self.reason, *lines)

    @property
    def is_figure(self) -> bool:
        """Whether it only presents a figure, and so is left out where none can be shown."""
        return bool(self.lines) and all(isinstance(line, Figure) for line in self.lines)


class Opening(Step):
    """The sentence on the plan, with which a solution opens. It is the first hint too."""


class Restatement(Step):
    """A step that draws the model itself. It is left out where the reader already has that figure."""


class Aside(Step):
    """A step that gives a formula for its own sake. It is left out where a question asks for the number."""


class Heading(Step):
    """The sentence that begins one of several cases."""


class Data(Step):
    """The step that lists a model's data. Under a statement that has just given them, it is cut down."""


class Conclusion(Step):
    """The step that ends a solution with its result, which is set in a box."""


@dataclass(frozen=True)
class Result:
    """What a derivation found.

    `form` is the self-contained written formula (or matrix, equation or sets); `value` its number (nested tuples for a
    matrix or sets) in `unit`, or None while symbols remain; `line` shows it with its name.
    """

    name: str
    form: Expr | Relation | Sets
    line: Relation
    value: Rational | tuple[Any, ...] | None = None
    unit: Unit = NO_UNIT
    # What its line needs where it stands alone, such as the interval of an estimate.
    remark: Text = ""
    approximate: bool = False
    # The line at which the steps arrive, if that has another name or formula than `line`.
    as_shown: Relation | None = None

    @property
    def is_comparison(self) -> bool:
        """Whether it only stands beside an approximation, as its exact value or its error."""
        return self.name in COMPARISONS

    def shown_as(self, line: Relation) -> "Result":
        return self if self.as_shown else replace(self, as_shown=line)


@dataclass(frozen=True)
class Band:
    """A simulated number and its confidence interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Estimate(Result):
    """A simulated result. `exact` is the closed form's value, and `over_time` the estimate at earlier times."""

    band: Band
    confidence: float
    histories: int
    exact: float | None = None
    over_time: tuple[tuple[float, Band], ...] = ()
    # How many histories ended in each equal class of time.
    histogram: tuple[int, ...] = ()


@dataclass(frozen=True)
class Derivation:
    """A worked solution: its steps, and the results that they lead to. The first result is the main one.

    It is data without a language or a format. Every sheet, page and key is made from one.
    `values` holds the numbers of the model's symbols, with time in `time_unit`. `worksheet` is for a spreadsheet.
    `warnings` are steps too, and are repeated where only the results are shown.
    """

    title: Message
    steps: tuple[Step, ...]
    results: tuple[Result, ...]
    values: Mapping[Symbol, Rational] = field(default_factory=dict)
    time_unit: str | None = None
    worksheet: Table | None = None
    warnings: tuple[Text, ...] = ()
    # One or two sentences on the idea that solves it. They hold no formula and no number.
    plan: Text = ""
    # Its steps were picked from those that a reader is given, so no plan and no box is added to them.
    is_excerpt: bool = False
