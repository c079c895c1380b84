"""An approximation keeps the leading term of each way of failing, and says when it is far off."""

import random

import brute_force
import pytest
from helpers import chain, derive, is_formula, model, value
from sympy import Rational

from symrel.algebra.balls import value_at
from symrel.models import Request
from symrel.render.formats import as_data, as_text

COMMON_MODE = {(0, 1): "lambda_1", (0, 2): "lambda_2", (0, 3): "lambda_12", (1, 0): "mu_1", (2, 0): "mu_2"}
COMMON_MODE |= {(1, 3): "lambda_2", (2, 3): "lambda_1", (3, 1): "mu_2", (3, 2): "mu_1"}
COVERED = {(0, 1): "2*c*lambda", (0, 2): "2*(1-c)*lambda", (1, 0): "mu", (1, 2): "lambda", (2, 1): "mu"}
RATES = "\neach: {failure_rate: lambda}"


def blocks(text):
    return f"kind: blocks\nsystem: {text}"


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        (chain(COMMON_MODE, 4, "down: [s3]"), "failure-rate", "λ₁λ₂(1/μ₁ + 1/μ₂) + lambda_12"),
        (chain(COMMON_MODE | {(0, 3): "c"}, 4, "down: [s3]"), "failure-rate", "λ₁λ₂(1/μ₁ + 1/μ₂) + c"),
        (chain(COVERED, 3, "down: [s2]"), "unavailability", "2(1 − c)λ/μ + 2λ²/μ²"),
        (blocks("series(1, parallel(2, 3))"), "failure-rate", "λ₁ + λ₂λ₃(r₂ + r₃)"),
        (blocks("series(1, parallel(2, 3))"), "repair-time", "(λ₁r₁ + λ₂λ₃r₂r₃)/(λ₁ + λ₂λ₃(r₂ + r₃))"),
        (blocks("series(1, parallel(2, 3))" + RATES), "unreliability", "λt"),
        (
            blocks("series(3, standby(1, 2))\ncomponents: {3: {failure_rate: lambda_3}}"),
            "unreliability",
            "λ₃t + λ₁λ₂t²/2",
        ),
        (blocks("standby(A, B, switch=p)" + RATES), "unreliability", "(1 − p)λt + pλ²t²/2"),
        (blocks("standby(A, B, switch=0.95)" + RATES), "unreliability", "0.05λt + 0.95λ²t²/2"),
        (
            blocks("series(C, k_of_n(2, A, B, D))\neach: {failure_rate: (1-beta)*lambda}")
            + "\ncomponents: {C: {failure_rate: beta*lambda}}",
            "unreliability",
            "3((1 − β)λt)² + βλt",
        ),
        (
            blocks("series(A, B)\ncomponents: {A: {life: 'weibull(beta, eta)'}, B: {failure_rate: lambda}}"),
            "unreliability",
            "(t/η)^β + λt",
        ),
        (blocks("series(A, B)\ncomponents: {A: R^2, B: {unreliability: q}}"), "unreliability", "2(1 − R) + q"),
        ("kind: lifetime\nhazard: lambda + a*t", "unreliability", "λt + a*t²/2"),
        ("kind: lifetime\nhazard: lambda + a*t", "density", "λ + a*t"),
    ],
)
def test_each_way_of_failing_keeps_its_leading_term(text, quantity, expected):
    assert is_formula(derive(text, quantity, approximate=True).results[0], expected)


def test_a_mode_of_any_order_is_kept_without_repair():
    text = blocks("series(A, parallel(B))\ncomponents: {A: {failure_rate: a}, B: {failure_rate: b, copies: 9}}")
    assert is_formula(derive(text, "unreliability", approximate=True).results[0], "a*t + (b*t)^9")


def test_a_rate_of_zero_and_equal_rates_have_approximations():
    text = "series(A, B)\ncomponents: {A: {failure_rate: 0 /h, repair_time: 1 h}, B: {failure_rate: 0.01 /h, repair_time: 10 h}}"
    assert value(blocks(text), "unavailability", approximate=True) == pytest.approx(0.1)
    stages = chain(
        {(0, 1): "lambda_1", (1, 2): "lambda_2"}, 3, "down: [s2]\nvalues: {lambda_1: 0.01, lambda_2: 0.01, t: 1}"
    )
    found = {r.name: float(r.value) for r in derive(stages, "unreliability", approximate=True).results}
    assert (found["unreliability"], found["exact"]) == pytest.approx((5e-5, 4.96679e-5), rel=1e-5)


@pytest.mark.parametrize("seed", range(24))
def test_an_approximation_is_close_however_unequal_the_small_rates_are(seed):
    """One order for the whole sum fails this: a lone component at 10⁻³⁰ does not outweigh a pair at 10⁻⁶."""
    generator = random.Random(seed)
    while "cuts" not in (loaded := model(brute_force.draw(generator).text)).derivable():
        pass
    long_run = [
        name for name in ("unavailability", "failure-rate", "repair-time", "mttf") if name in loaded.derivable()
    ]
    for quantity in long_run if loaded.system.counts_repair else ["unreliability"]:
        results = {r.name: r.form for r in loaded.derive(Request(quantity, approximate=True)).results}
        if "exact" not in results:
            continue
        for _trial in range(3):
            small = sorted(loaded.small(), key=str)
            point = loaded.parameters.values | {s: Rational(10) ** -generator.choice([7, 8, 30]) for s in small}
            rough, exact = (value_at(results[name], point) for name in (quantity, "exact"))
            assert float(rough / exact) == pytest.approx(1, abs=1e-4), quantity


@pytest.mark.parametrize("options", [{}, {"method": "cuts"}])
def test_an_approximation_that_is_far_off_says_so_even_in_brief(options):
    text = blocks("series(A, B)\neach: {failure_rate: 1e-3 /h}")
    near, far = (derive(text, "reliability", {"t": t}, approximate=True, **options) for t in ("10 h", "900 h"))
    assert not near.warnings and "warnings" not in as_data(near)
    assert "far off" in as_text(far) and "far off" in as_text(far, brief=True)
    assert "0.165299" in as_data(far, brief=True)["warnings"][0]
