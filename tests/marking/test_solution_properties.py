"""Seeded properties of the marking of whole solutions."""

import itertools
import math
import random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symrel import check
from symrel.algebra.balls import value_at
from symrel.derivation import Relation
from symrel.marking.kinds import SingleKey
from symrel.marking.solutions.floats import Point, as_symbol, compiled
from symrel.problems.catalogue import exercise_files, find_exercise
from symrel.problems.exercise import Variant
from symrel.problems.facts import facts_of
from symrel.problems.source import ExerciseSource
from symrel.problems.tasks import task_of
from symrel.reading.formulas import read_formula
from symrel.reading.solution import MAX_LINES
from symrel.render.latex import Latex
from symrel.render.linear import Unicode


@pytest.mark.parametrize("name", exercise_files(ExerciseSource()))
@pytest.mark.parametrize(("notation", "seed"), [(Unicode("en"), None), (Latex("pt"), 7)], ids=["unicode", "latex"])
def test_every_derived_solution_is_correct_when_typed_back(name, notation, seed):
    variant = Variant(find_exercise(name, ExerciseSource()), seed)
    for part in variant.exercise.parts:
        task, file = task_of(variant, part.id), part.file
        if task.key is None or file.table or file.cases or file.simulate or not isinstance(task.key, SingleKey):
            continue
        lines = [line for step in task.steps for line in step.lines if isinstance(line, Relation)]
        typed = [notation.show(line) for line in lines][-MAX_LINES:]
        verdict = check(None, typed, exercise=name, part=part.id, seed=seed, lang=notation.lang)
        assert verdict, (part.id, verdict.message, typed)


def structure(generator, names, series):
    """A random diagram, as a name or as a pair of its kind and its parts."""
    if len(names) == 1:
        return names[0]
    cuts = sorted(generator.sample(range(1, len(names)), min(generator.choice((1, 1, 2)), len(names) - 1)))
    parts = [names[a:b] for a, b in itertools.pairwise([0, *cuts, len(names)])]
    return series, [structure(generator, part, not series) for part in parts]


def spelt(node):
    return node if isinstance(node, str) else f"{'series' if node[0] else 'parallel'}({', '.join(map(spelt, node[1]))})"


def works(node, up):
    return node in up if isinstance(node, str) else (all if node[0] else any)(works(part, up) for part in node[1])


def groups(node):
    return [] if isinstance(node, str) else [*(group for part in node[1] for group in groups(part)), node]


def by_reduction(top, chances, generator, slip=None, swap=None):
    """A student's reduction, a line for each group, with some results carried on by name and others by number."""
    lines, known = [], {name: (f"R{name}", chance) for name, chance in chances.items()}
    for number, (series, parts) in enumerate(groups(top), 1):
        inputs = [known[spelt(part)] for part in parts]
        terms = [generator.choice((name, f"{value:.6f}".rstrip("0"))) for name, value in inputs]
        if series != (number == swap):
            formula, value = " x ".join(terms), math.prod(value for _name, value in inputs)
        else:
            formula, value = (
                "1 - " + "".join(f"(1 - {term})" for term in terms),
                1 - math.prod(1 - value for _name, value in inputs),
            )
        value = round(value * (0.87 if number == slip else 1), 6)
        known[spelt((series, parts))] = f"G{number}", value
        lines.append(f"{generator.choice(('', 'next group: ', 'so '))}G{number} = {formula} = {value:.6f}")
    return lines


@pytest.fixture(params=range(12))
def diagram(request, tmp_path):
    generator = random.Random(request.param)
    chances = {name: generator.randint(55, 85) / 100 for name in "ABCDEF"[: generator.randint(4, 6)]}
    top = structure(generator, list(chances), generator.random() < 0.5)
    path = tmp_path / "diagram.yaml"
    path.write_text(
        f"title: T\nstatement: S\nmodel: {{kind: blocks, system: '{spelt(top)}', components: {chances}}}\nparts: [{{ask: reliability}}]"
    )
    return top, chances, generator, {"exercise": str(path), "part": "a"}


@pytest.mark.parametrize("fault", ["slip", "swap"])
def test_a_line_that_is_spoilt_and_carried_on_is_found(diagram, fault):
    top, chances, generator, request = diagram
    assert check(None, by_reduction(top, chances, generator), **request)
    for number in range(1, len(groups(top)) + 1):
        lines = by_reduction(top, chances, generator, **{fault: number})
        verdict = check(None, lines, **request)
        assert (verdict.verdict, verdict.first_wrong_line) == ("incorrect", number), lines
        assert {line.status for line in verdict.lines[number:]} <= {"follows", "ok"}


def test_the_facts_of_subgroups_agree_with_enumeration(diagram):
    top, chances, _generator, request = diagram
    facts = dict(facts_of(Variant(find_exercise(request["exercise"], ExerciseSource(paths=True))), "a").groups)
    for group in groups(top):
        names = [name for name in chances if name in spelt(group)]
        states = [
            up for count in range(len(names) + 1) for up in itertools.combinations(names, count) if works(group, up)
        ]
        total = sum(math.prod(chances[name] if name in up else 1 - chances[name] for name in names) for up in states)
        assert facts[frozenset(names)][0] == pytest.approx(total)


@pytest.mark.parametrize(
    "text",
    [
        "Phi(x-y)*Gamma(1+x)/y!",
        "binomial(7,3)*x^y-ln(x)/sqrt(y)",
        "sum(x^k/k!, k, 0, 6)",
        "integral(exp(-u*x/10^4), u, 0, oo)",
        "integral(u^y*exp(-u), u, 0, oo)",
        "integral(x/sqrt(u), u, 0, y)",
    ],
)
def test_floats_agree_with_exact_arithmetic(text):
    from symrel.algebra.written import evaluated

    values = {sympy.Symbol("x"): sympy.Rational(7, 10), sympy.Symbol("y"): sympy.Rational(13, 10)}
    tree = read_formula(text)
    exact = (
        evaluated(tree).subs(values).doit().evalf(20)
        if "(u" in text or "u," in text or "k," in text
        else value_at(tree, values)
    )
    found = Point({name: float(value) for name, value in values.items()}, {})(compiled(tree, as_symbol))
    assert found == pytest.approx(float(exact), rel=1e-6)


PIECES = [
    *"RQPλμtexa0129.,;:+-*/^_|=≈<>%'()[]{}²∫∞→&!? ", " ", " = ", "0.9", "0,81", "1e-3", "R1", "P1", "P2", "Rs", "R(t)", "P(X=3)", " h", "/day",
    " so ", " e ", " or ", " where ", "check: ", "top branch", " x ", "dR/dt", "dt", "exp", "ln", "[[1,2],[3,4]]", "{A,D}", "II", "10^", "(t+Δt)",
    r"\frac", r"\int_0^", r"\text{a}", r"\\", r"\boxed{", r"\begin{pmatrix}", r"\end{pmatrix}", r"\sum_{k=0}^",
]  # fmt: skip
PARTS = [
    "appendix/07 a", "appendix/14 a", "book/12-spares a", "book/18-transient b", "book/18-transient a", "book/17-kolmogorov a",
    "book/17-kolmogorov b", "book/15-fault-tree b", "book/28-fmeca c", "book/16-discrete-chain d",
]  # fmt: skip


@settings(max_examples=1500, deadline=None)
@given(
    st.sampled_from(PARTS),
    st.lists(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), min_size=1, max_size=4),
    st.booleans(),
)
def test_any_lines_get_a_verdict_and_a_status_each(place, lines, as_one_text):
    exercise, part = place.split()
    verdict = check(None, "\n".join(lines) if as_one_text else lines, exercise=exercise, part=part)
    assert verdict.message
    assert len(verdict.lines) == len(lines)
    if verdict.first_wrong_line:
        assert verdict.lines[verdict.first_wrong_line - 1].status == "wrong"
    if verdict.verdict not in ("correct", "incorrect"):
        assert {line.status for line in verdict.lines} == {"unchecked"}


@pytest.mark.parametrize(("exponent", "verdict"), [("kLt", "correct"), ("k t", "incorrect")])
def test_a_unit_is_not_a_product_of_symbols_and_a_product_is_no_new_name(exponent, verdict):
    lines = ["L = 200 km", "λ = kL = 2.4 /year", f"Q = 1 - e^(-{exponent})"]
    found = check(None, lines, exercise="appendix/03", part="a")
    assert (found.verdict, found.lines[0].read_as) == (verdict, "L = 200\\ \\text{km}")
