"""Seeded points across the symbols' domains: simple ones first, then many scales."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from sympy import Rational, Symbol

from ..algebra.balls import Point
from ..algebra.textbook import in_order
from .setting import Domain

Domains = Mapping[Symbol, Domain]

_SIMPLE = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_SIMPLE_PROBABILITIES = (90, 80, 70, 60, 95, 85, 75, 65, 40, 30, 20, 10)
# Powers of ten that a point's symbols are drawn between.
_SCALES = (
    *[(0, 0)] * 8,
    *[(-1, 1)] * 8,
    *((k, k) for k in (-1, -2, -3, -6, -12, 1, 2, 3, 6, 12)),
    *[(-4, 4)] * 8,
    *[(-9, 9)] * 4,
    (-40, -40),
    (40, 40),
)


def domain_of(symbol: Symbol, domains: Domains) -> Domain:
    return domains.get(symbol, "real" if symbol.name.endswith("'") else "positive")


def inside(value: Rational, domain: Domain) -> bool:
    if domain in ("integer", "count"):
        return bool(value.is_Integer and (domain == "integer" or value >= 0))
    return bool(domain == "real" or (value > 0 and (domain == "positive" or value < 1)))


def _simple(domain: Domain, index: int, turn: int) -> Rational:
    place, lap = (index + 5 * turn) % len(_SIMPLE), index // len(_SIMPLE)
    if domain == "probability":
        return Rational(_SIMPLE_PROBABILITIES[place] * 100 - lap, 10_000)
    value = Rational(_SIMPLE[place] + 40 * lap, 10 if turn == 1 and domain in ("positive", "real") else 1)
    return -value if turn == 2 and domain in ("real", "integer") else value


def _drawn(domain: Domain, scale: int, negative: bool, generator: random.Random) -> Rational:
    if domain in ("integer", "count"):
        value = Rational(generator.randint(0, 6 * (1 + min(abs(scale), 6) ** 2)))
    elif domain == "probability":
        small = Rational(generator.randint(1, 9999), 10 ** (4 + abs(scale)))
        return 1 - small if scale > 0 else small
    else:
        value = Rational(generator.randint(3000, 29_999), 10_000) * Rational(10) ** scale
    return -value if negative and domain in ("real", "integer") else value


@lru_cache(maxsize=512)
def _values(kinds: tuple[Domain, ...], number: int) -> tuple[Rational, ...]:
    if number < 3:
        return tuple(_simple(kind, index, number) for index, kind in enumerate(kinds))
    generator, (low, high) = random.Random(number), _SCALES[number - 3]
    # The first sixteen points go through every choice of signs for four symbols.
    signs = [
        bool(number - 3 >> index & 1) if number < 19 and index < 4 else generator.random() < 0.5
        for index in range(len(kinds))
    ]
    return tuple(
        _drawn(kind, generator.randint(low, high), sign, generator) for kind, sign in zip(kinds, signs, strict=True)
    )


def spread(symbols: Sequence[Symbol], domains: Domains) -> Iterator[Point]:
    kinds = tuple(domain_of(symbol, domains) for symbol in symbols)
    for number in range(3 + len(_SCALES) if symbols else 1):
        yield dict(zip(symbols, _values(kinds, number), strict=True))


@dataclass(frozen=True, eq=False)
class Space:
    """Some symbols in their order, with their domains. Equal ones are one object, so that caches can go by it."""

    symbols: tuple[Symbol, ...]
    domains: Domains

    @cached_property
    def first_point(self) -> Point:
        return next(spread(self.symbols, self.domains))


@lru_cache(maxsize=1024)
def _ordered(symbols: frozenset[Symbol]) -> tuple[Symbol, ...]:
    return tuple(in_order(symbols))


@lru_cache(maxsize=1024)
def _space(symbols: frozenset[Symbol], kinds: tuple[Domain | None, ...]) -> Space:
    ordered = _ordered(symbols)
    return Space(ordered, {symbol: kind for symbol, kind in zip(ordered, kinds, strict=True) if kind})


def space_of(symbols: frozenset[Symbol], domains: Domains) -> Space:
    return _space(symbols, tuple(map(domains.get, _ordered(symbols))))
