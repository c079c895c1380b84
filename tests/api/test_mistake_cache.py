from dataclasses import replace

import pytest
from sympy import Rational

from symrel.algebra.textbook import written
from symrel.problems.catalogue import bundled, find_exercise
from symrel.problems.exercise import Variant
from symrel.problems.mistake_cache import mistakes_of
from symrel.problems.source import ExerciseSource
from symrel.problems.tasks import task_of


def plain(term):
    return written(term) if isinstance(term, Rational) else term


def described(mistakes):
    return [(code, list(map(plain, key.terms())), getattr(key, "unit", None)) for code, key in mistakes]


@pytest.mark.parametrize("name", bundled())
def test_they_are_those_that_the_variant_would_derive(name):
    exercise = find_exercise(name, ExerciseSource())
    for task in (task_of(Variant(exercise, 5), part.id) for part in exercise.parts):
        if task.key:
            assert described(mistakes_of(task)) == described(task.key.model_mistakes()), task.part.id


def test_a_variant_of_problem_14_derives_none():
    task = task_of(Variant(find_exercise("appendix/14", ExerciseSource()), 9), "a")
    assert len(mistakes_of(replace(task, key=replace(task.key, model_mistakes=pytest.fail)))) > 5
