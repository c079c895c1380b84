import copy
import pickle
import random
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from sympy import Dummy, Integer, Rational, Symbol

from symrel.algebra.balls import Values, as_float, rational
from symrel.algebra.textbook import written
from symrel.algebra.written import Call, Factors, Minus, Numeral, Over, Power, Terms, evaluated, minus

X, Y = Symbol("x"), Symbol("y")


def tree(generator, depth):
    if not depth:
        return generator.choice([X, Y, Integer(generator.randint(1, 3)), Numeral(Rational(1, 2), "0.5")])
    first, second = tree(generator, depth - 1), tree(generator, generator.randrange(depth))
    return generator.choice([Terms(first, second), Factors(first, second), Over(first, second), Power(first, 2)])


def test_equal_trees_are_one_object_however_they_were_made():
    made = Call("exp", Minus(Factors(2, X)))
    assert Call("exp", Minus(Factors(Integer(2), Symbol("x")))) is made
    assert pickle.loads(pickle.dumps(made)) is made and copy.deepcopy(made) is made
    assert Call("exp", Minus(Factors(2, Y))).xreplace({Y: X}) is made


def test_trees_that_are_written_differently_are_not_equal():
    halves = Numeral(Rational(1, 2), "0.5"), Numeral(Rational(1, 2), "0.50"), Over(1, 2), Rational(1, 2)
    others = X, Symbol("x", positive=True), Dummy("x"), Terms(X, Y), Terms(Y, X), Factors(X, Y)
    trees = [Minus(each) for each in (*halves, *others)]
    assert [[a != b for b in trees].count(False) for a in trees] == [1] * len(trees)


def test_a_tree_that_nobody_holds_is_let_go():
    inner = weakref.ref((outer := minus(1, Power(X, 987_654))).args[1])
    del outer
    assert inner() is None


def test_threads_that_make_the_same_tree_get_one_object():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as threads:
            made = list(threads.map(lambda _turn: [Power(Y, 10**6 + n) for n in range(3000)], range(4)))
    finally:
        sys.setswitchinterval(interval)
    assert all(each == made[0] for each in made)


def test_formulas_that_share_their_parts_have_the_values_that_sympy_gives():
    generator, point = random.Random(1), {X: Rational(2, 7), Y: Rational(5, 3)}
    values = Values(point)
    for each in (tree(generator, 3) for _tree in range(200)):
        assert rational(values(each)) == evaluated(each).subs(point)


@pytest.mark.parametrize("digits", [1, 20, 400])
def test_a_fraction_is_written_and_made_a_float_as_sympy_has_it(digits):
    generator = random.Random(digits)
    for _number in range(100):
        number = Rational(generator.randint(-(10**digits), 10**digits), generator.randint(1, 10 ** min(digits, 30)))
        assert evaluated(written(number)) == number and as_float(number) == float(number)
