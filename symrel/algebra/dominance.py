"""Which terms of a polynomial matter when some of its variables are small.

A term is dropped only if it is a small multiple of one that is kept. So λ₁₂ + λ₁λ₂r + λ₁²λ₂r² loses just its last
term: nothing says that λ₁λ₂r is smaller than λ₁₂, and each stands for a way of failing.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from math import comb
from operator import le, sub
from typing import Any

from sympy import Expr, Symbol

from .ratio import Field, Ratio, is_zero

Powers = tuple[int, ...]


@dataclass(frozen=True)
class Sizes:
    """What is known of the sizes of symbols.

    The `small` ones tend to 0. A term with one of the `factors` in it, or with one of the `shares` or its complement,
    may be far smaller than its order shows: (1 − p)λt, with a good switch, need not outweigh (λt)²/2.
    """

    small: frozenset[Symbol]
    factors: frozenset[Symbol] = frozenset()
    shares: frozenset[Symbol] = frozenset()

    @classmethod
    def of_rates(cls, small: Collection[Symbol], rates: Iterable[Expr]) -> "Sizes":
        """Whatever stands beside a small symbol in a rate is a factor; it is a share if the rate vanishes at 1."""
        beside = [(s, rate) for rate in rates if not rate.free_symbols.isdisjoint(small) for s in rate.free_symbols]
        beside = [(symbol, rate) for symbol, rate in beside if symbol not in small]
        shares = frozenset(symbol for symbol, rate in beside if is_zero(rate.xreplace({symbol: 1})))
        return cls(frozenset(small), frozenset(symbol for symbol, _rate in beside) - shares, shares)


def _by_powers(ring: Any, polynomial: Any, places: list[int]) -> dict[Powers, Any]:
    """The parts of a polynomial that agree in their powers of some variables."""
    parts: dict[Powers, dict[Any, Any]] = {}
    for powers, coefficient in polynomial.terms():
        parts.setdefault(tuple(int(powers[place]) for place in places), {})[powers] = coefficient
    return {powers: ring.from_dict(part) for powers, part in parts.items()}


def _in_share_and_complement(ring: Any, polynomial: Any, place: int) -> Iterator[tuple[Powers, Any]]:
    """The parts in pⁱ(1 − p)ʲ, with i + j the degree in the share p: Bernstein's basis."""
    share, parts = ring.gens()[place], _by_powers(ring, polynomial, [place])
    degree = max(parts)[0]
    for i in range(degree + 1):
        below = (part / share**k * comb(degree - k, i - k) for (k,), part in parts.items() if k <= i)
        if not (coefficient := sum(below, ring.constant(0))).is_zero():
            yield (i, degree - i), coefficient * share**i * (1 - share) ** (degree - i)


class _Sieve:
    def __init__(self, field: Field, sizes: Sizes) -> None:
        self.ring = field.ring
        self.small, self.factors, self.shares = (
            [place for place, variable in enumerate(field.variables) if variable in group]
            for group in (sizes.small, sizes.factors, sizes.shares)
        )

    def _pieces(self, part: Any) -> list[tuple[Powers, Any]]:
        """A part split by its powers of the factors, the shares and their complements."""
        pieces = list(_by_powers(self.ring, part, self.factors).items())
        for place in self.shares:
            pieces = [
                (powers + more, finer)
                for powers, piece in pieces
                for more, finer in _in_share_and_complement(self.ring, piece, place)
            ]
        return pieces

    def kept(self, polynomial: Any) -> Any:
        # Each mode is the set of its small variables as bits, their powers, and the powers of the other variables.
        modes: list[tuple[int, Powers, list[Powers]]] = []
        total = self.ring.constant(0)
        for powers, part in sorted(_by_powers(self.ring, polynomial, self.small).items(), key=lambda p: sum(p[0])):
            bits = sum(1 << place for place, power in enumerate(powers) if power)
            lower = [
                beside
                for own, mode, all_beside in modes
                if own | bits == bits and all(map(le, mode, powers))
                for beside in all_beside
            ]
            if any(not any(beside) for beside in lower):
                continue
            pieces = [piece for piece in self._pieces(part) if not any(all(map(le, b, piece[0])) for b in lower)]
            if pieces:
                modes.append((bits, powers, [beside for beside, _piece in pieces]))
                total = sum((piece for _beside, piece in pieces), total)
        return total


def dominant_part(field: Field, polynomial: Any, sizes: Sizes) -> Any:
    """The terms that are no small multiple of another."""
    return _Sieve(field, sizes).kept(polynomial)


def without_outweighed(field: Field, parts: list[Ratio], small: Collection[Symbol]) -> list[Ratio]:
    """The parts of a sum without those that are small multiples of others, which spares their common denominator."""
    places = [place for place, variable in enumerate(field.variables) if variable in small]

    def modes(part: Ratio) -> set[Powers]:
        above, below = (_by_powers(field.ring, side, places) for side in (part.numerator, part.denominator))
        return {tuple(map(sub, powers, *below)) for powers in above} if len(below) == 1 else set()

    own = list(map(modes, parts))
    every = set().union(*own)
    outweighed = {mode for mode in every if any(other != mode and all(map(le, other, mode)) for other in every)}
    return [part for part, found in zip(parts, own, strict=True) if not found or not found <= outweighed]


def by_order(field: Field, polynomial: Any, small: Collection[Symbol]) -> dict[int, Any]:
    """The homogeneous parts of a polynomial in the small quantities."""
    places = [place for place, variable in enumerate(field.variables) if variable in small]
    parts: dict[int, dict[Any, Any]] = {}
    for powers, coefficient in polynomial.terms():
        parts.setdefault(int(sum(powers[place] for place in places)), {})[powers] = coefficient
    return {order: field.ring.from_dict(parts[order]) for order in sorted(parts)}
