"""Partial fractions of a rational function of one variable, whose coefficients may hold symbols."""

from dataclasses import dataclass
from typing import Any

from sympy import Symbol

from .ratio import Field, Ratio, factorised


@dataclass(frozen=True)
class LinearFraction:
    """coefficient / (s + decay) ** multiplicity"""

    coefficient: Ratio
    decay: Ratio
    multiplicity: int


@dataclass(frozen=True)
class QuadraticFraction:
    """(slope·s + offset) / (s² + b·s + c), with a denominator that has no rational root"""

    slope: Ratio
    offset: Ratio
    b: Ratio
    c: Ratio


def _coefficients(field: Field, polynomial: Any, place: int) -> list[Ratio]:
    """By rising power of one variable."""
    parts: list[dict[Any, Any]] = [{} for _ in range(max(int(polynomial.degrees()[place]), 0) + 1)]
    for powers, coefficient in polynomial.terms():
        parts[int(powers[place])][(*powers[:place], 0, *powers[place + 1 :])] = coefficient
    return [field.whole(field.ring.from_dict(part)) for part in parts]


def _taylor(coefficients: list[Ratio], centre: Ratio, count: int, zero: Ratio) -> list[Ratio]:
    """The first coefficients of a polynomial about a point, by repeated synthetic division."""
    found = []
    for _ in range(count):
        carried, quotient = zero, []
        for coefficient in reversed(coefficients):
            carried = carried * centre + coefficient
            quotient.append(carried)
        found.append(carried)
        coefficients = quotient[-2::-1]
    return found


def _remainder(coefficients: list[Ratio], b: Ratio, c: Ratio, zero: Ratio) -> tuple[Ratio, Ratio]:
    """The slope and offset of a polynomial modulo s² + bs + c."""
    slope = offset = zero
    for coefficient in reversed(coefficients):
        slope, offset = offset - slope * b, coefficient - slope * c
    return slope, offset


def partial_fractions(field: Field, ratio: Ratio, variable: Symbol) -> list[LinearFraction | QuadraticFraction] | None:
    """The fractions of a strictly proper function; None if a factor is cubic or worse, or a repeated quadratic."""
    place = field.variables.index(variable)
    factors = [(part, int(count)) for part, count in factorised(ratio.denominator)[1] if part.degrees()[place] > 0]
    if any(part.degrees()[place] > 2 or (part.degrees()[place] == 2 and count > 1) for part, count in factors):
        return None
    above = _coefficients(field, ratio.numerator, place)
    found: list[LinearFraction | QuadraticFraction] = []
    for part, count in factors:
        own = _coefficients(field, part, place)
        rest = [term * own[-1] ** count for term in _coefficients(field, ratio.denominator / part**count, place)]
        if len(own) == 2:
            decay = own[0] / own[1]
            upper, lower = (_taylor(side, -decay, count, field.zero) for side in (above, rest))
            series: list[Ratio] = []
            for k in range(count):
                series.append((upper[k] - sum((series[j] * lower[k - j] for j in range(k)), field.zero)) / lower[0])
            found += [LinearFraction(series[count - k], decay, k) for k in range(1, count + 1) if series[count - k]]
        else:
            b, c = own[1] / own[2], own[0] / own[2]
            (p, q), (u, v) = (_remainder(side, b, c, field.zero) for side in (above, rest))
            # (ps + q)/(us + v), times the conjugate of the denominator.
            norm = v * v - b * u * v + c * u * u
            found.append(QuadraticFraction((p * v - q * u) / norm, (q * v - b * q * u + c * p * u) / norm, b, c))
    return found
