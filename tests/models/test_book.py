"""The results that the textbook prints."""

import pytest
import sympy
from gallery import PAIR
from helpers import chain, derive, formula, is_formula, value

from symrel.algebra.written import evaluated
from symrel.messages import NoAnswer
from symrel.render.linear import Unicode

RATES = (
    "components:\n  1: {failure_rate: lambda_1, repair_rate: mu_1}\n  2: {failure_rate: lambda_2, repair_rate: mu_2}"
)
SERIES, PARALLEL = (f"kind: blocks\nsystem: {kind}(1, 2)\n{RATES}" for kind in ("series", "parallel"))


@pytest.mark.parametrize(
    ("text", "quantity", "options", "printed"),
    [
        ("one-component", "transient", {}, "μ/(λ + μ) + λ/(λ + μ)·e^(−(λ + μ)t)"),
        ("one-component", "frequency", {}, "λμ/(λ + μ)"),
        ("one-component", "frequency", {"approximate": True}, "λ"),
        ("one-component", "unreliability", {"approximate": True}, "λt"),
        ("one-component", "reliability", {"approximate": True}, "1 − λt"),
        (PAIR, "mttf", {}, "(3λ + μ)/(2λ²)"),
        (PAIR, "frequency", {}, "2λ²μ/(λ + μ)²"),
        (PAIR, "up-time", {}, "(2λ + μ)/(2λ²)"),
        (PAIR, "duration", {"states": ("4",)}, "1/(2μ)"),
        (PAIR, "duration", {"states": ("2", "3")}, "1/(λ + μ)"),
        (PAIR + "\nrepair: false", "mttf", {}, "3/(2λ)"),
        ("series", "failure-rate", {}, "λ₁ + λ₂"),
        (SERIES, "repair-rate", {}, "μ₁μ₂(λ₁ + λ₂)/(λ₁λ₂ + λ₁μ₂ + λ₂μ₁)"),
        ("series", "repair-time", {}, "(λ₁r₁ + λ₂r₂ + λ₁λ₂r₁r₂)/(λ₁ + λ₂)"),
        ("series", "repair-time", {"approximate": True}, "(λ₁r₁ + λ₂r₂)/(λ₁ + λ₂)"),
        ("parallel", "failure-rate", {}, "λ₁λ₂(r₁ + r₂)/(1 + λ₁r₁ + λ₂r₂)"),
        ("parallel", "failure-rate", {"approximate": True}, "λ₁λ₂(r₁ + r₂)"),
        (PARALLEL, "repair-rate", {}, "μ₁ + μ₂"),
        ("parallel", "repair-time", {}, "r₁r₂/(r₁ + r₂)"),
        (
            "kind: blocks\nsystem: parallel(1, 2, 3)",
            "failure-rate",
            {"approximate": True},
            "λ₁λ₂λ₃(r₁r₂ + r₁r₃ + r₂r₃)",
        ),
        (
            "kind: blocks\nsystem: series(1, 2, 3, 4)",
            "repair-time",
            {"approximate": True},
            "(λ₁r₁ + λ₂r₂ + λ₃r₃ + λ₄r₄)/(λ₁ + λ₂ + λ₃ + λ₄)",
        ),
        ("kind: blocks\nsystem: parallel(A, B)", "reliability", {}, "1 − (1 − R_A)(1 − R_B)"),
        (
            "kind: blocks\nsystem: parallel(A)\ncomponents: {A: {reliability: R, copies: n}}",
            "reliability",
            {},
            "1 − (1 − R)^n",
        ),
        ("kind: blocks\nsystem: series(A, A, B)", "reliability", {}, "R_A R_B"),
    ],
)
def test_results_have_the_books_form(text, quantity, options, printed):
    assert Unicode().show(derive(text, quantity, **options).results[0].form) == printed


def test_the_four_states_in_the_books_order():
    results = derive(PARALLEL, "steady-state").results
    for result, top in zip(results, ("mu_1*mu_2", "lambda_1*mu_2", "lambda_2*mu_1", "lambda_1*lambda_2"), strict=True):
        assert is_formula(result, f"{top}/((lambda_1+mu_1)*(lambda_2+mu_2))")
    first_column = evaluated(derive(PARALLEL, "matrix").results[0].form)[:, 0]
    assert first_column == formula("[1-(lambda_1+lambda_2), lambda_1, lambda_2, 0]")


@pytest.mark.parametrize("convention", ["columns", "rows"])
def test_the_fundamental_matrix(convention):
    book = formula("[[(l+m)^2, m*(l+m), m*(l+m)], [l*(l+m), l*(2*l+m), l*m], [l*(l+m), l*m, l*(2*l+m)]]") / formula(
        "2*l^2*(l+m)"
    )
    found = evaluated(
        derive(PAIR.replace("lambda", "l").replace("mu", "m"), "fundamental", convention=convention).results[0].form
    )
    assert sympy.simplify(found - (book if convention == "columns" else book.T)).is_zero_matrix


def test_the_relative_error_of_the_parallel_rate():
    results = {result.name: result for result in derive("parallel", "failure-rate", approximate=True).results}
    assert is_formula(results["relative-error"], "lambda_1*r_1 + lambda_2*r_2")


def test_the_discrete_chain():
    matrix = sympy.Matrix([[2, 1], [2, 3]]) / 4
    assert [result.value for result in derive("two-states", "steady-state").results] == [
        sympy.Rational(k, 3) for k in (1, 2)
    ]
    general = evaluated(derive("two-states", "power").results[0].form)
    for n in (0, 1, 2, 7, 100):
        assert (
            general.subs("n", n) == matrix**n == sympy.Matrix(derive("two-states", "power", {"n": n}).results[0].value)
        )
    assert value("two-states", "mttf", states=("second",)) == 2
    by_rows = "kind: markov\ntime: discrete\nconvention: rows\nstates: [1, 2]\nmatrix: [[1/2, 1/2], [1/4, 3/4]]"
    assert value(by_rows, "steady-state") == pytest.approx(1 / 3)


def test_reducible_and_periodic_chains_answer_for_their_start():
    split = {(0, 1): 1, (0, 2): 3, (2, 3): 1, (3, 2): 2}
    assert [r.value for r in derive(chain(split, 4), "steady-state").results] == [
        0,
        *(sympy.Rational(k, 4) for k in (1, 2, 1)),
    ]
    assert [r.value for r in derive(chain(split, 4, "initial: s1"), "steady-state").results] == [0, 1, 0, 0]
    flipping = derive(chain({(0, 1): 1, (1, 0): 1}, 2, time="discrete"), "steady-state")
    assert flipping.results[0].value == sympy.S.Half
    assert any("period 2" in str(step.reason) for step in flipping.steps)
    with pytest.raises(NoAnswer, match="infinite"):
        derive(chain(split, 4, "down: [s1]"), "mttf")
    with pytest.raises(NoAnswer, match="does not move"):
        derive(chain({(0, 1): 1}, 2, "down: [s1]"), "up-time")


def test_values_at_which_the_general_formula_fails():
    stages = chain({(0, 1): "a", (1, 2): "b"}, 3, "down: [s2]")
    assert value(stages, "reliability", {"a": 2, "b": 2, "t": 1}) == pytest.approx(3 * 2.718281828459045**-2)
    assert value("one-component", "availability", {"lambda": 0, "mu": 0}) == 1
    assert value("one-component", "availability", {"lambda": 1, "mu": 0}) == 0


@pytest.mark.parametrize(
    ("component", "time", "expected"),
    [
        ("{failure_rate: 0.005 /h}", "10 h", 0.951229),
        ("{reliability: 90% at 50 h}", "100h", 0.81),
        ("{failure_rate: 1.2 per 100 km per year, length: 200 km}", "24 h", 1 - 0.00655377),
        ("{life: 'normal(1000 h, 200 h)'}", "700 h", 1 - 0.0668072),
        ("{life: 'weibull(scale=1 year, shape=2)'}", "4380 h", 0.778801),
        ("{mttf: 200 h}", "600 min", 0.951229),
    ],
)
def test_ways_to_give_a_component(component, time, expected):
    assert value(
        f"kind: blocks\nsystem: A\ncomponents:\n  A: {component}", "reliability", {"t": time}
    ) == pytest.approx(expected, abs=5e-7)
