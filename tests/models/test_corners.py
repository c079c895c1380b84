"""The edges of each kind of model, against values that were worked out another way."""

import math
import re

import mpmath as mp
import pytest
from helpers import chain, derive, is_formula, model, value
from scipy import integrate, stats

from symrel.algebra import patience
from symrel.algebra.ratio import factorised, polynomial_ring
from symrel.messages import InputError, NoAnswer, TooLarge
from symrel.models import Request
from symrel.models.systems.model import SystemModel
from symrel.render.formats import as_latex, as_text
from symrel.simulation.plan import Plan
from symrel.simulation.simulating import simulate

SPUR = """kind: network
source: in
sink: out
crews: 1
links: [{component: spur, between: [x, village]}, {component: A, between: [in, x]}, {component: B, between: [x, out]}]
components:
"""
LINE = "  A: {failure_rate: 1 /year, repair_time: 10 h}\n  B: {failure_rate: 1 /year, repair_time: 10 h}\n"
VILLAGE = "  spur: {failure_rate: 20 /year, repair_time: 5 days}\n"


def covers(text, quantity, expected):
    found = simulate(model(text), Plan(quantity, histories=20_000, confidence=0.999, workers=1))
    return found.results[0].band.low <= expected <= found.results[0].band.high


@pytest.mark.parametrize("system", ["A", "series(A)", "parallel(A, A)", "k_of_n(1, A)", "standby(A)"])
def test_one_component_has_a_mean_life(system):
    assert value(f"kind: blocks\nsystem: {system}\ncomponents: {{A: {{failure_rate: 0.01 /h}}}}", "mttf") == 100


def test_factors_with_long_coefficients_are_found():
    x, y = polynomial_ring(2).gens()
    parts = [10**30 * x + 7, 10**31 * x + 10**25 + 1, x - y]
    content, found = factorised(-6 * math.prod(parts))
    assert content == -6 and sorted(str(part) for part, _count in found) == sorted(map(str, parts))


def test_a_stiff_chain_over_time_has_its_value():
    text = """kind: blocks
system: k_of_n(2, parallel(A, D, C), parallel(A, C, B))
crews: 1
values: {t: 40 h}
components:
  D: {failure_rate: 0.05 /h, repair_time: 2 h}
  A: {failure_rate: 0.01 /week, repair_time: 30 h}
  B: {failure_rate: 0.01 /day, repair_time: 5 h}
  C: {failure_rate: 0.1 /h, repair_time: 30 day}"""
    assert value(text, "unreliability") == pytest.approx(0.0010351, rel=1e-5)


def test_an_overflow_is_not_called_a_missing_value(monkeypatch):
    monkeypatch.setattr(SystemModel, "outline", lambda *_arguments: math.exp(1000))
    with pytest.raises(TooLarge, match="overflows"):
        derive("kind: blocks\nsystem: A", "reliability")


def test_a_spur_occupies_the_crew_if_it_comes_first():
    first, last = SPUR + VILLAGE + LINE, SPUR + LINE + VILLAGE
    assert value(first, "unavailability") == pytest.approx(0.0086141, rel=1e-5)
    assert "occupy a crew: spur" in " ".join(as_text(derive(first, "unavailability")).split())
    assert covers(first, "unavailability", 0.0086141)
    assert value(last, "unavailability") == pytest.approx(0.00228, rel=2e-3)


@pytest.mark.parametrize(
    ("law", "quantity", "settings", "expected"),
    [
        ("reliability: 1-t/10", "reliability", {"t": 12}, 0),
        ("reliability: 1-t/10", "reliability", {"t": 4}, 0.6),
        ("reliability: 1-t/10", "unreliability", {"t": 12}, 1),
        ("reliability: 1-t/10", "density", {"t": 12}, 0),
        ("reliability: 1-t/10", "conditional", {"T": 5, "t": 7}, 1),
        ("reliability: 1-t/10", "conditional", {"T": 5, "t": 1}, 0.2),
        ("reliability: (1-t/10)^2", "reliability", {"t": 30}, 0),
        ("reliability: (1-t/10)^2", "mttf", {}, 10 / 3),
        ("reliability: 1 - t/5 + t^2/100", "mttf", {}, 10 / 3),
        ("reliability: sqrt(1-t/4)", "mttf", {}, 8 / 3),
        ("unreliability: (t/2)^3", "mttf", {}, 1.5),
        ("density: 0.1", "mttf", {}, 5),
        ("density: t/50", "density", {"t": 11}, 0),
        ("hazard: 2/(10-t)", "mttf", {}, 10 / 3),
        ("reliability: exp(-t) - t/10", "mttf", {}, float(1 - (w := mp.lambertw(10)) / 10 - w**2 / 20)),
    ],
)
def test_a_life_ends_where_its_reliability_reaches_zero(law, quantity, settings, expected):
    assert value(f"kind: lifetime\n{law}", quantity, settings) == pytest.approx(expected, rel=1e-8)


def test_the_curve_of_a_life_that_ends_stays_at_zero():
    (curve,) = model("kind: lifetime\nreliability: 1-t/10").drawn("curve").curves
    assert [level for _time, level in curve.points] == pytest.approx([max(0, 1 - t / 10) for t, _level in curve.points])


def test_a_life_in_symbols_ends_too():
    assert is_formula(derive("kind: lifetime\nreliability: (1-t/a)^b", "mttf").results[0], "a/(1 + b)")


@pytest.mark.parametrize(
    ("law", "quantity", "settings", "cause"),
    [
        ("reliability: 1-t/10", "hazard", {"t": 12}, "Nothing survives"),
        ("reliability: 1-t/10", "conditional", {"T": 11, "t": 1}, "Nothing survives"),
        ("hazard: 1-t", "reliability", {"t": 3}, "reliability rises"),
        ("reliability: 1+t", "mttf", {}, "reliability rises"),
    ],
)
def test_what_no_life_can_have_is_refused(law, quantity, settings, cause):
    with pytest.raises(NoAnswer, match=cause):
        derive(f"kind: lifetime\n{law}", quantity, settings)


def test_a_normal_life_has_one_law_in_formulas_and_in_simulation():
    text = "kind: blocks\nsystem: A\ncomponents: {A: {life: 'normal(100 h, 80 h)'}}"
    expected = stats.norm(100, 80).expect(lambda life: life, lb=0)
    assert value(text, "mttf") == pytest.approx(expected)
    assert value(
        text.replace("system: A", "system: series(A, B)")[:-1] + ", B: {failure_rate: 0 /h}}", "mttf"
    ) == pytest.approx(expected)
    assert covers(text, "mttf", expected)
    for shown in (derive(text, "mttf"), simulate(model(text), Plan("mttf", histories=1000, workers=1))):
        assert "counts as 0" in as_text(shown)
    assert value(text.replace("80 h", "10 h"), "mttf") == 100


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("binomial\nn: 1000\np: 0.5\nat_least: 520", stats.binom.sf(519, 1000, 0.5)),
        ("binomial\nn: 5000\np: 0.1\nat_most: 300", stats.binom.cdf(300, 5000, 0.1)),
        ("binomial\nn: 100000000\np: 0.5\nexactly: 50000000", stats.binom.pmf(5e7, 1e8, 0.5)),
        ("binomial\nn: 1000\np: 1\nat_least: 300\nat_most: 999", 0),
        ("poisson\nrate: 400\nat_least: 700\nvalues: {t: 1}", stats.poisson.sf(699, 400)),
        ("poisson\nrate: 1e6\nat_most: 1001000\nvalues: {t: 1}", stats.poisson.cdf(1001000, 1e6)),
    ],
)
def test_long_sums_of_a_distribution(keys, expected):
    assert value(f"kind: distribution\nfamily: {keys}", "probability") == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_table_that_is_too_long_is_not_listed():
    loaded = model("kind: distribution\nfamily: binomial\nn: 1000\np: 0.5")
    assert loaded.derivable() == ["mean"]
    with pytest.raises(TooLarge, match="200 rows"):
        loaded.derive(Request("table"))


def test_probabilities_that_a_program_printed_sum_to_one():
    steps = {(0, 0): 0.5830127018922193, (0, 1): 0.41698729810778073, (0, 3): 3.1e-48}
    steps |= {(1, 1): 1 / 3, (1, 2): 2 / 3, (1, 3): 2e-52}
    found = derive(chain(steps, 4, time="discrete"), "absorption").results
    assert [float(result.value) for result in found] == pytest.approx([1, 7.43458e-48], rel=1e-5, abs=0)
    over = chain({(0, 1): 0.7000000000000001, (0, 2): 0.3}, 3, time="discrete")
    assert derive(over, "matrix").results[0].value[0][0] == 0
    with pytest.raises(InputError, match=r"sum to 0\.9999999, not"):
        model(chain({(0, 0): 0.3333333, (0, 1): 0.6666666}, 2, time="discrete"))


def test_every_row_of_an_outage_table_has_its_megawatts():
    units = {"a": (25, 0.02), "b": (40, 0.03), "c": (60, 0.04)}
    rows = "".join(f"  {name}: {{capacity: {mw} MW, outage: {q}, copies: 2}}\n" for name, (mw, q) in units.items())
    table = derive(f"kind: plant\nunits:\n{rows}", "outage-table")
    levels = sorted(25 * a + 40 * b + 60 * c for a in range(3) for b in range(3) for c in range(3))
    assert list(map(int, re.findall(r"P\S+ +(\d+) MW", as_text(table)))) == levels
    assert list(map(int, re.findall(r"(\d+) MW out", as_text(table, brief=True)))) == levels
    assert as_latex(table).count("MW") == 2 * 27


def test_repair_times_give_formulas_in_lambda_r():
    text = "kind: blocks\nsystem: series(1, 2, 3, 4)"
    product = "(1 + λ₁r₁)(1 + λ₂r₂)(1 + λ₃r₃)(1 + λ₄r₄)"
    assert as_text(derive(text, "unavailability"), brief=True) == f"U = 1 − 1/({product})"
    assert as_text(derive(text, "repair-time"), brief=True) == f"r_s = ({product} − 1)/(λ₁ + λ₂ + λ₃ + λ₄)"


def test_an_integral_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(patience, "MAX_CALLS", 300_000)
    with pytest.raises(NoAnswer, match="no closed form"):
        derive("kind: lifetime\nhazard: exp(sin(t))*ln(1+t^5)/(1+t^7)", "reliability")
    area = mp.quad(lambda t: mp.exp(-t / 100 - t**2 / 2000 - t / (1 + t)), [0, 10, 100, mp.inf])
    assert value("kind: lifetime\nreliability: exp(-t/100 - t^2/2000 - t/(1+t))", "mttf") == pytest.approx(float(area))


def test_a_plant_of_many_units_is_solved_or_refused_at_once():
    plant = "kind: plant\nload: 575 MW\nunits:\n  a: {capacity: 1 MW, outage: 0.013, copies: 200}\n  b: {outage: 0.04, copies: 200, capacity: "
    expected = sum(stats.binom.pmf(k, 200, 0.04) * stats.binom.sf(25 - 2 * k, 200, 0.013) for k in range(201))
    assert value(plant + "2 MW}", "loss-of-load") == pytest.approx(expected)
    with pytest.raises(TooLarge, match="5000 rows"):
        derive(plant + "2.001 MW}", "loss-of-load")


@pytest.mark.parametrize(
    ("life", "law"),
    [
        ("weibull(2.5, 100)", stats.weibull_min(2.5, scale=100)),
        ("lognormal(100, 0.5)", stats.lognorm(0.5, scale=100)),
        ("normal(100, 40)", stats.norm(100, 40)),
    ],
)
def test_the_mean_life_of_many_ageing_units(life, law):
    text = f"kind: blocks\nsystem: parallel({', '.join(f'c{i}' for i in range(70))})\neach: {{life: '{life}'}}"
    assert value(text, "mttf") == pytest.approx(
        integrate.quad(lambda t: 1 - law.cdf(t) ** 70, 0, 9000, points=[200])[0]
    )


def test_a_rate_with_a_broken_power_of_ten_is_read_as_meant_or_refused():
    unit = "{kind: blocks, system: A, each: {failure_rate: %s /h}, values: {t: 100 h}}"
    assert value(unit % "2 e-4", "reliability") == pytest.approx(math.exp(-0.02))
    with pytest.raises(InputError, match="can be read as"):
        value(unit % "2*10-4", "reliability")
