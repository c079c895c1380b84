"""The steps of a solution that may be shown as hints: those before the result, without any line that is a key."""

from collections.abc import Iterable, Iterator, Sequence

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.units import PERCENT
from ..algebra.written import At, Grid, Over, replaced, symbols_of, walk
from ..derivation import Figure, Line, Measure, Plot, Relation, Sets, Step, Table
from ..marking.evaluation import worked_out
from ..marking.kinds import Key
from ..marking.samples import sample_point
from ..messages import SymrelError, Text
from ..messages.message import pieces
from .tasks import Task

# Wide enough for a key that a step shows rounded.
_NEAR = Rational(1, 10**4)


def _bare(tree: Expr) -> Expr:
    """P₁(t) as P₁, which is how a key has it."""
    return replaced(tree, {node: node.args[0] for node in walk(tree) if isinstance(node, At)})


def _cells(term: object) -> list[Expr]:
    if isinstance(term, Measure):
        term = Over(term.number, 100) if term.unit == PERCENT else term.number
    if not isinstance(term, Expr):
        return []
    if any(isinstance(node, Grid) for node in walk(term)):
        try:
            term = worked_out(term, {}, {})
        except SymrelError:
            return []
    return [_bare(cell) for cell in (term.cells if isinstance(term, Grid) else [term])]


class _Values:
    """The value of each symbol as the steps go on: the data, then whatever they define. Others get a sample."""

    def __init__(self, key: Key) -> None:
        self._known = dict(key.setting.values)
        self._own = key.setting.values.keys() | key.setting.domains.keys()
        for _round in range(2):
            for symbol, tree in key.setting.given.items():
                self.define(symbol, tree)

    def of(self, term: object) -> list[Rational]:
        """Those of its cells."""
        try:
            return [value_at(cell, sample_point(symbols_of(cell), 0) | self._known) for cell in _cells(term)]
        except (ArithmeticError, TypeError, ValueError, KeyError):
            return []

    def define(self, symbol: object, term: object) -> None:
        if isinstance(symbol, Symbol) and symbol not in self._own and len(values := self.of(term)) == 1:
            self._known[symbol] = values[0]


def _family(sets: Sets) -> frozenset[frozenset[str]]:
    return frozenset(map(frozenset, sets.members))


def _near(value: Rational, secret: Rational) -> bool:
    return bool(abs(value - secret) <= _NEAR * min(abs(secret), abs(1 - secret)))


class _Secrets:
    """The keys of some parts, to be recognised by value however a step writes them."""

    def __init__(self, keys: Iterable[Key]) -> None:
        self._numbers: set[Rational] = set()
        self._matrices: list[list[Rational]] = []
        self._families: set[frozenset[frozenset[str]]] = set()
        self._data: list[_Values] = []
        for key in keys:
            self._data.append(_Values(key))
            for each in (key, *key.alternatives):
                self._add(each, _Values(each))

    def _add(self, key: Key, values: _Values) -> None:
        for term in key.terms():
            if isinstance(term, Sets):
                self._families.add(_family(term))
            elif isinstance(term, Grid):
                self._matrices.append(sorted(values.of(term)))
            else:
                self._numbers |= set(values.of(term)) - {0, 1}

    def _is(self, term: object, values: _Values) -> bool:
        if isinstance(term, Sets):
            return _family(term) in self._families
        # A general formula is the key of any part whose data it gives the right number for.
        return any(self._has(sorted(each.of(term))) for each in (values, *self._data))

    def _has(self, found: list[Rational]) -> bool:
        return any(_near(value, secret) for value in found for secret in self._numbers) or any(
            len(matrix) == len(found) > 0 and all(map(_near, found, matrix)) for matrix in self._matrices
        )

    def shown_in(self, shown: Line | Text, values: _Values) -> bool:
        if isinstance(shown, Relation):
            return any(self._is(term, values) for term in shown.terms)
        if isinstance(shown, Table):
            return any(self._is(cell, values) for row in shown.rows for cell in row)
        if isinstance(shown, Figure):
            return isinstance(shown, Plot)
        return any(self._is(piece, values) for piece in pieces(shown, "en"))


def _symbols(term: object) -> set[Symbol]:
    return set().union(*map(symbols_of, _cells(term)))


def _works_out_a_number(line: Relation) -> bool:
    return (len(line.terms) > 2 or "≈" in line.signs) and not _symbols(line.terms[-1])


def hints(task: Task, others: Sequence[Task]) -> Iterator[Step]:
    """The last hint says how the result is reached, but not what it is. Nor does any show the key of one of `others`."""
    key, derivation, file = task.key, task.derivation, task.part.file
    if key is None or derivation is None:
        return
    own, every = _Secrets([key]), _Secrets([key, *(other.key for other in others if other.key)])
    values, name = _Values(key), derivation.results[0].line.terms[0]
    figures = task.variant.exercise.file.figure if file.figure is None else file.figure
    # Where several derivations are compared, the numbers of each give the outcome away.
    compared = bool(key.widget().options or file.table or file.cases or file.solve)
    for step in derivation.steps[:-1] if compared else derivation.steps:
        lines, arrived = list[Line](), step is derivation.steps[-1]
        for line in step.lines:
            if isinstance(line, Relation) and len(line.terms) > 1:
                label, first = line.terms[:2]
                if label in derivation.values and len(line.terms) == 2 and not _symbols(first):
                    # The data are in the statement, even where one of them happens to be a key.
                    lines.append(line)
                    continue
                if label not in _symbols(first):
                    values.define(label, first)
                    arrived |= label == name or (compared and _works_out_a_number(line))
            if isinstance(line, Figure) and not figures:
                continue
            if not every.shown_in(line, values):
                lines.append(line)
            elif not isinstance(line, Figure):
                arrived |= own.shown_in(line, values)
        if every.shown_in(step.reason, values):
            arrived |= own.shown_in(step.reason, values)
        elif arrived or lines or not step.is_figure:
            yield Step(step.reason, *([] if arrived else lines))
        if arrived:
            return
