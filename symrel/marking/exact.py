"""Decides rational functions exactly, with exponentials on a common basis as further variables."""

from collections.abc import Iterable
from math import gcd, lcm
from typing import Any

import flint
from sympy import Expr, Rational, S, Symbol

from ..algebra.balls import exact_value, midpoint, precision
from ..algebra.ratio import Ratio, polynomial_ring
from ..algebra.textbook import in_order
from ..algebra.written import Call, Factors, Minus, Numeral, Over, Power, Terms


def _exponent_of(node: Expr) -> Expr | None:
    """x, for anything that is built from exp(x) alone."""
    if node is S.Exp1:
        return S.One
    if isinstance(node, Call) and node.name in ("exp", "sinh", "cosh", "tanh"):
        return node.operands[0]
    return node.args[1] if isinstance(node, Power) and node.args[0] is S.Exp1 else None


def _whole_exponent(node: Power) -> int | None:
    value = exact_value(node.args[1], {})
    return int(value) if value is not None and value.is_Integer else None


class Algebra:
    """The field in which some written trees live.

    `plain` says that all of them are rational in the symbols and in exponentials. `independent` says further that
    the variables are algebraically independent, so that a difference which is not zero here is not zero at all.
    Raises ZeroDivisionError for a denominator that is identically zero, and TooLarge.
    """

    def __init__(self, trees: Iterable[Expr], exponentials: bool = True) -> None:
        self._exponentials = exponentials
        self._leaves: dict[Expr, None] = {}
        for tree in trees:
            self._collect(tree)
        self.symbols = in_order(leaf for leaf in self._leaves if isinstance(leaf, Symbol))
        self.independent = True
        self._powers = self._basis(
            {leaf: x for leaf in self._leaves if exponentials and (x := _exponent_of(leaf)) is not None}
        )
        opaque = [leaf for leaf in self._leaves if not isinstance(leaf, Symbol) and leaf not in self._powers]
        self.plain = not opaque
        self.independent &= self.plain
        growths = dict.fromkeys(growth for powers in self._powers.values() for growth in powers)
        self.variables: list[Any] = [*self.symbols, *growths, *opaque]
        self.ring = polynomial_ring(len(self.variables))
        self._one = self.ring.constant(1)
        self._known = {name: Ratio(x, self._one) for name, x in zip(self.variables, self.ring.gens(), strict=False)}

    def _collect(self, node: Expr) -> None:
        if isinstance(node, Terms | Factors | Minus | Over):
            for child in node.args:
                self._collect(child)
        elif isinstance(node, Power) and node.args[0] is not S.Exp1 and _whole_exponent(node) is not None:
            self._collect(node.args[0])
        elif not isinstance(node, Numeral) and not node.is_Rational:
            self._leaves[node] = None

    def _basis(self, exponents: dict[Expr, Expr]) -> dict[Expr, dict[Any, int]]:
        """Each exponential as whole powers of a few: e^(−2λt) and e^(−λt) share the variable e^(λt)."""
        if not exponents:
            return {}
        inner = Algebra(exponents.values(), exponentials=False)
        shares: dict[Expr, dict[Any, Rational]] = {}
        for leaf, exponent in exponents.items() if inner.plain else ():
            ratio = inner.ratio(exponent)
            content, below = ratio.denominator.primitive()
            self.independent &= len(below) == 1
            shift = below.monomial(0) if len(below) == 1 else (0,) * inner.ring.nvars()
            shares[leaf] = {
                (tuple(a - b for a, b in zip(powers, shift, strict=True)), str(below) * (len(below) > 1)): Rational(
                    int(c), int(content)
                )
                for powers, c in ratio.numerator.terms()
            }
        units: dict[Any, Rational] = {}
        for growth, share in (item for parts in shares.values() for item in parts.items()):
            unit = units.get(growth, share)
            units[growth] = Rational(gcd(unit.p, share.p), lcm(unit.q, share.q))
        return {
            leaf: {growth: int(share / units[growth]) for growth, share in parts.items()}
            for leaf, parts in shares.items()
        }

    def _exponential(self, node: Expr) -> Ratio:
        value = Ratio(self._one, self._one)
        for growth, count in self._powers[node].items():
            value = value * self._known[growth] ** count
        name = node.name if isinstance(node, Call) else "exp"
        if name == "exp":
            return value
        odd, even = value - 1 / value, value + 1 / value
        return odd / even if name == "tanh" else (odd if name == "sinh" else even) / 2

    def ratio(self, node: Expr) -> Ratio:
        known = self._known.get(node)
        if known is None:
            known = self._known[node] = self._compute(node)
        return known

    def _compute(self, node: Expr) -> Ratio:
        if node in self._powers:
            return self._exponential(node)
        if isinstance(node, Terms | Factors):
            result, *others = map(self.ratio, node.args)
            for other in others:
                result = result + other if isinstance(node, Terms) else result * other
            return result
        if isinstance(node, Minus):
            return -self.ratio(node.args[0])
        if isinstance(node, Over):
            return self.ratio(node.args[0]) / self.ratio(node.args[1])
        if isinstance(node, Power):
            return self.ratio(node.args[0]) ** (_whole_exponent(node) or 0)
        value = node.value if isinstance(node, Numeral) else node
        return Ratio(self.ring.constant(value.p), self.ring.constant(value.q))


def real_roots(polynomial: Any) -> list[Rational]:
    """Of a polynomial in one variable, to about 60 digits."""
    coefficients = [0] * (max(int(polynomial.total_degree()), 0) + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[sum(powers)] = coefficient
    with precision(256):
        return sorted(
            midpoint(root.real) for root, _count in flint.fmpz_poly(coefficients).complex_roots() if root.imag == 0
        )
