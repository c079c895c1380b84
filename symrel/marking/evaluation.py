"""Works out what an answer leaves undone: definitions, sums, integrals and the algebra of matrices."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Expr, S, Symbol

from ..algebra.balls import exact_value
from ..algebra.ratio import factored
from ..algebra.textbook import written
from ..algebra.written import (
    BINDING,
    Call,
    Factors,
    Grid,
    Minus,
    Over,
    Power,
    Terms,
    children,
    evaluated,
    factors,
    grid,
    rebuilt,
    replaced,
    symbols_of,
    terms,
    walk,
)
from ..messages import ReadError, TooLarge, _
from ..reading.limits import check_size
from .points import Domains, domain_of

MAX_SUMMANDS = 2000
MAX_ORDER = 8
_MOST_MATRIX_POWER = 64
_MOST_INTEGRAND_NODES = 200


def _gave_up() -> TooLarge:
    return TooLarge(_("This answer could not be worked out. It costs no attempt; evaluate it further yourself."))


def _mismatch() -> ReadError:
    return ReadError(_("The sizes of these matrices do not fit together."))


def _entrywise(matrix: Grid, build: type[Expr], *after: Expr) -> Grid:
    return grid([build(cell, *after) for cell in row] for row in matrix.rows)


def _product(left: Expr, right: Expr) -> Expr:
    if isinstance(left, Grid) and isinstance(right, Grid):
        if left.shape[1] != right.shape[0]:
            raise _mismatch()
        return grid([terms(map(Factors, row, column)) for column in right.transposed().rows] for row in left.rows)
    if isinstance(left, Grid) or isinstance(right, Grid):
        return _entrywise(left, Factors, right) if isinstance(left, Grid) else _entrywise(right, Factors, left)
    return Factors(left, right)


def _matrix_power(matrix: Grid, exponent: Expr) -> Grid:
    from sympy.polys.matrices import DomainMatrix
    from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

    count = exact_value(exponent, {})
    if matrix.shape[0] != matrix.shape[1]:
        raise _mismatch()
    if count is None or not count.is_Integer or abs(count) > _MOST_MATRIX_POWER or matrix.shape[0] > MAX_ORDER:
        raise _gave_up()
    entries = DomainMatrix.from_Matrix(evaluated(matrix).applyfunc(factored)).to_field()
    try:
        return written(((entries.inv() if count < 0 else entries) ** abs(int(count))).to_Matrix())
    except DMNonInvertibleMatrixError:
        raise ReadError(_("This matrix has no inverse.")) from None


def _of_matrices(node: Expr, parts: list[Expr]) -> Expr:
    first = parts[0]
    if isinstance(node, Factors):
        for part in parts[1:]:
            first = _product(first, part)
        return first
    if isinstance(first, Grid) and not any(isinstance(part, Grid) for part in parts[1:]):
        if isinstance(node, Minus | Over):
            return _entrywise(first, type(node), *parts[1:])
        if isinstance(node, Power):
            return _matrix_power(first, parts[1])
        if isinstance(node, Call) and node.name == "transpose":
            return first.transposed()
    if isinstance(node, Terms) and all(isinstance(part, Grid) and part.shape == first.shape for part in parts):
        return grid(
            [Terms(*cells) for cells in zip(*rows, strict=True)] for rows in zip(*(p.rows for p in parts), strict=True)
        )
    raise _mismatch()


@dataclass
class _Evaluator:
    domains: Domains
    summands: int = 0

    def __call__(self, node: Expr) -> Expr:
        if isinstance(node, Call) and node.name in BINDING:
            return self._bound(node.name, *node.operands)
        if isinstance(node, Call) and node.name == "partial":
            return written(evaluated(self(node.operands[0])).diff(node.operands[1]))
        if node is S.Infinity:
            raise ReadError(_("Infinity can only be the limit of an integral or a sum."))
        if isinstance(node, Grid):
            worked_out = grid(map(self, row) for row in node.rows)
            if any(isinstance(cell, Grid) for cell in worked_out.cells):
                raise _mismatch()
            return worked_out
        parts = [self(child) for child in children(node)]
        if any(isinstance(part, Grid) for part in parts):
            return _of_matrices(node, parts)
        return parts[0] if isinstance(node, Call) and node.name == "transpose" else rebuilt(node, parts)

    def _bound(self, name: str, body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
        first, last = exact_value(low, {}), exact_value(high, {})
        if name != "integral" and first is not None and last is not None and first.is_Integer and last.is_Integer:
            self.summands += max(int(last - first) + 1, 0)
            if self.summands > MAX_SUMMANDS:
                raise ReadError(_("Sums are limited to {limit} terms.", limit=MAX_SUMMANDS), 0, "too_large")
            parts = [self(replaced(body, {variable: written(index)})) for index in range(first, last + 1)]
            return terms(parts) if name == "sum" else factors(parts)
        whole = Call(name, body, variable, low, high)
        nodes = list(walk(whole))
        exponents = [exact_value(node.args[1], {}) or 0 for node in nodes if isinstance(node, Power)]
        if (
            len(nodes) > _MOST_INTEGRAND_NODES
            or sum(map(abs, exponents)) > 60
            or any(isinstance(n, Grid) for n in nodes)
        ):
            raise _gave_up()
        kinds = {"positive": {"positive": True}, "probability": {"positive": True}, "real": {"real": True}}
        assumed = {
            symbol: sympy.Dummy(symbol.name, **kinds.get(domain_of(symbol, self.domains), {"integer": True}))
            for symbol in symbols_of(whole) - {variable}
        }
        try:
            expr = evaluated(whole).xreplace(assumed)
            result = expr.func(sympy.expand(expr.function), *expr.limits).doit()
            if result.has(sympy.Integral, sympy.Sum, sympy.Product, S.Infinity, S.NegativeInfinity):
                raise _gave_up()
            return written(result.xreplace({new: old for old, new in assumed.items()}))
        except (ValueError, TypeError, NotImplementedError, AttributeError, sympy.PolynomialError):
            raise _gave_up() from None


def with_definitions(tree: Expr, given: Mapping[Symbol, Expr]) -> Expr:
    for _round in given:
        if not symbols_of(tree) & given.keys():
            break
        tree = replaced(tree, given)
    return tree


@lru_cache(maxsize=8192)
def _is_undone(node: Expr) -> bool:
    if isinstance(node, Grid) or node is S.Infinity:
        return True
    if isinstance(node, Call) and node.name in (*BINDING, "transpose", "partial"):
        return True
    return any(map(_is_undone, children(node)))


def worked_out(tree: Expr, given: Mapping[Symbol, Expr], domains: Domains) -> Expr:
    """A plain formula, or a matrix of them. Raises ReadError, or TooLarge where that cannot be had."""
    tree = with_definitions(tree, given)
    if not _is_undone(tree):
        return tree
    try:
        tree = _Evaluator(domains)(tree)
    except ZeroDivisionError:
        raise ReadError(_("This divides by zero.")) from None
    check_size(tree)
    return tree
