import math

import pytest
from gallery import TEXTS
from helpers import derive, is_formula, model, value
from scipy import stats
from scipy.integrate import quad

from symrel.messages import InputError


def values(text, quantity):
    return [float(result.value) for result in derive(text, quantity).results]


@pytest.mark.parametrize(
    ("event", "low", "high"),
    [
        ("exactly: 3", 3, 3),
        ("at_least: 2", 2, 99),
        ("at_most: 4", 0, 4),
        ("at_least: 6\nat_most: 20", 6, 20),
        ("at_least: 0", 0, 99),
    ],
)
def test_counting_distributions_against_scipy(event, low, high):
    for family, law in (
        ("binomial\nn: 7\np: 0.3", stats.binom(7, 0.3)),
        ("poisson\nrate: 3 /year\nvalues: {t: 4380 h}", stats.poisson(1.5)),
    ):
        text = f"kind: distribution\nfamily: {family}\n{event}"
        assert value(text, "probability") == pytest.approx(law.cdf(high) - law.cdf(low - 1), abs=1e-12)
        assert value(text, "mean") == pytest.approx(law.mean())


def test_the_normal_distribution():
    assert value(TEXTS["normal"], "probability") == pytest.approx(stats.norm.cdf(0.5) - stats.norm.cdf(-1.5))
    assert values(TEXTS["normal"], "classes") == pytest.approx(
        [0.0062, 0.0606, 0.2417, 0.3829, 0.2417, 0.0606, 0.0062], abs=5e-5
    )
    assert values(TEXTS["normal"], "table")[11] == pytest.approx(0.8643, abs=5e-5)


WEIBULL = {
    "hazard": "2*t/a^2",
    "reliability": "exp(-t^2/a^2)",
    "density": "2*t/a^2*exp(-t^2/a^2)",
    "unreliability": "1-exp(-t^2/a^2)",
}


@pytest.mark.parametrize("given", WEIBULL)
def test_any_one_function_gives_the_rest(given):
    text = f"kind: lifetime\n{given}: {WEIBULL[given]}"
    for quantity, expected in (*WEIBULL.items(), ("mttf", "a*sqrt(pi)/2")):
        assert is_formula(derive(text, quantity).results[0], expected), quantity


def test_a_bathtub_against_quadrature():
    text = "kind: lifetime\nhazard: [{hazard: 0.3-0.2*t, until: 1}, {hazard: 0.1, until: 8}, {hazard: 0.1*(t-7)}]"

    def reliability(time):
        return math.exp(-quad(lambda t: 0.3 - 0.2 * t if t < 1 else 0.1 * max(1, t - 7), 0, time, points=[1, 8])[0])

    assert value(text, "reliability", {"t": 10}) == pytest.approx(reliability(10))
    assert value(text, "conditional", {"T": 5, "t": 5}) == pytest.approx(1 - reliability(10) / reliability(5))
    assert value(text, "mttf") == pytest.approx(quad(reliability, 0, 40, points=[1, 8])[0])


def test_the_mean_life_of_mixed_distributions():
    expected = quad(lambda t: 1 - (1 - math.exp(-((t / 1000) ** 2))) * (1 - math.exp(-t / 1000)), 0, 40_000)[0]
    assert value(TEXTS["lives"], "mttf") == pytest.approx(expected)


def test_generating_plants():
    book = "kind: plant\nunits:\n  A: {capacity: 25 MW, outage: 2%, copies: 2}\n  B: {capacity: 50 MW, outage: 2%}\nload: 70 MW"
    assert (value(book, "loss-of-load"), round(value(book, "energy-not-supplied"), 1)) == (0.020392, 3747.9)
    unit, loads = {50: 0.93, 30: 0.05, 0: 0.02}, {90: 0.25, 60: 0.75}
    short = sum(
        p * q * share * max(0, load - a - b)
        for a, p in unit.items()
        for b, q in unit.items()
        for load, share in loads.items()
    )
    assert value(TEXTS["plant"], "energy-not-supplied") == pytest.approx(8760 * short)


def test_records():
    text = "kind: survivors\ntimes: [0 h, 100 h, 300 h]\nsurvivors: [1000, 800, 500]"
    assert [float(cell) for (cell,) in derive(text, "hazard").results[0].value] == [0.002, 0.001875]
    assert [float(cell) for (cell,) in derive(text, "density").results[0].value] == [0.002, 0.0015]
    assert (value(TEXTS["log"], "cycle-time"), value(TEXTS["log"], "unavailability")) == (1071, 21 / 1071)


def test_the_rules_of_probability():
    assert value(TEXTS["rules"], "probability") == pytest.approx((0.05 + 0.018 * 0.3) / 0.068)
    both = "kind: events\nevents: {A: 0.2, B: 0.3}\nevent: or(A, B)"
    assert (value(both, "probability"), value(both + "\nexclusive: [A, B]", "probability")) == (0.44, 0.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kind: survivors\ntimes: [0, 1]\nsurvivors: [5, 6]", "never rise"),
        ("kind: lifetime\nreliability: 1/(2+t)", "t = 0"),
        ("kind: events\nevents: {A: 0.2, B: {A: 0.3}}\nevent: B", "cover everything"),
        ("kind: plant\nunits: {A: {capacity: 25, outage: 0.1}}", "MW"),
        ("kind: distribution\nfamily: poisson\nn: 3\nrate: 1", "does not apply"),
        ("kind: distribution\nfamily: normal\nmean: 9\nsd: 1\nexactly: 9", "“exactly” does not apply to “normal”"),
    ],
)
def test_faulty_models(text, cause):
    with pytest.raises(InputError, match=cause):
        model(text)
