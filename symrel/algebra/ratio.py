"""Exact rational functions on FLINT's multivariate polynomials."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cmp_to_key
from math import comb
from operator import methodcaller
from typing import Any

import flint
from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S, Symbol, default_sort_key

from ..messages import TooLarge, _
from .textbook import symbol_order

MAX_TERMS = 20_000
_MAX_PRODUCT = 4_000_000
_MAX_BITS = 400_000
_MAX_DEGREE = 20_000
_CHEAP_TERMS = 8
# Past these sizes only repeated factors, and those that lack a variable, are looked for.
_MOST_DEGREE_FACTORED = 64
_MOST_TERMS_FACTORED = 1000
_MOST_TERMS_READ = 600
_SYMPY_ORDER = cmp_to_key(Basic.compare)


def too_large() -> TooLarge:
    return TooLarge(
        _(
            "The closed form is too large to be of use. Give the rates numbers, "
            "declare equal units with “copies”, truncate the states, or simulate."
        )
    )


_EFFORT: ContextVar[list[int] | None] = ContextVar("effort", default=None)


@contextmanager
def effort(terms: int) -> Iterator[None]:
    """Give up with TooLarge after taking common divisors of so many terms. Unlike a clock, this is repeatable."""
    token = _EFFORT.set([terms])
    try:
        yield
    finally:
        _EFFORT.reset(token)


def _gcd(left: Any, right: Any) -> Any:
    if (left_over := _EFFORT.get()) and min(len(left), len(right)) > _CHEAP_TERMS:
        left_over[0] -= len(left) + len(right)
        if left_over[0] < 0:
            raise too_large()
    return left.gcd(right)


def bounded_product(left: Any, right: Any) -> Any:
    if len(left) * len(right) > _MAX_PRODUCT:
        raise too_large()
    product = left * right
    if len(product) > MAX_TERMS or product.total_degree() > _MAX_DEGREE:
        raise too_large()
    return product


def _raised(polynomial: Any, exponent: int) -> Any:
    if polynomial.is_zero():
        return polynomial**exponent
    count = len(polynomial)
    bits = max(abs(coefficient) for coefficient in polynomial.coeffs()).bit_length() - 1 + (count - 1).bit_length()
    if exponent * bits > _MAX_BITS or exponent * polynomial.total_degree() > _MAX_DEGREE:
        raise too_large()
    box = 1
    for degree in polynomial.degrees():
        box *= exponent * int(degree) + 1
    size = min(box, comb(count + exponent - 1, exponent))
    if size > MAX_TERMS or size * exponent * bits > 50 * _MAX_BITS:
        raise too_large()
    return polynomial**exponent


class Ratio:
    """A quotient of integer polynomials in lowest terms, with a positive leading coefficient below."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Any, denominator: Any) -> None:
        self.numerator = numerator
        self.denominator = denominator

    @classmethod
    def reduced(cls, above: Any, below: Any) -> "Ratio":
        common = _gcd(above, below)
        return cls(above / common, below / common)._signed()

    def _signed(self) -> "Ratio":
        return Ratio(-self.numerator, -self.denominator) if self.denominator.leading_coefficient() < 0 else self

    def _lift(self, other: "Ratio | int") -> "Ratio":
        if isinstance(other, Ratio):
            return other
        context = self.numerator.context()
        return Ratio(context.constant(other), context.constant(1))

    def __add__(self, other: "Ratio | int") -> "Ratio":
        other = self._lift(other)
        if self.denominator == other.denominator:
            total = self.numerator + other.numerator
            return (
                Ratio(total, self.denominator) if self.denominator.is_one() else Ratio.reduced(total, self.denominator)
            )
        common = _gcd(self.denominator, other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        above = bounded_product(self.numerator, theirs) + bounded_product(other.numerator, mine)
        if above.is_zero():
            return self._lift(0)
        shared = _gcd(above, common)
        return Ratio(above / shared, bounded_product(mine, other.denominator / shared))

    __radd__ = __add__

    def __neg__(self) -> "Ratio":
        return Ratio(-self.numerator, self.denominator)

    def __sub__(self, other: "Ratio | int") -> "Ratio":
        return self + -other

    def __rsub__(self, other: int) -> "Ratio":
        return -self + other

    def __mul__(self, other: "Ratio | int") -> "Ratio":
        other = self._lift(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return Ratio(bounded_product(self.numerator, other.numerator), self.denominator)
        first, second = _gcd(self.numerator, other.denominator), _gcd(other.numerator, self.denominator)
        return Ratio(
            bounded_product(self.numerator / first, other.numerator / second),
            bounded_product(self.denominator / second, other.denominator / first),
        )

    __rmul__ = __mul__

    def inverse(self) -> "Ratio":
        if not self:
            raise ZeroDivisionError
        return Ratio(self.denominator, self.numerator)._signed()

    def __truediv__(self, other: "Ratio | int") -> "Ratio":
        return self * self._lift(other).inverse()

    def __rtruediv__(self, other: int) -> "Ratio":
        return self.inverse() * other

    def __pow__(self, exponent: int) -> "Ratio":
        base = self if exponent >= 0 else self.inverse()
        return Ratio(_raised(base.numerator, abs(exponent)), _raised(base.denominator, abs(exponent)))

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ratio | int):
            return NotImplemented
        other = self._lift(other)
        return bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def constant(self) -> Rational | None:
        """The value, if no variable is left."""
        if not (self.numerator.is_constant() and self.denominator.is_constant()):
            return None
        return Rational(int(self.numerator.leading_coefficient()), int(self.denominator.leading_coefficient()))

    def size(self) -> int:
        return len(self.numerator) + len(self.denominator)


def summed(ratios: Iterable[Ratio], zero: Ratio) -> Ratio:
    """In pairs, so that a long sum is not copied for each of its terms."""
    whole, total = [], zero
    for ratio in ratios:
        if ratio.denominator.is_one():
            whole.append(ratio.numerator)
        else:
            total += ratio
    while len(whole) > 1:
        whole = [a + b for a, b in zip(whole[::2], whole[1::2], strict=False)] + whole[len(whole) // 2 * 2 :]
    if not whole:
        return total
    return total + Ratio(whole[0], zero.denominator) if total else Ratio(whole[0], zero.denominator)


def cleared(quotients: Sequence[tuple[Any, Any]]) -> list[Ratio]:
    """The least polynomials in the proportion of some quotients, which are given as numerator and denominator."""
    common = quotients[-1][1]
    for _above, below in reversed(quotients):
        if not (missing := below / _gcd(common, below)).is_one():
            common = bounded_product(common, missing)
    wholes = [bounded_product(above, common / below) for above, below in quotients]
    shared, one = wholes[-1], common.context().constant(1)
    for whole in wholes:
        if (shared := _gcd(shared, whole)).is_one():
            return [Ratio(whole, one) for whole in wholes]
    return [Ratio(whole / shared, one) for whole in wholes]


def factorised(polynomial: Any, repeated_only: bool = False) -> tuple[Any, list[tuple[Any, int]]]:
    """The content of a polynomial, and its factors with their multiplicities."""
    method = methodcaller("factor_squarefree" if repeated_only else "factor")
    try:
        return method(polynomial)
    except OverflowError:
        # python-flint 0.9 sorts integer factors by coefficients that it takes for C integers; over ℚ it does not.
        content, parts = method(flint.fmpq_mpoly(polynomial))
        ring = polynomial.context()
        return content.p, [(ring.from_dict({powers: c.p for powers, c in part.terms()}), k) for part, k in parts]


def polynomial_ring(count: int) -> Any:
    return flint.fmpz_mpoly_ctx.get(("x", max(count, 1)), "lex")


def _atoms(expressions: Iterable[Expr]) -> set[Expr]:
    found, pending = set(), list(expressions)
    for expr in pending:
        if expr.is_Add or expr.is_Mul:
            pending += expr.args
        elif expr.is_Pow and expr.exp.is_Integer:
            pending.append(expr.base)
        elif not expr.is_Rational:
            found.add(expr)
    return found


def _assembled(kind: Any, number: Expr, parts: list[Expr]) -> Expr:
    """The sum or product that sympy would make of parts that cannot combine, without its search for those that can."""
    parts.sort(key=_SYMPY_ORDER)
    return kind._from_args(parts if number is kind.identity else [number, *parts], True)


class Field:
    """The rational functions of what some sympy expressions are made of. A part such as `exp(x)` is one variable."""

    def __init__(self, expressions: Iterable[Expr]) -> None:
        atoms = _atoms(expressions)
        symbols = sorted((atom for atom in atoms if isinstance(atom, Symbol)), key=symbol_order)
        self.variables: list[Expr] = symbols + sorted(atoms.difference(symbols), key=default_sort_key)
        self.ring = polynomial_ring(len(self.variables))
        self.one = self.number(1)
        self.zero = self.number(0)
        # Powers of exp(x) or √x may combine; those of symbols never do.
        self._plain = len(symbols) == len(atoms)
        self._known = {v: self.whole(x) for v, x in zip(self.variables, self.ring.gens(), strict=False)}
        self._powers: dict[tuple[Expr, int], Expr] = {}
        # The probabilities of a chain share their denominator.
        self._last_below: tuple[Any, Symbol | None, tuple[int, list[tuple[Expr, int]]]] = (None, None, (1, []))

    def number(self, above: int, below: int = 1) -> Ratio:
        return Ratio(self.ring.constant(above), self.ring.constant(below))

    def whole(self, polynomial: Any) -> Ratio:
        return Ratio(polynomial, self.one.denominator)

    def ratio(self, expr: Expr) -> Ratio:
        if (known := self._known.get(expr)) is None:
            known = self._known[expr] = self._converted(expr)
        return known

    def _converted(self, expr: Expr) -> Ratio:
        if expr.is_Rational:
            return self.number(expr.p, expr.q)
        if expr.is_Pow:
            return self.ratio(expr.base) ** int(expr.exp)
        if expr.is_Add:
            return summed(map(self.ratio, expr.args), self.zero)
        first, *others = expr.args
        if first.is_Integer and len(others) == 1 and (rest := self.ratio(others[0])).denominator.is_one():
            return Ratio(rest.numerator * first.p, rest.denominator)
        result = self.ratio(first)
        for part in others:
            result *= self.ratio(part)
        return result

    def _power(self, base: Expr, exponent: int) -> Expr:
        if exponent == 1:
            return base
        if (power := self._powers.get((base, exponent))) is None:
            power = self._powers[base, exponent] = Pow(base, Integer(exponent), evaluate=not self._plain)
        return power

    def expanded(self, polynomial: Any) -> Expr:
        constant, found = S.Zero, []
        for powers, coefficient in polynomial.terms():
            number = Integer(int(coefficient))
            parts = [self._power(v, int(k)) for v, k in zip(self.variables, powers, strict=False) if k]
            if not parts:
                constant = number
            else:
                found.append(_assembled(Mul, number, parts) if self._plain else Mul(number, *parts))
        return _assembled(Add, constant, found) if self._plain else Add(constant, *found)

    def _factors(self, polynomial: Any, main: Symbol | None) -> tuple[int, list[tuple[Expr, int]]]:
        if len(polynomial) == 1:
            powers = zip(self.variables, polynomial.monomial(0), strict=False)
            return int(polynomial.leading_coefficient()), [(variable, int(k)) for variable, k in powers if k]
        high = polynomial.total_degree() > _MOST_DEGREE_FACTORED or len(polynomial) > _MOST_TERMS_FACTORED
        content, parts = factorised(polynomial, repeated_only=high and main is None)
        coefficient, found = int(content), []
        for part, multiplicity in parts:
            # The book writes 1 − R, never R − 1; but z − 1.
            constant = not any(part.monomial(len(part) - 1))
            if constant and part.coeffs()[-1] < 0 and not (main and part.degrees()[self.variables.index(main)]):
                part, coefficient = -part, coefficient * (-1) ** multiplicity
            found.append((self.expanded(part), int(multiplicity)))
        return coefficient, found

    def expression(self, ratio: Ratio, main: Symbol | None = None) -> Expr:
        """The sympy expression, with numerator and denominator in factors. `main` is a transform's variable."""
        value = ratio.constant()
        if value is not None:
            return value
        if self._last_below[0] is None or self._last_below[:2] != (ratio.denominator, main):
            self._last_below = (ratio.denominator, main, self._factors(ratio.denominator, main))
        (upper, above), (lower, below) = self._factors(ratio.numerator, main), self._last_below[2]
        coefficient, parts = Rational(upper, lower), []
        for part, k in (*above, *((part, -k) for part, k in below)):
            if main and part.free_symbols == {main}:
                leading = part.as_poly(main).LC()
                coefficient, part = coefficient * leading**k, part / leading
            parts.append(self._power(part, k) if not part.is_Mul else part**k)
        if self._plain and not any(part.is_Mul for part in parts) and (len(parts) > 1 or not parts[0].is_Add):
            return _assembled(Mul, coefficient, parts)
        product = Mul(*parts)
        if isinstance(product, Add) and abs(coefficient) is not S.One:
            return Mul(coefficient, product, evaluate=False)
        return coefficient * product


def factored(expr: Expr) -> Expr:
    """An expression over one denominator, in lowest terms and in factors."""
    field = Field([expr])
    return field.expression(field.ratio(expr))


def factored_if_short(expr: Expr) -> Expr | None:
    """The same, unless multiplying out gives more terms than anyone would read."""
    field = Field([expr])
    try:
        ratio = field.ratio(expr)
    except TooLarge:
        return None
    return field.expression(ratio) if ratio.size() <= _MOST_TERMS_READ else None


def expanded(expr: Expr) -> Expr:
    """An expression with its numerator multiplied out."""
    field = Field([expr])
    ratio = field.ratio(expr)
    return field.expanded(ratio.numerator) / field.expression(field.whole(ratio.denominator))


def is_zero(expr: Expr) -> bool:
    return not Field([expr]).ratio(expr)
