"""Mathematics as it is written: sympy nodes that keep their order and never evaluate by themselves.

sympy sorts `1 - R` to `-R + 1`, turns `sqrt(x)**2` into `x` and starts computing `9**9**9`. None of that may happen
to a step of a derivation or to a student's answer, so both are held in these nodes.
"""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

import sympy
from sympy import Basic, Expr, Integer, Rational, S, Symbol
from sympy.core.symbol import Str

# Every node that is in use, by its class and its arguments.
_NODES = WeakValueDictionary[tuple[Any, ...], "Written"]()
_MAKING = threading.RLock()


class Written(Expr):
    """A node of a written tree. sympy leaves its arguments as they were given.

    Equal nodes are one object. So a tree of any size is compared, or looked up in a cache, in one step.
    """

    __slots__ = ("__weakref__", "args")
    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__
    is_commutative = True

    def __new__(cls, *args: Any) -> Any:
        if int in map(type, args):
            args = tuple(Integer(arg) if isinstance(arg, int) else arg for arg in args)
        if (node := _NODES.get(key := (cls, *args))) is None:
            node = Expr.__new__(cls, *args)
            node.args = args
            # Two threads must not each keep their own.
            with _MAKING:
                node = _NODES.setdefault(key, node)
        return node


class Terms(Written):
    """A sum."""


class Minus(Written):
    """A negated term."""


class Factors(Written):
    """A product."""


class Over(Written):
    """A quotient."""


class Power(Written):
    """A base and an exponent."""


class At(Written):
    """A named function at an argument: P_1(t)."""


class Call(Written):
    """A known function, an integral, a sum or a product, by name."""

    def __new__(cls, name: Any, *operands: Any) -> Any:
        return super().__new__(cls, Str(name) if isinstance(name, str) else name, *operands)

    @property
    def name(self) -> str:
        return str(self.args[0].name)

    @property
    def operands(self) -> tuple[Expr, ...]:
        return tuple(self.args[1:])


class Numeral(Written):
    """An exact value with the digits that show it, as in `0.990` or `3.84e-4`."""

    def __new__(cls, value: Rational, digits: Any) -> Any:
        return super().__new__(cls, value, Str(digits) if isinstance(digits, str) else digits)

    @property
    def value(self) -> Rational:
        return self.args[0]

    @property
    def digits(self) -> str:
        return str(self.args[1].name)


class Row(Written):
    """A row of a grid."""


class Grid(Written):
    """A matrix."""

    @property
    def rows(self) -> list[list[Expr]]:
        return [list(row.args) for row in self.args]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.args), len(self.args[0].args)

    @property
    def cells(self) -> list[Expr]:
        return [cell for row in self.args for cell in row.args]

    def transposed(self) -> "Grid":
        return grid(zip(*self.rows, strict=True))


def grid(rows: Iterable[Iterable[Expr]]) -> Grid:
    return Grid(*(Row(*row) for row in rows))


def column(cells: Iterable[Expr]) -> Grid:
    return grid([cell] for cell in cells)


def terms(items: Iterable[Expr]) -> Expr:
    """A sum in the given order, without its zeros."""
    kept = [item for item in items if item is not S.Zero]
    return Terms(*kept) if len(kept) > 1 else kept[0] if kept else S.Zero


def factors(items: Iterable[Expr]) -> Expr:
    """A product in the given order, without its ones."""
    kept = [item for item in items if item is not S.One]
    return Factors(*kept) if len(kept) > 1 else kept[0] if kept else S.One


def factors_of(node: Expr) -> tuple[Expr, ...]:
    """The factors of a product; anything else is its own one factor."""
    return tuple(node.args) if isinstance(node, Factors) else (node,)


def minus(left: Expr | int, right: Expr | int) -> Expr:
    return Terms(left, Minus(right))


def power(base: Expr, exponent: Expr | int) -> Expr:
    return S.One if exponent == 0 else base if exponent == 1 else Power(base, exponent)


# Calls whose second operand is a variable that runs between the third and the fourth.
BINDING = ("integral", "sum", "product")


def children(node: Basic) -> tuple[Expr, ...]:
    if isinstance(node, Call):
        return node.operands
    return () if isinstance(node, Numeral) else tuple(node.args)


def rebuilt(node: Basic, parts: Sequence[Expr]) -> Expr:
    if not parts:
        return node
    return Call(node.args[0], *parts) if isinstance(node, Call) else node.func(*parts)


def walk(node: Basic) -> Iterator[Expr]:
    """Every distinct node of a tree."""
    seen, stack = set(), [node]
    while stack:
        current = stack.pop()
        if current not in seen:
            seen.add(current)
            yield current
            stack.extend(children(current))


@lru_cache(maxsize=1 << 14)
def size_of(node: Basic) -> int:
    """The number of nodes, as a measure of length on the page."""
    return 1 + sum(map(size_of, children(node)))


@lru_cache(maxsize=1 << 14)
def symbols_of(node: Basic) -> frozenset[Symbol]:
    """The free symbols; the variable of an integral or a sum is not one."""
    if isinstance(node, Symbol):
        return frozenset([node])
    found = [symbols_of(child) for child in children(node)]
    if isinstance(node, Call) and node.name in BINDING:
        return (found[0] - found[1]).union(*found[2:])
    return frozenset().union(*found)


def replaced(node: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """A written tree with parts exchanged and nothing else touched."""
    if node in replacements:
        return replacements[node]
    parts = children(node)
    if isinstance(node, Call) and node.name in BINDING:
        inner = {old: new for old, new in replacements.items() if old != parts[1]}
        return Call(node.name, replaced(parts[0], inner), parts[1], *(replaced(p, replacements) for p in parts[2:]))
    changed = tuple([replaced(part, replacements) for part in parts])
    return node if changed == parts else rebuilt(node, changed)


def _normal(z: Expr) -> Expr:
    return (1 + sympy.erf(z / sympy.sqrt(2))) / 2


# The functions that a Call can name and sympy has under the same name.
SAME_IN_SYMPY = (
    *("exp", "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "acot"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"),
    *("erf", "erfc", "sign", "floor", "ceiling", "factorial", "binomial"),
)
SYMPY_FUNCTIONS: dict[str, Any] = {
    **{name: getattr(sympy, name) for name in SAME_IN_SYMPY},
    "ln": sympy.log,
    "abs": sympy.Abs,
    "Gamma": sympy.gamma,
    "min": sympy.Min,
    "max": sympy.Max,
}
_CALLS: dict[str, Callable[..., Expr]] = {
    **SYMPY_FUNCTIONS,
    "sqrt": sympy.sqrt,
    "root": lambda radicand, degree: radicand ** (1 / degree),
    "Phi": _normal,
    "transpose": sympy.transpose,
    "integral": lambda body, *limits: sympy.Integral(body, limits),
    "sum": lambda body, *limits: sympy.Sum(body, limits),
    "product": lambda body, *limits: sympy.Product(body, limits),
}


def evaluated(node: Any) -> Any:
    """The ordinary sympy expression or matrix of a written one."""
    if isinstance(node, Numeral):
        return node.value
    if isinstance(node, Grid):
        return sympy.ImmutableMatrix([[evaluated(cell) for cell in row] for row in node.rows])
    if isinstance(node, At):
        return sympy.Function(node.args[0].name)(evaluated(node.args[1]))
    parts = [evaluated(child) for child in children(node)]
    if isinstance(node, Call):
        return _CALLS[node.name](*parts)
    if isinstance(node, Terms):
        return sympy.Add(*parts)
    if isinstance(node, Factors):
        return sympy.Mul(*parts)
    if isinstance(node, Minus):
        return -parts[0]
    if isinstance(node, Over):
        return parts[0] / parts[1]
    if isinstance(node, Power):
        return parts[0] ** parts[1]
    return rebuilt(node, parts)
