"""Evaluates written mathematics over the reals in Arb's ball arithmetic, which bounds its own error."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from flint import arb, ctx, fmpq
from sympy import Expr, Rational, S, Symbol

from .written import Call, Factors, Minus, Numeral, Over, Power, Terms

Ball = Any
Point = Mapping[Symbol, Rational]

_PRECISION_LOCK = threading.RLock()
_MAX_EXACT_BITS = 1_000_000
_ARITHMETIC = (Terms, Factors, Minus, Over, Power)


class Undefined(ArithmeticError):
    """Certainly no real value here or nearby, as for the root of a negative number."""


class Unsure(ArithmeticError):
    """A pole, a jump, or too little precision to tell."""


# What says that a formula has no value. An overflow says no such thing.
NO_VALUE = (ZeroDivisionError, Undefined, Unsure)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    # FLINT's working precision is one setting for all threads.
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


def ball(value: Rational) -> Ball:
    return arb(value.p) if value.q == 1 else arb(fmpq(value.p, value.q))


def fraction(value: Rational) -> Any:
    """As FLINT's fraction, whose arithmetic is many times quicker than sympy's."""
    return fmpq(value.p, value.q)


def rational(value: Any) -> Rational:
    """FLINT's fraction as sympy's."""
    return Rational.from_coprime_ints(int(value.p), int(value.q))


def exact_value(node: Expr, point: Point) -> Rational | None:
    """The value as a fraction, where the four operations and whole powers give it. May raise ZeroDivisionError."""
    if isinstance(node, Numeral):
        return node.value
    if node.is_Rational:
        return node
    value = _fraction(node, point, {})
    return None if value is None else rational(value)


def _fraction(node: Expr, point: Point, known: dict[Expr, Any]) -> Any:
    """`known` has the values of the parts that were worked out before."""
    if not isinstance(node, _ARITHMETIC):
        number = node.value if isinstance(node, Numeral) else point.get(node, node) if node.is_Symbol else node
        return fmpq(number.p, number.q) if number.is_Rational else None
    if (value := known.get(node)) is None:
        parts = []
        for child in node.args:
            if (part := _fraction(child, point, known)) is None:
                return None
            parts.append(part)
        value = known[node] = _combined(node, parts)
    return value


def _combined(node: Expr, parts: list[Any]) -> Any:
    if isinstance(node, Terms):
        return sum(parts[1:], parts[0])
    if isinstance(node, Minus):
        return -parts[0]
    if isinstance(node, Over):
        return parts[0] / parts[1]
    if isinstance(node, Power):
        base, exponent = parts
        fits = exponent.q == 1 and abs(int(exponent.p)) * base.height_bits() <= _MAX_EXACT_BITS
        return base ** int(exponent.p) if fits else None
    product = parts[0]
    for part in parts[1:]:
        product *= part
    return product


def _within(method: str, low: int | None, high: int | None) -> Callable[[Ball], Ball]:
    def function(x: Ball) -> Ball:
        if (low is not None and x < low) or (high is not None and x > high):
            raise Undefined
        return getattr(x, method)()

    return function


def _real_power(base: Ball, exponent: Ball, fraction: Rational | None) -> Ball:
    if fraction is None and exponent.is_exact() and exponent.is_integer() and abs(exponent) < 2**62:
        fraction = Rational(int(exponent.unique_fmpz()))
    if fraction is not None and fraction.q == 1:
        if base > 0 or base < 0 or fraction.p < 0:
            return base**fraction.p
        return arb(0, abs(base).upper() ** fraction.p) if fraction.p else arb(1)
    if base.is_zero() and exponent > 0:
        return base
    if base < 0:
        if fraction is not None and fraction.q % 2:
            return (-base) ** exponent * (-1 if fraction.p % 2 else 1)
        raise Unsure if exponent.contains_integer() else Undefined
    return base**exponent


def _binomial(n: Ball, k: Ball) -> Ball:
    if k.is_exact() and k.is_integer() and 0 <= k < 10_000:
        return n.bin(int(k.unique_fmpz()))
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _fold(method: str) -> Callable[..., Ball]:
    def function(first: Ball, *others: Ball) -> Ball:
        for other in others:
            first = getattr(first, method)(other)
        return first

    return function


_PLAIN = ("exp", "sin", "cos", "tan", "cot", "sec", "csc", "atan", "erf", "erfc", "floor")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh")
_FUNCTIONS: dict[str, Callable[..., Ball]] = {
    **{name: getattr(arb, name) for name in _PLAIN + _HYPERBOLIC},
    "ln": _within("log", 0, None),
    "sqrt": _within("sqrt", 0, None),
    "asin": _within("asin", -1, 1),
    "acos": _within("acos", -1, 1),
    "atanh": _within("atanh", -1, 1),
    "acosh": _within("acosh", 1, None),
    "acot": lambda x: (1 / x).atan(),
    "abs": abs,
    "sign": arb.sgn,
    "ceiling": arb.ceil,
    "Gamma": arb.gamma,
    "factorial": lambda x: (x + 1).gamma(),
    "binomial": _binomial,
    "Phi": lambda x: (-x / arb(2).sqrt()).erfc() / 2,
    "min": _fold("min"),
    "max": _fold("max"),
}


def _constant_fraction(node: Expr) -> Rational | None:
    try:
        return exact_value(node, {})
    except ZeroDivisionError:
        raise Unsure from None


class Evaluation:
    """The values of written trees at one point, at the working precision; shared parts are computed once."""

    def __init__(self, point: Point, preset: Mapping[Expr, Ball] | None = None) -> None:
        self._known: dict[Expr, Ball] = {symbol: ball(value) for symbol, value in point.items()} | dict(preset or {})

    def __call__(self, node: Expr) -> Ball:
        value = self._known.get(node)
        if value is None:
            value = self._compute(node)
            if not value.is_finite():
                raise Unsure
            self._known[node] = value
        return value

    def _compute(self, node: Expr) -> Ball:
        if isinstance(node, Numeral):
            return ball(node.value)
        if isinstance(node, Terms):
            return sum(map(self, node.args[1:]), self(node.args[0]))
        if isinstance(node, Factors):
            product = self(node.args[0])
            for factor in node.args[1:]:
                product = product * self(factor)
            return product
        if isinstance(node, Minus):
            return -self(node.args[0])
        if isinstance(node, Over):
            return self(node.args[0]) / self(node.args[1])
        if isinstance(node, Power):
            base, exponent = node.args
            if base is S.Exp1:
                return self(exponent).exp()
            return _real_power(self(base), self(exponent), _constant_fraction(exponent))
        if isinstance(node, Call) and node.name == "root":
            return self(Power(node.operands[0], Over(1, node.operands[1])))
        if isinstance(node, Call) and node.name in _FUNCTIONS:
            return _FUNCTIONS[node.name](*map(self, node.operands))
        if node.is_Rational:
            return ball(node)
        if node is S.Exp1:
            return arb(1).exp()
        if node is S.Pi:
            return arb.pi()
        raise Unsure


def ball_at(node: Expr, point: Point, bits: int) -> Ball | None:
    """None where the formula has no value."""
    try:
        with precision(bits):
            return Evaluation(point)(node)
    except ArithmeticError:
        return None


def midpoint(value: Ball) -> Rational:
    mantissa, exponent = (int(part) for part in value.mid().man_exp())
    if abs(exponent) > _MAX_EXACT_BITS:
        if exponent > 0:
            raise Unsure
        return S.Zero
    return Rational(mantissa << exponent) if exponent >= 0 else Rational(mantissa, 1 << -exponent)


def value_at(node: Expr, point: Point) -> Rational:
    """The exact value where it is a fraction, and otherwise a fraction right to 60 digits.

    Raises an ArithmeticError where there is no value.
    """
    exact = exact_value(node, point)
    if exact is not None:
        return exact
    for bits in (320, 1280, 5120):
        try:
            with precision(bits):
                value = Evaluation(point)(node)
        except Unsure:
            continue
        if value.rel_accuracy_bits() >= 200:
            short = midpoint(value).limit_denominator(10**12)
            # exp(2 ln 0.9) is 0.81, and not a number near it.
            with precision(bits):
                return short if value.overlaps(ball(short)) else midpoint(value)
        if bits == 5120 and abs(value) < arb(2) ** -4000:
            return S.Zero
    raise Unsure


class Values:
    """What `value_at` gives at one point, as FLINT's fractions. The parts that formulas share are computed once."""

    def __init__(self, point: Point) -> None:
        self.point, self._known = point, dict[Expr, Any]()

    def __call__(self, node: Expr) -> Any:
        value = _fraction(node, self.point, self._known)
        return fraction(value_at(node, self.point)) if value is None else value


# An answer is held against dozens of mistakes in a row. Its value may have a million bits, so few are kept.
@lru_cache(maxsize=64)
def _constant_value(node: Expr) -> Any:
    return Values({})(node)


def constant_value(node: Expr) -> Any:
    """`value_at` of a formula without symbols, as FLINT's fraction."""
    return fmpq(node.p, node.q) if node.is_Rational else _constant_value(node)


def times(node: Expr, factor: Rational) -> Rational:
    """The value of a formula without symbols, times a factor."""
    return rational(constant_value(node) * fmpq(factor.p, factor.q))


def as_float(value: Rational) -> float:
    """The same as `float`, which goes through mpmath."""
    try:
        return float(value.p / value.q)
    except OverflowError:
        return float(value)
