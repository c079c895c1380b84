"""Formulas as light trees that are evaluated in floats, since finding a mistake tries hundreds of them."""

import hashlib
import math
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from operator import itemgetter, truediv
from typing import Any, NamedTuple

from sympy import Expr, S, Symbol

from ...algebra.balls import as_float
from ...algebra.written import BINDING, At, Call, Factors, Grid, Minus, Numeral, Over, Power, Terms, children
from ..setting import Domain

# A float, or a numpy array for a matrix.
Number = Any


class NoValue(ArithmeticError):
    """A formula that cannot be evaluated here."""


# What evaluating such a formula may raise.
FAULTS = (ArithmeticError, ValueError, TypeError, AttributeError, RecursionError)


class Node(NamedTuple):
    """An operator or a function with its `parts`; or a leaf, whose `data` says which number, symbol or step it is."""

    op: str
    parts: tuple["Node", ...] = ()
    data: Any = None


class Digits(NamedTuple):
    """A number as it was written: `place` is the value of its last digit, and `figures` how many are significant."""

    value: float
    place: float = 0.0
    figures: int = 0

    @property
    def is_whole(self) -> bool:
        return self.place >= 1 or (not self.place and self.value.is_integer())


def number(value: float) -> Node:
    return Node("number", (), Digits(float(value)))


ONE = number(1)


def product(*parts: Node) -> Node:
    return parts[0] if len(parts) == 1 else Node("*", parts)


def total(*parts: Node) -> Node:
    return parts[0] if len(parts) == 1 else Node("+", parts)


def complement(node: Node) -> Node:
    return Node("+", (ONE, Node("-", (node,))))


def scaled(node: Node, factor: float) -> Node:
    return node if factor == 1 else Node("*", (node, number(factor)))


def digits_of(node: Node) -> Digits | None:
    """The number, if a formula is nothing more."""
    if node.op == "-" and (inner := digits_of(node.parts[0])):
        return inner._replace(value=-inner.value)
    return node.data if node.op == "number" else None


def nodes_in(node: Node) -> list[Node]:
    """Each before its parts, from the left."""
    found, pending = [], [node]
    while pending:
        found.append(node := pending.pop())
        pending += node.parts[::-1]
    return found


def exchanged(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return node._replace(parts=tuple(exchanged(part, old, new) for part in node.parts)) if node.parts else node


def _digits(numeral: Numeral) -> Digits:
    _sign, figures, exponent = Decimal(numeral.digits).as_tuple()
    if abs(int(exponent)) > 290 or len(figures) > 290:
        raise NoValue
    return Digits(float(numeral.digits), 10.0 ** int(exponent), len(figures))


_OPERATORS: dict[type, str] = {Terms: "+", Factors: "*", Minus: "-", Over: "/", Power: "^"}
_CONSTANTS = {S.Exp1: math.e, S.Pi: math.pi, S.Infinity: math.inf}


@lru_cache(maxsize=8192)
def names_of(tree: Expr) -> tuple[Expr, ...]:
    """The symbols and named functions of a written formula: each once, from the left."""
    if isinstance(tree, Symbol | At):
        return (tree,)
    parts = list(map(names_of, children(tree)))
    if isinstance(tree, Call) and tree.name in (*BINDING, "partial"):
        parts[:2] = [tuple(name for name in parts[0] if name != tree.operands[1])]
    return tuple(dict.fromkeys(chain.from_iterable(parts)))


def compiled(tree: Expr, meaning: Callable[[Expr], Node]) -> Node:
    """A written formula as a node; `meaning` says what each name stands for."""
    others = {name: node for name in names_of(tree) if (node := meaning(name)).op != "symbol" or node.data != name}
    return _with_meanings(tree, others, frozenset(others)) if others else in_symbols(tree)


def _with_meanings(tree: Expr, meanings: Mapping[Expr, Node], names: frozenset[Expr]) -> Node:
    """Only the `names` stand for something else than themselves."""
    if names.isdisjoint(_set_of_names(tree)):
        return in_symbols(tree)
    if isinstance(tree, Symbol | At):
        return meanings[tree]
    return _built(tree, lambda part, bound=None: _with_meanings(part, meanings, names - {bound} if bound else names))


@lru_cache(maxsize=8192)
def _set_of_names(tree: Expr) -> frozenset[Expr]:
    return frozenset(names_of(tree))


def _built(tree: Expr, node_of: Callable[..., Node]) -> Node:
    """`node_of` is given each part, and with the body of a sum or the like also its variable."""
    if isinstance(tree, Numeral):
        return Node("number", (), _digits(tree))
    if isinstance(tree, Power) and tree.args[0] is S.Exp1:
        return Node("exp", (node_of(tree.args[1]),))
    if type(tree) in _OPERATORS:
        return Node(_OPERATORS[type(tree)], tuple(map(node_of, tree.args)))
    if isinstance(tree, Grid):
        return Node("grid", tuple(map(node_of, tree.cells)), tree.shape)
    if isinstance(tree, Call) and tree.name in (*BINDING, "partial"):
        body, variable, *limits = tree.operands
        return Node(tree.name, (node_of(body, variable), *map(node_of, limits)), variable)
    if isinstance(tree, Call):
        return Node(tree.name, tuple(map(node_of, tree.operands)))
    if tree.is_Rational:
        return number(as_float(tree))
    if tree in _CONSTANTS:
        return number(_CONSTANTS[tree])
    raise NoValue


def as_symbol(name: Expr) -> Node:
    return Node("symbol", (), name)


@lru_cache(maxsize=8192)
def in_symbols(tree: Expr) -> Node:
    """A written formula as a node, in which each name stands for itself."""
    return (
        as_symbol(tree) if isinstance(tree, Symbol | At) else _built(tree, lambda part, _bound=None: in_symbols(part))
    )


@lru_cache(maxsize=4096)
def arbitrary(name: Expr, domain: Domain, turn: int) -> float:
    """A value with nothing special about it, which depends on the name alone."""
    share = int.from_bytes(hashlib.sha256(f"{turn}:{name}".encode()).digest()[:4]) / 2**32
    if domain in ("integer", "count"):
        return float(3 + 2 * turn + int(share * 2))
    return 0.55 + 0.35 * share if domain == "probability" else 0.3 + share


def _binomial(n: float, k: float) -> float:
    return math.exp(math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1))


_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{
        name: getattr(math, name)
        for name in ("exp", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "erfc")
    },
    "ln": math.log,
    "abs": abs,
    "min": min,
    "max": max,
    "floor": lambda x: float(math.floor(x)),
    "ceiling": lambda x: float(math.ceil(x)),
    "Gamma": math.gamma,
    "factorial": lambda x: math.gamma(x + 1),
    "binomial": _binomial,
    "root": lambda x, degree: math.pow(x, 1 / degree),
    "Phi": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
}
_MOST_TERMS = 200
# The nodes of a double-exponential rule, which copes with any scale and with a singularity at either end.
_QUADRATURE_STEP = 0.125
_QUADRATURE = [index * _QUADRATURE_STEP for index in range(-26, 27)]


def _matrix_operation(op: str, values: list[Number]) -> Number:
    if any(value is None for value in values):
        raise NoValue
    import numpy

    first, last = values[0], values[-1]
    if op == "+":
        if len({numpy.shape(value) for value in values}) > 1:
            raise NoValue
        return sum(values[1:], first)
    if op == "*":
        for value in values[1:]:
            if isinstance(first, float) or isinstance(value, float):
                first = first * value
            else:
                # A vector is typed the same way, whether it is meant as a row or as a column.
                first = (first.T if first.shape[1] == 1 != value.shape[0] else first) @ value
        return first
    if op == "transpose":
        return first.T
    if op == "/" and isinstance(last, float):
        return first / last
    if op == "^" and isinstance(last, float) and last.is_integer() and abs(last) < _MOST_TERMS:
        return numpy.linalg.matrix_power(first, int(last))
    raise NoValue


def operation(op: str, values: list[Number]) -> Number:
    """An operator or a function on the values of its parts."""
    if op == "-":
        return -values[0]
    for value in values:
        if not isinstance(value, float):
            return _matrix_operation(op, values)
    if op == "*":
        return math.prod(values)
    if op == "+":
        return math.fsum(values)
    if op == "/":
        return values[0] / values[1]
    if op == "^":
        return math.pow(*values)
    if op not in _FUNCTIONS:
        raise NoValue
    return _FUNCTIONS[op](*values)


class Point:
    """The values of nodes where each symbol has a number. A subclass says what its other leaves stand for."""

    def __init__(self, values: Mapping[Expr, float], domains: Mapping[Symbol, Domain], turn: int = 0) -> None:
        self.values = dict(values)
        self.domains = domains
        self.turn = turn
        # The symbols that were given an arbitrary value, here or at a point moved from here. While there is none, every
        # turn has the same values.
        self.free: set[Expr] = set()

    def leaf(self, node: Node) -> Number:
        raise NoValue

    def moved(self, changes: Mapping[Expr, float]) -> "Point":
        """The point at which some symbols have other values."""
        moved = Point({**self.values, **changes}, self.domains, self.turn)
        moved.free = self.free
        return moved

    def symbol(self, name: Expr) -> float:
        if name not in self.values:
            self.free.add(name)
            self.values[name] = arbitrary(name, self.domains.get(name, "positive"), self.turn)
        return self.values[name]

    def __call__(self, node: Node) -> Number:
        """None where the formula has no finite value."""
        try:
            value = self.value(node)
        except FAULTS:
            return None
        return value if not isinstance(value, float) or math.isfinite(value) else None

    def value(self, node: Node) -> Number:
        op, parts, data = node
        if op == "number":
            return data[0]
        if op == "symbol":
            return self.symbol(data)
        if data is not None:
            return self._special(node)
        return operation(op, list(map(self.value, parts)))

    def _special(self, node: Node) -> Number:
        op, parts, variable = node
        if op == "grid":
            import numpy

            return numpy.array([self.value(part) for part in parts], dtype=float).reshape(variable)
        if op not in ("at", "partial", *BINDING):
            return self.leaf(node)

        def at(value: float) -> Number:
            return self.moved({variable: value}).value(parts[0])

        if op == "at":
            return at(self.value(parts[1]))
        if op == "partial":
            here = self.symbol(variable)
            step = abs(here) * 1e-5
            return (at(here + step) - at(here - step)) / (2 * step)
        low, high = self.value(parts[1]), self.value(parts[2])
        if op == "integral":
            return _integral(at, low, high)
        if not 0 <= high - low < _MOST_TERMS:
            raise NoValue
        found = [at(float(index)) for index in range(round(low), round(high) + 1)]
        return math.fsum(found) if op == "sum" else math.prod(found)


def _step(op: str, places: tuple[int, ...], in_floats: bool) -> Callable[[list[Number]], Number]:
    """An operation on the values at some places of a list. The usual ones on floats need none of its checks."""
    if in_floats and op in ("*", "+") and len(places) > 1:
        function, parts = math.prod if op == "*" else math.fsum, itemgetter(*places)
        return lambda values: function(parts(values))
    if in_floats and op in ("/", "^"):
        binary, (first, second) = truediv if op == "/" else math.pow, places
        return lambda values: binary(values[first], values[second])
    return lambda values: operation(op, list(map(values.__getitem__, places)))


class Batch:
    """Formulas that have most of their parts in common, laid out so that each part is evaluated once."""

    def __init__(self, nodes: Iterable[Node]) -> None:
        # In order: a node that is left to the point, or an operation with the places of its parts.
        steps: dict[Node | tuple[str, tuple[int, ...]], int] = {}
        places: dict[int, int] = {}

        def place_of(node: Node) -> int:
            if (place := places.get(id(node))) is None:
                step = (node.op, tuple(map(place_of, node.parts))) if node.parts and node.data is None else node
                place = places[id(node)] = steps.setdefault(step, len(steps))
            return place

        # The list keeps the nodes, so that no two have the same id.
        self._results = list(map(place_of, list(nodes)))
        in_floats = not any(step[0] == "grid" for step in steps)
        self._steps = [step if isinstance(step, Node) else _step(*step, in_floats) for step in steps]

    def at(self, point: Point) -> list[float | None]:
        """None for a formula whose value is no finite number."""
        values: list[Number] = []
        for step in self._steps:
            try:
                values.append(step(values) if callable(step) else point.value(step))
            except FAULTS:
                values.append(None)
        results = map(values.__getitem__, self._results)
        return [value if isinstance(value, float) and math.isfinite(value) else None for value in results]


def _integral(function: Callable[[float], float], low: float, high: float) -> float:
    found = 0.0
    if math.isinf(high):
        # On a logarithmic axis the trapezoid rule needs no scale: it runs until the terms have died out.
        for index in range(-50, 80):
            distance = math.exp(index * 0.35)
            found += (term := function(low + distance) * distance * 0.35)
            if abs(term) < 1e-12 * abs(found):
                return found
        raise NoValue
    for u in _QUADRATURE:
        inner = math.pi / 2 * math.sinh(u)
        weight = math.pi / 4 * math.cosh(u) / math.cosh(inner) ** 2
        found += function(low + (high - low) / (1 + math.exp(-2 * inner))) * weight
    return found * (high - low) * _QUADRATURE_STEP


def size_of(value: float) -> float:
    """What a difference is measured against. Near 1 it is the distance from 1 that tells two probabilities apart."""
    return min(value, 1 - value) if 0 < value < 1 else abs(value)
