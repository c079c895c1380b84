"""The table of what is true of a question's model, in which a student's values are looked up."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

from sympy import Expr, Symbol

from ...algebra.written import At
from ...derivation import Derivation, Measure, Relation
from ...messages import SymrelError
from ...models import Model
from ...models.facts import Fact
from ..setting import Setting
from .floats import FAULTS, Node, NoValue, Point, as_symbol, compiled, number, operation, size_of
from .meanings import Meanings

# A value at each of the two points at which solutions are evaluated. They are equal where every symbol has a number.
Values = tuple[float, float]

_MOST_NODES = 4000
_MOST_COMBINED = 4


def points_of(setting: Setting) -> list[Point]:
    values = {name: float(value) for name, value in setting.values.items()}
    return [Point(values, setting.domains, turn) for turn in range(2)]


def _parts(node: Node, point: Point, found: list[float]) -> float:
    """A formula's value; those of all its parts, and of some terms or factors together, go into `found`."""
    if node.data is None and node.parts:
        values = [_parts(part, point, found) for part in node.parts]
        if node.op in "+*" and len(values) <= _MOST_COMBINED:
            together = math.fsum if node.op == "+" else math.prod
            found += [together(some) for size in range(2, len(values)) for some in combinations(values, size)]
        try:
            value = operation(node.op, values)
        except FAULTS:
            value = None
    elif node.op == "grid":
        for cell in node.parts:
            _parts(cell, point, found)
        value = None
    else:
        value = point(node)
    found.append(value if isinstance(value, float) and math.isfinite(value) else math.nan)
    return found[-1]


def _of_steps(derivation: Derivation, setting: Setting, point: Point, found: list[float]) -> Iterator[float]:
    """The value of each side that a derivation shows; those of their parts go into `found`."""
    point = point.moved({name: float(value) for name, value in derivation.values.items()})
    defined: dict[Expr, Node] = {}
    meanings = Meanings(setting)

    def meaning(name: Expr) -> Node:
        if name in defined or name in setting.given:
            return defined.get(name) or meanings.compiled(name)
        own = isinstance(name, Symbol) and (name in point.values or name in setting.domains or name.name in "stT")
        return as_symbol(name) if own else defined.get(name.args[0] if isinstance(name, At) else name, number(math.nan))

    for line in (line for step in derivation.steps for line in step.lines if isinstance(line, Relation)):
        for place, term in enumerate(line.terms):
            tree = term.number if isinstance(term, Measure) else term
            named = not place and isinstance(tree, Symbol | At)
            if isinstance(tree, Expr) and not named and len(found) < _MOST_NODES:
                with suppress(NoValue):
                    value = _parts(compiled(tree, meaning), point, found)
                    if place == 1 and isinstance(line.terms[0], Symbol | At) and line.terms[0] not in setting.values:
                        defined[line.terms[0]] = number(value)
                    if line.terms[0] not in setting.stated:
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
        *map(float, setting.stated.values()),
        *setting.numbers,
    ]


def shown_by(derivations: Sequence[Derivation], setting: Setting) -> tuple[Values, ...]:
    """The results that the derivations themselves show: all that a short answer is held against."""

    def at(point: Point) -> list[float]:
        parts = _data(setting, point)
        return [value for each in derivations for value in _of_steps(each, setting, point, parts)]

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
