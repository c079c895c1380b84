"""The quick ways through the marker, against the general ones."""

import random

import pytest

import symrel
from symrel.algebra.balls import value_at
from symrel.algebra.units import Unit
from symrel.algebra.written import size_of
from symrel.jobs.answers import CheckAnswer, PreviewAnswer
from symrel.marking.kinds import SingleKey, single
from symrel.marking.kinds.values import Value
from symrel.problems.catalogue import bundled, find_exercise
from symrel.problems.exercise import Variant
from symrel.problems.source import ExerciseSource
from symrel.problems.tasks import task_of
from symrel.render.latex import Latex

EXERCISES = [name for name in bundled() if name.startswith("appendix/")] + ["book/41-daily-peaks"]


def keys_of(name):
    exercise = find_exercise(name, ExerciseSource())
    keys = {part.id: task_of(Variant(exercise), part.id).key for part in exercise.parts if not part.file.simulate}
    return {part: key for part, key in keys.items() if isinstance(key, SingleKey)}


def lone_answers(key, generator):
    tree = key.number if key.form is None else key.form
    keys = [key, *generator.sample([each for _code, each in key.mistakes(Value(tree, tree))], 1)]
    for each in keys:
        if each.form is not None and size_of(each.form) < 100:
            yield Latex().show(each.form)
        if each.number is not None:
            number = float(value_at(each.number, {}))
            yield from (f"{number:.4g}", f"\n{number:.2g} {each.unit.text()}")


def test_a_lone_formula_is_marked_and_shown_as_the_first_step_of_a_solution_would_be(monkeypatch):
    generator = random.Random(1)
    jobs = [
        job({"exercise": name, "part": part, "answer": text}, ExerciseSource())
        for name in EXERCISES
        for part, key in keys_of(name).items()
        for text in lone_answers(key, generator)
        for job in (CheckAnswer, PreviewAnswer)
    ]
    lone, lone_side = [], single._lone_side
    monkeypatch.setattr(single, "_lone_side", lambda *asked: lone.append(lone_side(*asked)) or lone[-1])
    quick = [job.run() for job in jobs]
    assert sum(map(bool, lone)) > len(jobs) / 2 > 50
    monkeypatch.setattr(single, "_lone_side", lambda *_asked: None)
    assert [job.run() for job in jobs] == quick


@pytest.mark.parametrize("name", EXERCISES)
def test_a_number_fits_a_mistake_just_when_its_key_would_accept_it(name):
    units = [Unit(), Unit((("h", 1),)), Unit((("day", 1),)), Unit((("h", 1), ("year", -1))), Unit((("%", 1),))]
    for key in (key for key in keys_of(name).values() if key.number is not None):
        mistakes = [each for _code, each in key.mistakes(Value(key.number, key.number)) if each.number is not None]
        numbers = [value_at(each.number, {}) * factor for each in mistakes[:3] for factor in (1, 24)]
        for answer in (Value(number, number, unit) for number in numbers for unit in {key.unit, *units}):
            assert [each.fits(answer) for each in mistakes] == [bool(each.judge(answer)) for each in mistakes]


def test_a_comparison_is_remembered_only_for_the_same_domains():
    verdicts = [
        symrel.check("sqrt(x^2)", "x", symbols={"x": domain}).verdict for domain in ("positive", "real", "positive")
    ]
    assert verdicts == ["correct", "incorrect", "correct"]
