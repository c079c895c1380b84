import random

import pytest
import sympy

from symrel.algebra.ratio import Field

SYMBOLS = sympy.symbols("lambda_1 lambda_10 mu R")


def rebuilt(expr):
    """As sympy itself would make it."""
    return expr.func(*map(rebuilt, expr.args)) if expr.args else expr


@pytest.mark.parametrize("seed", range(60))
def test_expressions_are_sympys_own_and_equal_to_what_was_converted(seed):
    generator = random.Random(seed)

    def polynomial():
        monomials = (
            sympy.prod(generator.choices(SYMBOLS, k=generator.randint(0, 3))) for _ in range(generator.randint(1, 3))
        )
        return sum(generator.choice([1, 1, 2, -3]) * monomial for monomial in set(monomials))

    expr = polynomial() * polynomial() ** generator.randint(0, 2) / polynomial() / generator.randint(1, 3)
    field = Field([expr])
    ratio = field.ratio(expr)
    found, above = field.expression(ratio), field.expanded(ratio.numerator)
    assert sympy.cancel(found - expr) == 0
    assert above == rebuilt(above)
    # A number before one sum is kept outside it on purpose.
    assert found == rebuilt(found) or (found.args[0].is_Rational and found.args[1].is_Add and len(found.args) == 2)
