"""Parts that ask for a formula of quantities, for a whole number, or for an approximation."""

import pytest
from helpers import derive, run
from scipy import stats

from symrel import check
from symrel.messages import InputError

UNIT = "{kind: markov, states: [0, 1], down: [1], transitions: [{from: 0, to: 1, rate: 1 /year}, {from: 1, to: 0, rate: 9 /year}]}"
FEEDER = "{kind: blocks, system: 'series(A, B)', each: {failure_rate: 0.2 /year, repair_time: 7.25 h}}"
HOURLY = "{kind: blocks, system: A, each: {failure_rate: 1e-3 /h, repair_time: 10 h}}"


def exercise(tmp_path, model, part, parameters="{}", more=""):
    path = tmp_path / "own.yaml"
    path.write_text(f"title: T\nstatement: S\nparameters: {parameters}\nmodel: {model}\nparts: [{part}]\n{more}")
    return str(path)


def test_a_formula_of_vectors_is_a_vector():
    days = derive(UNIT, "365*steady-state").results
    assert [(float(result.value), result.unit.text()) for result in days] == [(328.5, "day/year"), (36.5, "day/year")]
    assert [str(result.line.terms[0]) for result in days] == ["X_0", "X_1"]
    entered = derive(UNIT, "steady-state/state-durations - frequency").results
    assert [result.value for result in entered] == [0, 0]
    with pytest.raises(InputError, match="differ in length"):
        derive(FEEDER, "steady-state*birnbaum")


@pytest.mark.parametrize(
    ("model", "formula", "expected", "unit"),
    [
        (FEEDER, "8760*unavailability", 2.89928, "h/year"),
        (FEEDER, "(1 - A)*525600", 173.957, "min/year"),
        (FEEDER, "8760*frequency*down-time", 2.89928, "h/year"),
        (FEEDER, "8760*repair-time", 7.25060, "h"),
        (FEEDER, "2000*unavailability", 0.661937, ""),
        (HOURLY, "8760*failure-rate", 8.76, "/year"),
        (HOURLY, "mttf/8760", 1 / 8.76, "year"),
        (HOURLY, "365*failure-rate", 0.365, "/h"),
        ("{kind: distribution, family: binomial, n: 1, p: 0.5, exactly: 1}", "365*probability", 182.5, ""),
    ],
)
def test_the_hours_of_a_year_change_the_unit(model, formula, expected, unit):
    result = derive(model, formula).results[0]
    assert (float(result.value), result.unit.text()) == (pytest.approx(expected, rel=1e-5), unit)


def test_hours_a_year_may_be_given_as_hours(tmp_path):
    path = exercise(tmp_path, FEEDER, "{ask: 8760*unavailability}")
    assert [check(None, answer, exercise=path).verdict for answer in ("2.9 h", "2.9 days")] == ["correct", "incorrect"]


def test_hours_a_year_are_marked_with_their_unit(tmp_path):
    path = exercise(tmp_path, FEEDER, "{ask: 8760*unavailability, accuracy: either}")
    verdicts = [
        check(None, answer, exercise=path).verdict for answer in ("2.9 h/year", "2.9", "174 min/year", "2.9 min/year")
    ]
    assert verdicts == ["correct", "correct", "correct", "incorrect"]


@pytest.mark.parametrize(
    ("model", "quantity", "goal", "expected"),
    [
        (
            "{kind: distribution, family: poisson, rate: 2, at_most: n, values: {t: 1}}",
            "probability",
            "at_least: 0.95",
            5,
        ),
        (
            "{kind: distribution, family: poisson, rate: 0.01, at_most: n, values: {t: 1}}",
            "probability",
            "at_least: 0.95",
            0,
        ),
        (
            "{kind: distribution, family: poisson, rate: 900, at_most: n, values: {t: 1}}",
            "probability",
            "at_least: 0.95",
            stats.poisson.ppf(0.95, 900),
        ),
        ("{kind: distribution, family: binomial, n: n, p: 0.9, at_least: 3}", "probability", "at_least: 0.99", 5),
        (
            "{kind: distribution, family: binomial, n: 40, p: 0.9, at_least: n}",
            "probability",
            "at_least: 0.9",
            stats.binom.ppf(0.1, 40, 0.9),
        ),
        (
            "{kind: plant, load: 20 MW, units: {G: {capacity: 10 MW, outage: 0.1, copies: n}}}",
            "loss-of-load",
            "at_most: 0.001",
            5,
        ),
        (
            "{kind: markov, time: discrete, states: [a, b], down: [b], matrix: [[0.9, 0], [0.1, 1]]}",
            "reliability",
            "at_least: 0.5",
            6,
        ),
    ],
)
def test_a_count_is_solved_for_as_a_whole_number(tmp_path, model, quantity, goal, expected):
    path = exercise(tmp_path, model, f"{{ask: {quantity}, solve: {{for: n, {goal}}}}}", "{n: 1}")
    verdicts = [check(None, str(int(expected) + more), exercise=path).verdict for more in (0, 1)]
    assert verdicts == ["correct", "incorrect"]


def test_lint_reports_an_approximation_that_is_far_off(tmp_path):
    def linted(more=""):
        model, part = (
            "{kind: blocks, system: A, each: {failure_rate: 1e-3 /h}}",
            "{ask: unreliability, accuracy: approximate}",
        )
        return run(
            "lint", exercise(tmp_path, model, part, "{t: {value: 700 h, choices: [700, 800]}}", more), "--seeds", 3
        )

    assert "more than 10 % off" in linted().stdout
    assert linted("harmless: [far_off]").exit_code == 0


def test_a_formula_of_vectors_is_marked_entry_by_entry(tmp_path):
    path = exercise(tmp_path, UNIT, "{ask: 365*steady-state}")
    assert check(None, "328.5, 36.5", exercise=path).verdict == "correct"
    assert check(None, "328.5", exercise=path).verdict != "correct"
