"""Means over an interval, the ageing of a system and the risk worths, against the course's values and quadrature."""

import math

import numpy as np
import pytest
from helpers import chain, derive, is_formula, model, value
from scipy.integrate import quad

from symrel.derivation import Plot
from symrel.messages import InputError, NoAnswer, say
from symrel.models.markov.propagation import probabilities_at
from symrel.simulation.plan import Plan
from symrel.simulation.simulating import simulate


def channels(need, count, rate="5e-6 /h", beta="2%", interval="1 year", repair="8 h"):
    text = f"kind: blocks\nsystem: k_of_n({need}, D)\nproof_test: {interval}\n"
    text += f"components: {{D: {{failure_rate: {rate}, repair_time: {repair}, copies: {count}}}}}\n"
    return text + (f"common_mode: [{{components: [D], beta: {beta}}}]" if count > 1 else "")


@pytest.mark.parametrize(
    ("need", "count", "exact", "approximate"),
    [(1, 1, 21.5837, 21.9), (1, 2, 1.03226, 1.05216), (2, 3, 2.18349, 2.28047)],
)
def test_reference_values_of_the_pfd(need, count, exact, approximate):
    assert 1000 * value(channels(need, count), "pfd") == pytest.approx(exact, 5e-6)
    assert 1000 * value(channels(need, count), "pfd", approximate=True) == pytest.approx(approximate, 5e-6)


@pytest.mark.parametrize(
    ("need", "count", "independent"),
    [
        (1, 2, "2*((1 - b)*a)^2*(T/2 + r)*(T/3 + r)"),
        (2, 3, "6*((1 - b)*a)^2*(T/2 + r)*(T/3 + r)"),
        (1, 3, "6*((1 - b)*a)^3*(T/2 + r)*(T/3 + r)*(T/4 + r)"),
    ],
)
def test_the_standards_formulas(need, count, independent):
    found = derive(channels(need, count, "a", "b", "T", "r"), "pfd", method="iec").results[0]
    assert is_formula(found, independent + " + b*a*(T/2 + r)")


def test_the_standards_value():
    assert value(channels(1, 2), "pfd", method="iec") == pytest.approx(1.05576e-3, 5e-6)


def test_a_tiny_pfd_keeps_its_digits():
    assert value(channels(1, 3, "1e-9 /h", "0", "1 h"), "pfd") == pytest.approx(1e-27 / 4, 1e-8)


TESTED = {
    "series and parallel": "system: series(V, parallel(A, B))\neach: {failure_rate: 0.01}\ncomponents: {V: 0.99}",
    "standby": "system: standby(A, B, switch=0.9)\neach: {failure_rate: 0.01}",
    "lives": "system: parallel(A, B)\neach: {life: 'weibull(2, 100)'}",
    "ageing standby": "system: standby(A, B)\neach: {life: 'weibull(2, 60)'}",
    "a rate of 0": "system: series(A, B)\ncomponents: {A: {failure_rate: 0}, B: {failure_rate: 0.02}}",
    "a common rate": "system: parallel(A, B)\neach: {failure_rate: 0.01}\n"
    "common_mode: [{components: [A, B], failure_rate: 0.002}]",
    "weather": "system: parallel(A, B)\neach: {failure_rate: 0.01, adverse_share: 0.5}\n"
    "weather: {normal: 20, adverse: 2, repair_in_adverse: true}",
}


@pytest.mark.parametrize("name", TESTED)
def test_the_pfd_is_the_mean_of_the_unreliability(name):
    text = f"kind: blocks\n{TESTED[name]}"
    points, weights = np.polynomial.legendre.leggauss(12)
    mean = sum(
        w / 2 * value(text, "unreliability", {"t": f"{25 * (1 + x):.14f}"})
        for x, w in zip(points, weights, strict=True)
    )
    assert value(text + "\nproof_test: 50", "pfd") == pytest.approx(mean, 1e-6)
    (estimate,) = simulate(model(text + "\nproof_test: 50"), Plan("pfd", histories=20_000, confidence=0.9999)).results
    assert estimate.band.low <= mean <= estimate.band.high


def test_the_sawtooth_returns_to_zero_and_shows_its_mean():
    figure = model(channels(1, 2)).figure("curve")
    assert isinstance(figure, Plot)
    teeth, level = figure.curves
    assert [time for time, height in teeth.points if height == 0] == pytest.approx([0, 8760, 17520, 26280])
    assert level.points[0][1] == pytest.approx(1.03226e-3, 1e-5)


def test_other_quantities_say_that_they_leave_the_tests_out():
    assert any("proof tests play no part" in say(step.reason, "en") for step in derive(channels(1, 2), "mttf").steps)
    assert "availability" not in model(channels(1, 2)).quantities()


def test_the_standard_is_refused_outside_its_assumptions():
    with pytest.raises(NoAnswer, match="constant failure rates"):
        derive(f"kind: blocks\n{TESTED['lives']}\nproof_test: 50", "pfd", method="iec")
    unequal = "kind: blocks\nsystem: parallel(A, B)\nproof_test: 50\nvalues: {r_A: 1, r_B: 2}"
    with pytest.raises(NoAnswer, match="one repair time"):
        derive(unequal, "pfd", method="iec")


def test_the_standard_without_repair_times_names_the_way_to_neglect_them():
    unrepaired = "kind: blocks\nsystem: parallel(A, B)\neach: {failure_rate: a}\nproof_test: T"
    with pytest.raises(NoAnswer, match=r"same “repair_time”, or neglect repair with “--approximate”"):
        derive(unrepaired, "pfd", method="iec")
    assert is_formula(derive(unrepaired, "pfd", approximate=True).results[0], "2*a**2*(T/2)*(T/3)")


def test_the_interval_availability_of_one_component():
    one = "kind: blocks\nsystem: A\neach: {failure_rate: a, repair_rate: b}"
    assert value(one, "interval-availability", {"a": "0.01/h", "b": "0.1/h", "t": "24h"}) == pytest.approx(
        0.941069, 1e-6
    )
    assert is_formula(
        derive(one, "interval-availability").results[0], "(b + a*(1 - exp(-(a + b)*t))/((a + b)*t))/(a + b)"
    )
    assert value(one, "interval-availability", {"a": 1, "b": 2, "t": 0}) == 1


def test_an_oscillating_chain_is_averaged_in_numbers():
    text = chain({(0, 1): 1, (1, 2): 1, (2, 0): 1}, 3, "down: [s2]")
    mean = quad(lambda t: value(text, "point-availability", {"t": f"{t:.14f}"}), 0, 2, epsabs=1e-9)[0] / 2
    assert value(text, "interval-availability", {"t": 2}) == pytest.approx(mean, 1e-8)


def test_many_independent_components_need_no_chain():
    text = f"kind: blocks\nsystem: series({', '.join(f'U{n}' for n in range(40))})\neach: {{failure_rate: 0.01, repair_rate: 1}}"
    mean = quad(lambda t: ((1 + 0.01 * math.exp(-1.01 * t)) / 1.01) ** 40, 0, 5)[0] / 5
    assert value(text, "interval-availability", {"t": 5}) == pytest.approx(mean, 1e-9)


def test_a_large_chain_is_averaged_step_by_step():
    """Each stage is passed at the rate 1, so the mean share of the first is (1 − e^(−t))/t."""
    stages = model(chain({(n, n + 1): 1 for n in range(299)}, 300, "down: [s299]")).state_diagram()
    assert probabilities_at(stages, 3, averaged=True)[0] == pytest.approx((1 - math.exp(-3)) / 3, 1e-12)


PAIR = "kind: blocks\nsystem: parallel(A, B)\neach: {failure_rate: a}"


def test_the_hazard_and_the_conditional_reliability_of_a_pair():
    assert is_formula(derive(PAIR, "hazard").results[0], "2*a*(1 - exp(-a*t))/(2 - exp(-a*t))")
    assert is_formula(derive(PAIR.replace("parallel", "series"), "hazard").results[0], "2*a")
    reliability = lambda t: 1 - (1 - math.exp(-t / 10)) ** 2  # noqa: E731
    settings = {"a": "0.1/h", "T": "8h", "t": "3h"}
    assert value(PAIR, "conditional-reliability", settings) == pytest.approx(reliability(11) / reliability(8))
    assert value(PAIR, "conditional", settings) == pytest.approx(1 - reliability(11) / reliability(8))


@pytest.mark.parametrize("name", [name for name in TESTED if name != "series and parallel"])
def test_the_hazard_is_the_slope_of_the_reliability(name):
    text = f"kind: blocks\n{TESTED[name]}"
    before, after = (value(text, "reliability", {"t": t}) for t in (39.99, 40.01))
    assert value(text, "hazard", {"t": 40}) == pytest.approx(math.log(before / after) / 0.02, 1e-5)
    assert value(text, "conditional-reliability", {"T": 39.99, "t": 0.02}) == pytest.approx(after / before, 1e-9)


def test_an_age_that_is_typed_for_the_time_is_not_ignored():
    with pytest.raises(InputError, match="For the time, set t"):
        derive(PAIR, "reliability", {"T": 5})


def test_an_authors_own_t_is_not_taken_for_the_age():
    text = "kind: blocks\nsystem: parallel(A, B)\neach: {mttf: T}\nvalues: {T: 10, t: 3}"
    assert value(text, "conditional-reliability", {"T_0": 0}) == pytest.approx(value(text, "reliability"))


@pytest.mark.parametrize("extra", [0, 9], ids=["in symbols", "in numbers"])
def test_risk_worths(extra):
    others = "".join(f", X{n}" for n in range(extra))
    text = f"kind: fault_tree\ntop: T\ngates: {{T: 'or(a, and(b, c){others})'}}\neach: {{unreliability: 0}}\n"
    text += "events: {a: 0.01, b: 0.1, c: 0.2}"
    top = 1 - 0.99 * 0.98
    worths = {r.name: float(r.value) for name in ("raw", "rrw") for r in derive(text, name).results}
    assert [worths["raw a"], worths["raw b"]] == pytest.approx([1 / top, (1 - 0.99 * 0.8) / top])
    assert [worths["rrw a"], worths["rrw b"]] == pytest.approx([top / 0.02, top / 0.01])


def test_an_infinite_worth_is_named_and_left_out():
    derivation = derive("kind: blocks\nsystem: parallel(A, series(B, C))", "rrw")
    assert [result.name for result in derivation.results] == ["rrw B", "rrw C"]
    assert any("infinite: A" in say(step.reason, "en") for step in derivation.steps)


def test_the_standard_keeps_a_repair_time_that_is_not_given_as_a_symbol():
    text = "kind: blocks\nsystem: A\neach: {failure_rate: 1e-5 /h}\nproof_test: 1000 h"
    assert is_formula(derive(text, "pfd", method="iec").results[0], "lambda_A*(tau/2 + r_A)")


@pytest.mark.parametrize(
    "text",
    [
        "kind: blocks\nsystem: A\neach: {failure_rate: 0.02, repair_rate: 0.1}",
        chain({(0, 1): 1, (1, 2): 1, (2, 0): 1}, 3, "down: [s2]"),
        chain({(0, 1): 1, (1, 2): 1}, 3, "down: [s2]"),
    ],
    ids=["exponentials", "an oscillation", "a repeated root"],
)
def test_the_mean_availability_of_a_later_interval(text):
    mean = quad(lambda t: value(text, "point-availability", {"t": f"{t:.14f}"}), 1, 3, epsabs=1e-9)[0] / 2
    assert value(text, "mission-availability", {"T": 1, "t": 2}) == pytest.approx(mean, 1e-8)
    with pytest.raises(InputError, match="mission-availability"):
        derive(text, "interval-availability", {"T": 1, "t": 2})
