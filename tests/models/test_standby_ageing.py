"""Cold standby pairs with life distributions, against sums of lives whose law is known, and against simulation."""

import math

import mpmath
import pytest
from helpers import model

from symrel.derivation import Estimate
from symrel.messages import InputError, NoAnswer
from symrel.models import Request
from symrel.simulation.plan import Plan
from symrel.simulation.simulating import simulate

WEIBULL = "life: 'weibull(2, 1000 h)'"


def pair(first, spare, t=1500, system="standby(A, B)"):
    return model(
        f"kind: blocks\nsystem: {system}\ncomponents: {{A: {{{first}}}, B: {{{spare}}}}}\n"
        f"each: {{failure_rate: 2e-4 /h}}\nvalues: {{t: {t} h}}"
    )


def number(loaded, quantity, **options):
    return float(loaded.derive(Request(quantity, **options)).results[0].value)


@pytest.mark.parametrize("t", [0, 0.01, 300, 2000, 40_000])
@pytest.mark.parametrize("system", ["standby(A, B)", "series(V, standby(A, B, switch=0.9))"])
def test_a_shape_of_one_gives_what_the_chain_gives(system, t):
    aged = pair("life: 'weibull(1, 1000 h)'", "mttf: 400 h", t, system)
    constant = pair("mttf: 1000 h", "mttf: 400 h", t, system)
    for quantity in ("reliability", "unreliability", "mttf"):
        assert number(aged, quantity) == pytest.approx(number(constant, quantity), rel=1e-7, abs=0)


@pytest.mark.parametrize("t", [1500, 1950, 2000, 2300])
@pytest.mark.parametrize("deviations", [(100, 0.5), (0.5, 100), (60, 80)])
def test_normal_lives_add_up_to_a_normal_life(deviations, t):
    loaded = pair(*(f"life: 'normal(1000 h, {sd} h)'" for sd in deviations), t)
    assert number(loaded, "unreliability") == pytest.approx(
        float(mpmath.ncdf(t, 2000, math.hypot(*deviations))), rel=1e-7
    )


@pytest.mark.parametrize("shape", [0.5, 2, 6])
@pytest.mark.parametrize("t", [50, 1500])
def test_weibull_lives_against_the_plain_convolution(shape, t):
    def failed(x):
        return -mpmath.expm1(-((x / 1000) ** shape))

    def density(x):
        return shape / 1000 * (x / 1000) ** (shape - 1) * (1 - failed(x))

    life = f"life: 'weibull({shape}, 1000 h)'"
    both = mpmath.quad(lambda x: density(x) * failed(t - x), mpmath.linspace(0, t, 9))
    assert number(pair(life, life, t), "unreliability") == pytest.approx(float(both), rel=1e-6, abs=0)


def test_the_means_add_up():
    loaded = pair(WEIBULL, "mttf: 500 h", system="standby(A, B, switch=0.9)")
    assert number(loaded, "mttf") == pytest.approx(1000 * math.gamma(1.5) + 0.9 * 500)


@pytest.mark.parametrize("system", ["standby(A, B, switch=0.9)", "parallel(V, standby(B, A))"])
def test_simulation_agrees(system):
    loaded = pair(WEIBULL, "life: 'lognormal(700 h, 0.8)'", system=system)
    results = simulate(loaded, Plan(histories=50_000, confidence=0.9999)).results
    estimates = {each.name: each for each in results if isinstance(each, Estimate)}
    for name in ("reliability", "mttf"):
        assert estimates[name].band.low <= estimates[name].exact <= estimates[name].band.high


def test_what_has_no_answer_is_refused():
    for quantity, options in (("unreliability", {"approximate": True}), ("birnbaum", {})):
        with pytest.raises(NoAnswer, match="no closed form"):
            number(pair(WEIBULL, WEIBULL), quantity, **options)
    with pytest.raises(NoAnswer, match="Counting repair needs a constant failure rate"):
        number(pair(WEIBULL, WEIBULL + ", repair_time: 5 h"), "mttf")
    with pytest.raises(NoAnswer, match="only solved in numbers"):
        number(pair(WEIBULL, "failure_rate: b"), "reliability")
    for spare, system in (
        (WEIBULL + ", standby_failure_rate: 1e-4 /h", "standby(A, B)"),
        (WEIBULL, "standby(A, B, V)"),
    ):
        with pytest.raises(InputError, match="it takes two that can both fail, and the spare is cold"):
            pair(WEIBULL, spare, system=system)
