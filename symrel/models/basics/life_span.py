"""The ages over which a formula is a reliability: 1 − t/10 is one until t = 10, when all have failed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import sympy
from sympy import Expr, Mul, Rational

from ...algebra.balls import NO_VALUE
from ...algebra.names import TIME
from ...algebra.numerals import full_numeral, numeral, rounded
from ...algebra.patience import unless_too_long
from ...algebra.written import evaluated
from ...messages import NoAnswer, _
from ..parameters import Parameters

_NEGLIGIBLE = Rational(1, 10**40)
_BISECTIONS = 64
# Four ages to each doubling, from 10⁻¹² to 10²⁴.
_AGES = [Rational(2) ** power * Rational(4 + step, 4) for power in range(-40, 80) for step in range(4)]


def _roots(reliability: Expr, time: Expr) -> Iterator[Expr]:
    """The roots of those factors that are simple enough to be solved at once."""
    for factor in Mul.make_args(sympy.factor(reliability)):
        base, exponent = factor.as_base_exp()
        simple = base.count(time) == 1 or (base.is_polynomial(time) and sympy.degree(base, time) == 2)
        if simple and not exponent.is_negative:
            with suppress(NotImplementedError):
                yield from sympy.solve(base, time)


def first_zero(reliability: Expr, parameters: Parameters, is_plain: Callable[[Expr], bool]) -> Expr | None:
    """The first age at which the formula is 0, if that has a closed form which `is_plain`."""
    expr = parameters.resolved(reliability)
    positive = {symbol: sympy.Dummy(symbol.name, positive=True) for symbol in expr.free_symbols | {TIME}}
    back, found = {new: old for old, new in positive.items()}, list[tuple[Any, Expr]]()
    for root in unless_too_long(lambda: list(_roots(expr.xreplace(positive), positive[TIME]))) or ():
        with suppress(*NO_VALUE):
            age = root.xreplace(back)
            value = parameters.number(age) if is_plain(age) else 0
            if root.is_positive if value is None else value > 0:
                found.append((value, age))
    if any(value is None for value, _age in found):
        return sympy.Min(*(age for _value, age in found))
    return min(found, key=lambda root: root[0])[1] if found else None


def zero_in_numbers(reliability: Callable[[Rational], Rational], until: Rational | None) -> Expr | None:
    """Follows a reliability up to an age, or for ever. Returns the age at which it turns negative; refuses a rise."""

    def value(age: Rational) -> Rational | None:
        with suppress(*NO_VALUE):
            return found if (found := reliability(age)) >= 0 else None
        return None

    before, level = Rational(0), Rational(1)
    for age in _AGES if until is None else [*(age for age in _AGES if age < until), until]:
        if (now := value(age)) is None:
            for _step in range(_BISECTIONS):
                middle = (before + age) / 2
                before, age = (before, middle) if value(middle) is None else (middle, age)
            return evaluated(full_numeral(before)) if before else None
        if now > level * (1 + _NEGLIGIBLE):
            message = _(
                "The reliability rises before t = {age}, where the hazard is negative. No life has such a law.",
                age=getattr(shown := numeral(rounded(age, 3)), "digits", str(shown)),
            )
            raise NoAnswer(message)
        if now < _NEGLIGIBLE:
            break
        before, level = age, now
    return None
