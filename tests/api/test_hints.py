from textwrap import dedent

import pytest
from sympy import Expr

from symrel.derivation import Data, Graph, Measure, Relation, Sets, Table
from symrel.marking.kinds import EquationsKey
from symrel.marking.marker import mark, marked
from symrel.messages.message import pieces, say
from symrel.problems.answer_fingerprint import answer_fingerprint
from symrel.problems.catalogue import bundled, find_exercise
from symrel.problems.exercise import Variant
from symrel.problems.hints import has_hints, hints
from symrel.problems.source import ExerciseSource
from symrel.problems.tasks import task_of
from symrel.render.linear import Calculator


def tasks_of(name, seed=5):
    variant = Variant(find_exercise(name, ExerciseSource()), seed)
    return [task_of(variant, part.id) for part in variant.exercise.parts]


def to_copy(task, steps):
    """All that a student could copy from some steps into an answer box, but for the data."""
    for step in steps:
        terms = list(pieces(step.reason, "en"))
        for line in step.lines:
            if isinstance(line, Table):
                terms += [cell for row in line.rows for cell in row]
            elif isinstance(line, Relation) and (line.terms[0] not in task.derivation.values or len(line.terms) > 2):
                terms += line.terms[1:]
        yield from (Calculator().show(term) for term in terms if isinstance(term, Expr | Measure | Sets))


def steps_of(ladder):
    return [step for hint in ladder for step in hint]


def accepted(task, steps, tasks):
    """The marker is the judge, and it shares no code with the choice of hints."""
    keys = [each.key for each in tasks if each.key and not isinstance(each.key, EquationsKey)]
    return [text for text in set(to_copy(task, steps)) - {"0", "1"} for key in keys if mark(key, text, "en")]


@pytest.mark.parametrize("name", bundled())
def test_nothing_in_a_hint_is_marked_right_in_any_part(name):
    tasks = tasks_of(name)
    for task in (task for task in tasks if task.key):
        shown = steps_of(hints(task, tasks))
        assert shown, task.part.id
        assert accepted(task, shown, tasks) == [], task.part.id


def test_the_whole_derivation_would_fail_that_test():
    frequency, duration = tasks_of("appendix/14")
    assert accepted(duration, duration.steps, [frequency])


@pytest.mark.parametrize("name", bundled())
def test_hints_are_a_ladder_whose_every_rung_is_new_and_whole(name):
    tasks = tasks_of(name)
    for task in (task for task in tasks if task.key):
        ladder = hints(task, tasks)
        # A plan may tell what kind of structure it is, which an earlier part may ask.
        hides_its_plan = any(each.key and each.key.widget().components for each in tasks[: task.part.index])
        assert 1 <= len(ladder) <= 3 and (ladder[0] == task.steps[:1]) != hides_its_plan, task.part.id
        assert len(set(steps_of(ladder))) == len(steps_of(ladder))
        for hint in ladder:
            assert not isinstance(hint[-1], Data)
            for lang in ("en", "pt"):
                assert all(step.lines or say(step.reason, lang).endswith(".") for step in hint), task.part.id


def test_the_ladder_goes_from_the_idea_over_the_set_up_to_the_next_step():
    frequency, _duration = tasks = tasks_of("appendix/14")
    idea, diagram, equations = hints(frequency, tasks)
    assert "frequency" in say(idea[0].reason, "en") and isinstance(diagram[-1].lines[-1], Graph)
    assert Calculator().show(equations[0].lines[-1]) == "0 = lambda*P_2 + lambda*P_3 - 2*mu*P_4"


def test_a_hint_sets_a_group_up_and_leaves_its_arithmetic_to_the_student():
    (task,) = tasks_of("appendix/07")
    assert Calculator().show(hints(task, [task])[1][0].lines[0]) == "R_G1 = 1 - (1 - R)**2"


def test_no_hint_shows_even_one_of_the_sets_that_are_asked_for():
    paths, *_others = tasks = tasks_of("book/13-network")
    assert "{A, B, G}" in set(to_copy(paths, paths.steps))
    assert not [text for text in to_copy(paths, steps_of(hints(paths, tasks))) if "{" in text]


def test_the_right_sides_of_equations_are_kept_back():
    task = tasks_of("book/17-kolmogorov")[0]
    sides = {Calculator().show(relation.terms[-1]) for relation in task.key.relations}
    assert sides <= {text.replace("(t)", "") for text in to_copy(task, task.steps)}
    assert not sides & {text.replace("(t)", "") for text in to_copy(task, steps_of(hints(task, [])))}


@pytest.mark.parametrize(
    ("name", "part", "alike", "other"),
    [
        ("appendix/14", 1, ["3 days", "72 h", "3,001"], "3 h"),
        ("appendix/06", 0, ["0.99991", "99.991 %"], "0.99992"),
        ("book/13-network", 0, ["{A, B}, {C}", "C, BA"], "{A, B}"),
        ("book/17-kolmogorov", 0, ["P1' = λP1\nP2' = μP2", "2P2' - 2μP2 = 0\nλP1 = P1'"], "P1' = μP1\nP2' = μP2"),
        ("book/17-kolmogorov", 1, ["[[λ, μ], [λ, μ]]", "λ & 1/r\n2λ-λ & μ"], "[[λ, λ], [μ, μ]]"),
    ],
)
def test_equivalent_answers_are_alike(name, part, alike, other):
    key = tasks_of(name)[part].key
    assert len({answer_fingerprint(key, marked(key, text, "pt")) for text in alike}) == 1
    assert answer_fingerprint(key, marked(key, other, "pt")) != answer_fingerprint(key, marked(key, alike[0], "pt"))


def test_a_key_is_kept_back_when_a_table_shows_it_in_per_cent():
    tasks = tasks_of("book/25-parts-count", seed=None)
    share = next(task for task in tasks if task.part.id == "e")
    assert [text for text in to_copy(share, share.steps) if "47.04" in text]
    assert not [text for text in to_copy(share, steps_of(hints(share, tasks))) if "47.04" in text]


def test_a_page_offers_no_hints_where_a_drawing_leaves_a_plan_nothing_to_say():
    text = """
        title: Two pumps
        statement: Either pump is enough.
        model: {kind: blocks, system: "parallel(A, B)", each: {reliability: 0.9}}
        parts: [{ask: reliability}, {ask: block-diagram}]
    """
    variant = Variant(find_exercise("own", ExerciseSource(texts=(("own", dedent(text)),))))
    for tasks, offered in (
        ([task_of(variant, name) for name in "ab"], [False, True]),
        (tasks_of("appendix/14"), [True, True]),
    ):
        assert [has_hints(task, tasks) for task in tasks] == [bool(hints(task, tasks)) for task in tasks] == offered
