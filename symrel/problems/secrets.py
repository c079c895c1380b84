"""Recognises a key in the steps of a solution, by its value, so that a hint can leave it out."""

from collections.abc import Iterable

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.units import PERCENT
from ..algebra.written import At, Grid, Over, replaced, symbols_of, walk
from ..derivation import Figure, Line, Measure, Plot, Relation, Sets, Table
from ..marking.evaluation import worked_out
from ..marking.kinds import Key
from ..marking.samples import sample_point
from ..messages import SymrelError, Text
from ..messages.message import pieces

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


class Values:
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


class Secrets:
    """The keys of some parts, to be recognised by value however a step writes them."""

    def __init__(self, keys: Iterable[Key]) -> None:
        self._numbers: set[Rational] = set()
        self._matrices: list[list[Rational]] = []
        self._families: set[frozenset[frozenset[str]]] = set()
        self._data: list[Values] = []
        for key in keys:
            self._data.append(Values(key))
            for each in (key, *key.alternatives):
                self._add(each, Values(each))

    def _add(self, key: Key, values: Values) -> None:
        for term in key.terms():
            if isinstance(term, Sets):
                self._families.add(_family(term))
            elif isinstance(term, Grid):
                self._matrices.append(sorted(values.of(term)))
            else:
                self._numbers |= set(values.of(term)) - {0, 1}

    def _is(self, term: object, values: Values) -> bool:
        if isinstance(term, Sets):
            # Even one of the sets is part of the answer.
            return any(_family(term) & family for family in self._families)
        if isinstance(term, Relation):
            return any(self._is(part, values) for part in term.terms)
        # A general formula is the key of any part whose data it gives the right number for.
        return any(self._has(sorted(each.of(term))) for each in (values, *self._data))

    def _has(self, found: list[Rational]) -> bool:
        return any(_near(value, secret) for value in found for secret in self._numbers) or any(
            len(matrix) == len(found) > 0 and all(map(_near, found, matrix)) for matrix in self._matrices
        )

    def shown_in(self, shown: Line | Text, values: Values) -> bool:
        if isinstance(shown, Relation):
            return self._is(shown, values)
        if isinstance(shown, Table):
            return any(self._is(piece, values) for row in shown.rows for cell in row for piece in pieces(cell, "en"))
        if isinstance(shown, Figure):
            return isinstance(shown, Plot)
        return any(self._is(piece, values) for piece in pieces(shown, "en"))


def symbols_in(term: object) -> set[Symbol]:
    return set().union(*map(symbols_of, _cells(term)))
