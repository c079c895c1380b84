"""Puts a sympy expression in the order and shape that a textbook prints it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import sympy
from sympy import Add, Expr, Integer, Mul, Pow, Rational, S, Symbol

from .names import GREEK, natural, split
from .written import (
    SYMPY_FUNCTIONS,
    At,
    Call,
    Factors,
    Minus,
    Numeral,
    Over,
    Power,
    Terms,
    Written,
    children,
    factors,
    grid,
    rebuilt,
)

_FUNCTION_NAMES = {function: name for name, function in SYMPY_FUNCTIONS.items()}
_TRANSFORM_VARIABLES = (Symbol("s"), Symbol("z"))
_LATE = ("P", "s", "z", "t", "dt")


@lru_cache(maxsize=1 << 14)
def symbol_order(symbol: Symbol) -> tuple[Any, ...]:
    """Rates before times, R before Q, and the variable of a function last: λ₁λ₂r₁, R²Q, λt."""
    base, subscript, mark = split(symbol.name)
    if base in GREEK:
        rank = (0, list(GREEK).index(base), "")
    elif base in _LATE:
        rank = (2, _LATE.index(base), "")
    else:
        rank = (1, int(base == "Q"), base)
    return rank, natural(subscript), subscript, mark


def in_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    return sorted(symbols, key=symbol_order)


def _is_exponential(node: Expr) -> bool:
    return isinstance(node, sympy.exp) or (isinstance(node, Pow) and not node.exp.is_number)


def _term_order(term: Expr) -> tuple[Any, ...]:
    powers: dict[Symbol, Any] = {}
    decays, others = [], []
    for factor in Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if isinstance(factor, sympy.exp):
            decays.append(_size_order(factor.args[0]))
        elif isinstance(base, Symbol) and exponent.is_Rational:
            powers[base] = exponent
        elif not factor.is_Rational:
            others.append(_size_order(factor))
    letters = [(symbol_order(symbol), -powers[symbol]) for symbol in in_order(powers)]
    upper = sum(exponent for exponent in powers.values() if exponent > 0)
    return (
        decays,
        -sum(powers.get(variable, 0) for variable in _TRANSFORM_VARIABLES),
        len(others),
        upper,
        letters,
        others,
    )


@lru_cache(maxsize=8192)
def _size_order(node: Expr) -> tuple[Any, ...]:
    symbols = [symbol_order(symbol) for symbol in in_order(node.free_symbols)]
    coefficient = node.as_coeff_Mul()[0]
    return len(symbols), symbols, abs(coefficient), len(node.args), node.sort_key()


def _factor_order(factor: Expr) -> tuple[Any, ...]:
    base = factor.base if isinstance(factor, Pow) else factor
    if isinstance(base, Symbol):
        late = split(base.name)[0] in _LATE and base not in _TRANSFORM_VARIABLES
        return (3 if late else 1), symbol_order(base)
    if base.is_number and not _is_exponential(factor):
        return 0, (str(base),)
    return (2 if isinstance(base, Add) else 4), _size_order(base)


def _negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _sum(expr: Add) -> Expr:
    ordered = sorted(expr.args, key=_term_order)
    leader = next((term for term in ordered if not _negative(term)), None)
    if leader is None:
        return Minus(Terms(*(written(-term) for term in ordered)))
    if ordered[0].is_number and ordered[0] is not leader:
        ordered.append(ordered.pop(0))
    ordered.insert(0, ordered.pop(ordered.index(leader)))
    return Terms(*(written(term) for term in ordered))


def _product(expr: Expr) -> Expr:
    coefficient, parts = expr.as_coeff_mul()
    negative = coefficient < 0
    above, below, after = [Integer(abs(coefficient.p))], [Integer(coefficient.q)], list[Expr]()
    for factor in sorted(parts, key=_factor_order):
        target = above
        if isinstance(factor, Pow) and factor.exp.is_Rational and factor.exp < 0:
            factor, target = Pow(factor.base, -factor.exp), below
        elif _is_exponential(factor) or isinstance(factor, At | sympy.sin | sympy.cos):
            target = after
        piece = written(factor)
        if isinstance(piece, Minus):
            piece, negative = piece.args[0], not negative
        target.append(piece)
    if factors(below) is S.One:
        result = factors(above + after)
    else:
        result = factors([Over(factors(above), factors(below)), *after])
    return Minus(result) if negative else result


@lru_cache(maxsize=8192)
def _written(expr: Any) -> Expr:
    if isinstance(expr, Numeral):
        return expr
    if isinstance(expr, Written):
        parts = [written(child) for child in children(expr)]
        return _tidy(expr, parts)
    if isinstance(expr, sympy.MatrixBase):
        return grid([written(cell) for cell in row] for row in expr.tolist())
    if isinstance(expr, Add):
        return _sum(expr)
    if isinstance(expr, Mul) or (isinstance(expr, Pow) and expr.exp.is_Rational and expr.exp < 0):
        return _product(expr)
    if isinstance(expr, Pow):
        return Call("sqrt", written(expr.base)) if expr.exp == S.Half else Power(written(expr.base), written(expr.exp))
    if expr.func in _FUNCTION_NAMES:
        return Call(_FUNCTION_NAMES[expr.func], *map(written, expr.args))
    if isinstance(expr, sympy.Integral):
        return Call("integral", written(expr.function), *map(written, expr.limits[0]))
    if isinstance(expr, Symbol) or expr in (S.Exp1, S.Pi, S.Infinity):
        return expr
    raise ValueError(f"no written form for {expr.func.__name__}")


def _tidy(node: Written, parts: list[Expr]) -> Expr:
    """Rebuild a node, merging a sympy product or sum that was placed inside a written one."""
    if not isinstance(node, Terms | Factors):
        return rebuilt(node, parts)
    merged: list[Expr] = []
    for original, part in zip(node.args, parts, strict=True):
        same = type(part) is type(node) and not isinstance(original, Written)
        merged.extend(part.args if same else [part])
    if isinstance(node, Factors) and isinstance(merged[0], Minus) and not isinstance(node.args[0], Written):
        return Minus(factors([merged[0].args[0], *merged[1:]]))
    return rebuilt(node, merged)


def _rational(number: Rational) -> Expr:
    size = Integer(abs(number.p)) if number.q == 1 else Over(abs(number.p), number.q)
    return Minus(size) if number.p < 0 else size


def written(expr: Any) -> Expr:
    """The written form of a sympy expression or matrix. Parts that are already written keep their order."""
    if isinstance(expr, int | Rational):
        return _rational(Integer(expr) if isinstance(expr, int) else expr)
    return _written(expr.as_immutable() if isinstance(expr, sympy.MatrixBase) else expr)
