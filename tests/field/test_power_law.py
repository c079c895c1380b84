import json
import math
import re

import numpy as np
import pytest
from helpers import MODELS, derive, model, needs_tex, run, value
from scipy import optimize
from verifier import Verifier, data_of

import symrel
from symrel.messages import NoAnswer, SymrelError
from symrel.models import Request
from symrel.models.field import inference
from symrel.models.field.observation import Observation, Watched
from symrel.models.named_results import NamedResults
from symrel.models.outline import Outline
from symrel.models.parameters import Parameters
from symrel.render import formats
from symrel.sheets.tex import typeset

SEVEN = MODELS / "seven-units.csv"
ONE = [55, 166, 205, 341, 488, 567, 731, 1308, 2050, 2453, 3115, 4017, 4596]
LOGS = {
    "common": {"A": [40, 310, 720, 900], "B": [500, 880], "C": []},
    "unequal": {
        "A": {"failures": [40, 310, 720], "until": 800},
        "B": {"failures": [500, 1480, 1900], "until": "last"},
        "C": [650],
    },
    "until failure": {"A": {"failures": ONE, "until": "last"}},
}


def log(units, **values):
    return json.dumps({"kind": "failure_log", "units": units, "values": values})


def fitted(text, quantity="power-law"):
    return {result.name: float(result.value) for result in derive(text, quantity).results}


def test_the_reference_data():
    found = json.loads(run("derive", SEVEN, "power-law", "--set", "T=2000h", "--format", "json").stdout)["results"]
    assert (found[0]["name"], round(found[0]["value"], 5), round(found[1]["value"], 7)) == ("shape", 0.78566, 0.0087423)
    assert symrel.check(found[0]["expression"], "0.78566")
    assert "the data show no trend" in symrel.load(SEVEN, set={"T": 2000}).derive("trend").text()


def test_the_estimators_are_formulas():
    shape, scale = json.loads(run("derive", SEVEN, "estimators", "--format", "json").stdout)["results"]
    assert (shape["expression"], scale["expression"]) == ("n/S", "n/(k*T**(n/S))")


@pytest.mark.parametrize("name", LOGS)
def test_every_relation_holds(name):
    loaded = model(log(LOGS[name], T="1000 h", t="500 h", dt="100 h", x="1"))
    for quantity in loaded.quantities():
        assert not Verifier(loaded.derive(Request(quantity)), loaded.parameters, data=data_of(loaded)).faults(), (
            quantity
        )


@needs_tex
def test_every_derivation_compiles_within_the_page():
    found = [
        loaded.derive(Request(q))
        for loaded in (model(log(units, T="1000 h")) for units in LOGS.values())
        for q in loaded.quantities()
    ]
    body = "\n\n".join(formats.as_latex(d, ("en", "pt")[index % 2]) for index, d in enumerate(found))
    _pdf, report = typeset(
        f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\n\\end{{document}}", "notes.tex"
    )
    assert not re.findall(r"Overfull \\hbox.*|Missing character.*", report)


def simulated(rng, shape, scale, ends):
    return [tuple(sorted(end * rng.random(rng.poisson(scale * end**shape)) ** (1 / shape))) for end in ends]


@pytest.mark.parametrize("seed", range(6))
def test_the_estimates_maximise_the_likelihood_and_the_error_is_its_curvature(seed):
    rng = np.random.default_rng(seed)
    shape, ends = rng.uniform(0.4, 3), rng.integers(300, 2000, 4).tolist() if seed % 2 else [1500] * 4
    failures = [[round(age, 6) for age in ages] for ages in simulated(rng, shape, 8 / 1000**shape, ends)]
    ages = np.concatenate(failures)

    def loss(point):
        scale, shape = math.exp(point[0]), point[1]
        return scale * sum(end**shape for end in ends) - np.log(scale * abs(shape) * ages ** (shape - 1)).sum()

    best = optimize.minimize(
        loss, [-5, 1], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-13, "maxiter": 5000}
    ).x
    found = fitted(
        log({str(i): {"failures": f, "until": end} for i, (f, end) in enumerate(zip(failures, ends, strict=True))})
    )
    assert (math.log(found["scale"]), found["shape"]) == pytest.approx(best, rel=1e-5)
    steps = np.diag([1e-3, 1e-4])
    curvature = [
        [
            (loss(best + a + b) - loss(best + a - b) - loss(best - a + b) + loss(best - a - b))
            / (4 * a.sum() * b.sum())
            for b in steps
        ]
        for a in steps
    ]
    error = math.sqrt(np.linalg.inv(curvature)[0, 0])
    assert math.log(found["scale-high"] / found["scale"]) == pytest.approx(1.644854 * error, rel=2e-3)


def test_a_second_data_set_gives_what_the_reliability_package_does():
    """The figures are those of reliability 0.9's Crow-AMSAA model for these times."""
    found = fitted(log({"A": ONE}, T="last"))
    assert (found["shape"], found["scale"]) == pytest.approx((0.5690073176270, 0.1071574378428), rel=1e-9)


def test_unequal_ends_give_what_surpyval_does():
    """The figures are those of surpyval 0.32's CrowAMSAA, whose scale is α with λ = α^−β."""
    found = fitted(log(LOGS["unequal"], T=1000))
    assert (found["shape"], found["scale"] ** (-1 / found["shape"])) == pytest.approx((1.028425, 542.1986), rel=1e-4)


@pytest.mark.parametrize("until_failure", [False, True])
def test_bounds_and_tests_err_as_often_as_they_claim(until_failure):
    rng, hits = np.random.default_rng(7), []
    for _trial in range(400):
        ends = (600, 1000, 1700)
        failures = (
            [tuple(np.cumsum(rng.exponential(200, 5))) for _end in ends]
            if until_failure
            else simulated(rng, 1, 0.005, ends)
        )
        seen = Observation(
            tuple(
                Watched("", f, f[-1] if until_failure else end, until_failure)
                for f, end in zip(failures, ends, strict=True)
            )
        )
        named, level = NamedResults(Parameters()), inference.Rational(8, 10)
        inference.add_statistic(Outline(), named, seen)
        adders = (inference.add_shape_bounds, inference.add_trend, inference.add_fit)
        found = {f.name: named.values[f.symbol] for add in adders for f in add(Outline(), named, seen, level)}
        hits.append(
            [
                bool(found["shape-low"] < 1 < found["shape-high"]),
                bool(found["trend-p-value"] > 0.2),
                bool(found["fit-p-value"] > 0.2),
            ]
        )
    assert np.mean(hits, axis=0) == pytest.approx([0.8] * 3, abs=0.06)


def test_a_trend_and_a_poor_fit_are_found():
    def text(ages):
        return " ".join(formats.as_text(derive(log({"A": ages}, T=1000), "power-law")).split())

    assert "intensity is rising" in text([700, 820, 900, 950, 980, 995])
    assert "intensity is falling" in text([1, 3, 10, 30, 90, 200])
    assert "does not fit" in text([*range(400, 410), *range(415, 425)])


def test_units_that_are_still_watched_share_each_failure():
    seen = model(log({"A": {"failures": [1, 5], "until": 9}, "B": {"failures": [2], "until": 2}})).seen
    assert seen.mean_counts() == [(1, 0.5), (2, 1), (5, 2)]


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("unit,time\nA,40\nB,500\nA,310\na,900\nA,720\nB,880\nC,", {"T": "1000 h"}),
        ("Unidade;Tempo (h);Fim (h)\nA;40,0;1000\nA;310;\nA;720;\nA;900;\nB;500;1.000\nB;880;\nC;;1000", {}),
        (
            "machine,hours,event\nA,40,F\nA,310,F\nA,720,F\nA,900,F\nA,1000,end\nB,500,1\nB,880,1\nB,1000,0\nC,1000,E",
            {},
        ),
        ("unit,time (h)\nA,40\nA,310\nA,30 days\nA,900\nB,500\nB,880\nC,", {"T": "60000 min"}),
    ],
)
def test_a_log_is_read_as_people_save_it(tmp_path, text, settings):
    (path := tmp_path / "log.csv").write_text(text, encoding="utf-8")
    assert symrel.load(path, set=settings).derive("scale").value == pytest.approx(
        value(log(LOGS["common"], T="1000 h"), "scale")
    )


@pytest.mark.parametrize(
    ("text", "end", "shown"),
    [
        ("unit,time\nA,40\nB,2500", "2000h", "log.csv:3: “B” fails at 2500, after its observation ended at 2000 h"),
        ("unit,time\nA,40\nB,-5", "2000h", "log.csv:3: “-5” in the column “time” is negative"),
        ("unit,time\nA,0", "2000h", "log.csv:2: “0” must be greater than 0"),
        ("unit,time\nA,\nB,", "2000h", "The log has no failures"),
        ("unit,time\nA,40\n,50", "2000h", "log.csv:3: The cell in the column “unit” is empty"),
        ("unit,time\nA,40\nA,", "2000h", "log.csv:3: The cell in the column “time” is empty"),
        ("unit,time,failures\nA,40,3", "2000h", "log.csv:2: A failure log has a row for each failure"),
        ("pump,time\nA,40", "2000h", "log.csv:1: The column “unit” is missing"),
        ("unit,time\nA,40\nB,", "last", "log.csv:3: “B” has no failure"),
        ("unit,time\nA,40", "last", "no maximum"),
        ("unit,time\nA,1.612", "2000h", "ambiguous"),
        ("unit,time\nA,40 h\nA,50", "2000h", "log.csv:3: “50” has no unit"),
        ("unit,time,end\nA,40,90\nA,50,80", None, "log.csv:3: The observation of “A” ends at two different times"),
        ("unit,time,start\nA,40,10", "2000h", "from age 0"),
        ("unit,time,event\nA,40,oil change", "2000h", "log.csv:2: “event” must be one of"),
        ("unit,time\nA,40", None, "Say when the observation ended"),
        ("unit,time\nA,40", "5 km", "--set T: The units do not match"),
    ],
)
def test_a_fault_names_its_row_and_cause(tmp_path, text, end, shown):
    (path := tmp_path / "log.csv").write_text(text)
    result = run("derive", path, "power-law", *["--set", f"T={end}"] * bool(end))
    assert (result.exit_code, shown in result.stderr) == (2, True), result.stderr


def test_one_failure_is_enough_for_estimates_but_not_for_a_fit():
    assert fitted(log({"A": [100]}, T=1000))["shape"] == pytest.approx(1 / math.log(10))
    with pytest.raises(NoAnswer, match="at least 3"):
        derive(log({"A": [100]}, T=1000), "goodness-of-fit")
    with pytest.raises(SymrelError, match="uses k itself"):
        model(log({"A": [100]}, k=3))


def test_given_parameters_and_their_unit_of_time():
    text = "kind: power_law\nshape: 1.81\nscale: 3.6167e-6\ninterval: 12.5 days\n"
    assert [round(100 * value(text, "reliability", {"t": f"{t} h"}), 2) for t in (750, 1500, 3000, 4000)] == [
        61.57,
        45.26,
        26.22,
        18.75,
    ]
    in_days = text.replace("3.6167e-6", f"{3.6167e-6 * 24**1.81}\ntime: day")
    assert value(in_days, "reliability", {"t": "750 h"}) == pytest.approx(0.6157, abs=1e-4)
    assert sum(value(text, "probability", {"t": "750 h", "x": x}) for x in range(15)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("exercise", "part", "answer", "diagnosis"),
    [
        ("26-power-law-fit", "a", "[n/S, n/(k T^β)]", "correct"),
        ("26-power-law-fit", "a", "[S/n, n/(k T^β)]", "upside_down"),
        ("26-power-law-fit", "b", "0,786", "correct"),
        ("26-power-law-fit", "b", r"\hat{\beta} = 0.786", "correct"),
        ("26-power-law-fit", "b", "β̂ ≈ 0.786", "correct"),
        ("26-power-law-fit", "b", "1.81", "log_base"),
        ("26-power-law-fit", "c", "0.0612", "count_ignored"),
        ("26-power-law-fit", "d", "0.542, 1.067", "correct"),
        ("27-ageing", "b", r"e^{-\lambda((t+\Delta t)^\beta - t^\beta)}", "correct"),
        ("27-ageing", "b", "exp(λt^β - λ(t+Δt)^β)", "correct"),
        ("27-ageing", "b", "exp(lambda*t^beta - lambda*(t+dt)^beta)", "correct"),
        ("27-ageing", "b", "exp(-λ Δt^β)", "age_ignored"),
        ("27-ageing", "b", "38.43 %", "complement"),
    ],
)
def test_marking(exercise, part, answer, diagnosis):
    verdict = symrel.check(None, answer, exercise=f"book/{exercise}", part=part)
    assert (verdict.diagnosis or verdict.verdict) == diagnosis, verdict.message


def test_a_wrong_answer_is_followed_through():
    assert (
        symrel.check(None, "3.633e-6", exercise="book/26-power-law-fit", part="c", earlier={"b": "1.81"}).score == 0.5
    )
    assert symrel.check(None, "0.0758", exercise="book/27-ageing", part="c", earlier={"a": "0.5"}).score == 0.5
