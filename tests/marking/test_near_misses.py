import random

import pytest
from sympy import Rational, Symbol

from symrel.algebra.written import Call, Factors, Over, Power, Terms, minus
from symrel.marking.kinds import SingleKey
from symrel.marking.kinds.near_misses import _changed
from symrel.marking.setting import Setting
from symrel.marking.solutions.changes import Changes
from symrel.marking.solutions.facts import points_of
from symrel.marking.solutions.floats import as_symbol
from symrel.marking.solutions.meanings import Meanings
from symrel.reading.solution import read_solution
from symrel.reading.vocabulary import Vocabulary

A, B, U = map(Symbol, "abu")


@pytest.mark.parametrize(
    "form",
    [
        minus(1, Factors(minus(1, A), minus(1, B))),
        Over(Factors(2, Power(A, 2), B), Terms(A, B)),
        Call("ln", minus(A, B)),
        Factors(A, Call("integral", Factors(B, U), U, 0, 1)),
    ],
)
def test_changes_that_variants_share_are_those_that_each_would_get_alone(form):
    generator = random.Random(1)
    for _variant in range(40):
        # A probability, a count, a large number, or no number at all.
        values = {
            name: Rational(generator.choice([3, 7, 20, 30, 125]), 10) for name in (A, B) if generator.random() < 0.8
        }
        setting = Setting(domains=dict.fromkeys((A, B), "positive"), values=values)
        points = points_of(setting)
        changes = Changes(points[0], [as_symbol(A), as_symbol(B)], False).of(Meanings(setting).compiled(form))
        alone = [(code, tuple(point(node) for point in points)) for code, node in changes]
        shared = _changed(SingleKey(form=form, setting=setting))
        assert shared == [(code, found) for code, found in alone if None not in found]


def test_a_text_is_read_once_unless_it_has_a_fault_or_the_names_differ():
    known = Vocabulary(frozenset([A]))
    assert read_solution(["1-a"], known) is read_solution(["1-a"], known)
    assert read_solution(["1-a"], Vocabulary()).statements[0].sides[0].undefined
    assert read_solution(["1-b"], known) is not read_solution(["1-b"], known)
