"""The table of what is true of a question's model, in which a student's values are looked up."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

from sympy import Expr, Symbol

from ...algebra.balls import as_float
from ...algebra.written import At
from ...derivation import Derivation, Measure, Relation
from ...messages import SymrelError
from ...models import Model
from ...models.facts import Fact
from ..setting import Setting
from .floats import FAULTS, Node, NoValue, Number, Point, compiled, names_of, number, operation, size_of
from .meanings import Meanings

# A value at each of the two points at which solutions are evaluated. They are equal where every symbol has a number.
Values = tuple[float, float]

_MOST_NODES = 4000
_MOST_COMBINED = 4
_UNKNOWN = number(math.nan)


def points_of(setting: Setting) -> list[Point]:
    return [Point(setting.floats, setting.domains, turn) for turn in range(2)]


class _Parts:
    """Evaluates formulas. The values of all their parts, and of some terms or factors together, go into `found`."""

    def __init__(self, point: Point, found: list[float]) -> None:
        self._point, self._found = point, found
        # The steps of a derivation repeat much. By its id, each node that was met, with all that it gave.
        self._known: dict[int, tuple[Node, list[float]]] = {}

    def value(self, node: Node) -> float:
        found = self._found
        if known := self._known.get(id(node)):
            found += known[1]
        else:
            start, value = len(found), self._compute(node)
            found.append(value if isinstance(value, float) and math.isfinite(value) else math.nan)
            self._known[id(node)] = node, found[start:]
        return found[-1]

    def _compute(self, node: Node) -> Number:
        if not node.parts or (node.data is not None and node.op != "grid"):
            return self._point(node)
        values = list(map(self.value, node.parts))
        if node.op in "+*" and 2 < len(values) <= _MOST_COMBINED:
            together = math.fsum if node.op == "+" else math.prod
            self._found += [together(some) for size in range(2, len(values)) for some in combinations(values, size)]
        try:
            return operation(node.op, values)
        except FAULTS:
            return None


class _Names:
    """What each name stands for at some line of a derivation."""

    def __init__(self, setting: Setting, point: Point) -> None:
        self._setting, self._point = setting, point
        # Those that lines have defined, and with them those of the question that have been asked for.
        self._defined: dict[Expr, Node] = {}
        self._known: dict[Expr, Node] = {}

    def define(self, name: Expr, value: float) -> None:
        self._defined[name] = self._known[name] = _UNKNOWN if math.isnan(value) else number(value)

    def __call__(self, name: Expr) -> Node:
        if known := self._known.get(name):
            return known
        setting = self._setting
        is_own = isinstance(name, Symbol) and (
            name in self._point.values or name in setting.domains or name.name in "stT"
        )
        if is_own or name in setting.given:
            return self._known.setdefault(name, Meanings(setting).compiled(name))
        return self._defined.get(name.args[0], _UNKNOWN) if isinstance(name, At) else _UNKNOWN


def _of_steps(
    derivation: Derivation, setting: Setting, point: Point, found: list[float], every_part: bool = True
) -> Iterator[float]:
    """The value of each side that a derivation shows; those of their parts go into `found`.

    Without `every_part`, a side that has an unknown in it, and so no value, is not looked into.
    """
    point = point.moved({name: as_float(value) for name, value in derivation.values.items()})
    names, parts = _Names(setting, point), _Parts(point, found)
    for line in [line for step in derivation.steps for line in step.lines if isinstance(line, Relation)]:
        head = line.terms[0]
        is_named, is_shown = isinstance(head, Symbol | At), head not in setting.stated
        for place, term in enumerate(line.terms):
            tree = term.number if isinstance(term, Measure) else term
            if not isinstance(tree, Expr) or (not place and isinstance(tree, Symbol | At)) or len(found) >= _MOST_NODES:
                continue
            try:
                is_wanted = every_part or _UNKNOWN not in map(names, names_of(tree))
                value = parts.value(compiled(tree, names)) if is_wanted else math.nan
            except NoValue:
                continue
            if place == 1 and is_named and head not in setting.values:
                names.define(head, value)
            if is_shown:
                yield value


def _of_model(model: Model, setting: Setting, point: Point) -> Iterator[Fact]:
    meanings, own = Meanings(setting), {name: float(value) for name, value in model.parameters.values.items()}

    def evaluate(tree: Expr) -> float:
        value = point.moved(own)(meanings.compiled(model.parameters.restated(tree)))
        return value if isinstance(value, float) else math.nan

    with suppress(SymrelError, ArithmeticError):
        yield from model.facts(evaluate)


def _in_order(first: Sequence[float], second: Sequence[float]) -> tuple[Values, ...]:
    """Whatever is true of working is true of failing too, so each probability comes with its complement."""
    distinct: dict[str, Values] = {}
    for a, b in zip(first, second, strict=False):
        for pair in [(abs(a), abs(b)), *([(1 - a, 1 - b)] if 0 < a < 1 else [])]:
            if math.isfinite(sum(pair)) and pair[0] > 0:
                distinct[f"{pair[0]:.12g}"] = pair
    return tuple(sorted(distinct.values()))


def _data(setting: Setting, point: Point) -> list[float]:
    data = [point(Meanings(setting).compiled(name)) for name in (*setting.values, *setting.given)]
    return [
        *(math.nan if value is None else value for value in data),
        *map(as_float, setting.stated.values()),
        *setting.numbers,
    ]


def shown_by(derivations: Sequence[Derivation], setting: Setting) -> tuple[Values, ...]:
    """The results that the derivations themselves show: all that a short answer is held against."""

    def at(point: Point) -> list[float]:
        parts = _data(setting, point)
        return [value for each in derivations for value in _of_steps(each, setting, point, parts, every_part=False)]

    first, second = points_of(setting)
    shown = at(first)
    return _in_order(shown, at(second) if first.free else shown)


def _holds(table: Sequence[Values], values: Values, tolerance: float) -> bool:
    first, second = map(abs, values)
    margins = [tolerance * size_of(value) + 1e-15 for value in (first, second)]
    near = table[bisect_left(table, (first - margins[0],)) : bisect_left(table, (first + margins[0],))]
    return any(abs(other - second) <= margins[1] for _first, other in near)


class Standing(IntEnum):
    """How much it says for a value that the model has it too."""

    NONE = 0
    # A datum, or some part of a formula: a wrong line hits one of these easily.
    PART = 1
    RESULT = 2


@dataclass(frozen=True)
class Facts:
    """The values that are true of a question, against which the lines of a solution are held.

    `results` are what a step of some solution may arrive at, and `values` these with the data and all their parts.

    `groups` are the reliabilities of the subgroups, by their components.
    """

    results: tuple[Values, ...] = ()
    values: tuple[Values, ...] = ()
    groups: tuple[tuple[frozenset[str], Values], ...] = ()

    @classmethod
    def of(cls, setting: Setting, derivations: Sequence[Derivation], models: Sequence[Model]) -> "Facts":
        results, values, facts = [], [], []
        for point in points_of(setting):
            parts = _data(setting, point)
            facts.append([fact for model in models for fact in _of_model(model, setting, point)])
            shown = [value for each in derivations for value in _of_steps(each, setting, point, parts)]
            results.append([*shown, *(fact.value for fact in facts[-1])])
            values.append(results[-1] + parts)
        groups = tuple((a.components, (a.value, b.value)) for a, b in zip(*facts, strict=False) if a.components)
        return cls(_in_order(*results), _in_order(*values), groups)

    def standing(self, values: Values, tolerance: float) -> Standing:
        """`tolerance` is relative."""
        if not _holds(self.values, values, tolerance):
            return Standing.NONE
        return Standing.RESULT if _holds(self.results, values, tolerance) else Standing.PART
