"""The values of a formula at a few fixed points, by which equivalent formulas are recognised."""

import hashlib
from collections.abc import Iterable
from decimal import Context
from functools import lru_cache

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.written import symbols_of

DIGITS_OF_A_FORMULA = 30
_TURNS = range(3)


def sample_point(symbols: Iterable[Symbol], turn: int) -> dict[Symbol, Rational]:
    """Between 0 and 1, which suits every domain but counts; a value depends on the symbol's name alone."""
    digests = {symbol: hashlib.sha256(f"{turn}:{symbol.name}".encode()).digest() for symbol in symbols}
    return {symbol: Rational(1000 + int.from_bytes(digest[:4]) % 8000, 10_007) for symbol, digest in digests.items()}


@lru_cache(maxsize=256)
def _sample_points(symbols: frozenset[Symbol]) -> list[dict[Symbol, Rational]]:
    return [sample_point(symbols, turn) for turn in _TURNS]


def samples(tree: Expr) -> list[Rational]:
    return [value_at(tree, point) for point in _sample_points(symbols_of(tree))]


def in_digits(value: Rational, count: int) -> str:
    return str(Context(prec=count).divide(int(value.p), int(value.q)).normalize())
