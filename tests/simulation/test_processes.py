import json
import math
import tracemalloc
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from event_loop import TANK, shares
from helpers import MODELS, model, needs_tex, pdf_text, run, value

import symrel
from symrel.messages import NoAnswer, SymrelError
from symrel.simulation import dynamics
from symrel.simulation.batches import stream
from symrel.simulation.history_report import _points
from symrel.simulation.plan import Plan
from symrel.simulation.simulating import simulate

TEXT = (MODELS / "tank.yaml").read_text(encoding="utf-8")
REFERENCE = {
    "overflow": [0.0780, 0.1986, 0.2946, 0.3616, 0.4067, 0.4365, 0.4564, 0.4700, 0.4792, 0.4854],
    "dry-out": [0.0049, 0.0228, 0.0456, 0.0663, 0.0828, 0.0952, 0.1040, 0.1102, 0.1146, 0.1176],
}
COLD_STORE = {
    "initial": 4.0,
    "drift": 0.5,
    "flows": [-1.5, -0.8],
    "commands": [False, False],
    "lives": [lambda rng: rng.weibullvariate(300, 1.8), lambda rng: rng.expovariate(20 / 8760)],
    "stuck_on": [0.1, 0.1],
    "repairs": [lambda rng: rng.lognormvariate(math.log(12), 0.6), lambda rng: rng.expovariate(1 / 8)],
    "thresholds": {3: (-1, {0: False, 1: False}), 5: (1, {0: True}), 6: (1, {1: True})},
    "limits": {-10: "frost", 10: "thaw"},
    "emergency": (2, 6),
    "reaction": 2.0,
    "crews": 1,
}


def apart(first, count, second, other):
    """In standard errors."""
    return abs(first - second) / math.sqrt(first * (1 - first) * (1 / count + 1 / other))


def test_the_tank_gives_the_reference_table():
    result = run(
        "simulate", MODELS / "tank.yaml", "--histories", "5e5", "--seed", 2, "--set", "t=1000h", "--format", "json"
    )
    results = json.loads(result.stdout)["results"]
    assert [found["name"] for found in results] == list(REFERENCE)
    for found in results:
        assert (found["confidence"], found["value"]) == (0.99, sum(found["histogram"]) / 500_000)
        assert found["interval"] == found["over_time"][-1]["interval"]
        for step, (row, reference) in enumerate(zip(found["over_time"], REFERENCE[found["name"]], strict=True), 1):
            assert row["t"] == 100 * step
            assert apart(row["value"], 500_000, reference, 2_000_000) < 3.5


@pytest.mark.parametrize(("policy", "crews"), [("none", 0), ("serial", 1), ("parallel", 3)])
def test_each_policy_agrees_with_a_plain_event_loop(policy, crews):
    # Slow repairs and a slow crew, so that the policies differ.
    text = TEXT.replace("5 h", "40 h").replace("1 h", "2 h").replace(".6 m", ".06 m")
    installation = TANK | {
        "flows": [0.06, 0.06, -0.06],
        "crews": crews,
        "reaction": 2.0,
        "repairs": [lambda rng: rng.expovariate(1 / 40)] * 3,
    }
    expected = shares(installation, 1000, 20_000)
    for found in simulate(model(text, maintenance=policy), Plan(histories=100_000)).results:
        assert apart(found.band.value, 100_000, expected[found.name], 20_000) < 3.5


def test_better_maintenance_overflows_less():
    text = TEXT.replace("5 h", "40 h").replace(".6 m", ".06 m")
    none, serial, parallel = (
        simulate(model(text, maintenance=p), Plan()).results[0].band for p in ("none", "serial", "parallel")
    )
    assert parallel.high < serial.low and serial.high < none.low


def test_another_plant_agrees_with_a_plain_event_loop():
    text = (
        (MODELS / "cold-store.yaml")
        .read_text(encoding="utf-8")
        .replace("3000 h", "300 h")
        .replace("2 /year", "20 /year")
    )
    expected = shares(COLD_STORE, 400, 4000)
    for found in simulate(model(text, t="400 h"), Plan(histories=50_000)).results:
        assert apart(found.band.value, 50_000, expected[found.name], 4000) < 3.5


def test_intervals_cover_a_known_value_as_often_as_they_claim():
    """The only way to the limit is to stick on, with 10 h to spare."""
    one = model(
        "kind: process\ncomponents: {P: {flow: 0.5 /h, state: off, failure_rate: 0.01 /h, stuck_on: 0.3}}\n"
        "limits: {full: {above: 5}}\nvalues: {t: 110 h}"
    )
    bands = [simulate(one, Plan(histories=2000, seed=seed, confidence=0.9)).results[0].band for seed in range(300)]
    assert 0.86 < np.mean([band.low <= 0.3 * (1 - math.exp(-1)) <= band.high for band in bands]) < 0.95


def test_a_seed_gives_the_same_for_any_workers_and_any_size_of_the_tables(monkeypatch):
    tank = symrel.load(MODELS / "tank.yaml", set={"maintenance": "serial", "t": "300 h"})
    first = tank.simulate(histories=100_001, seed=4, workers=1, history=100_001).json()
    assert tank.simulate(histories=100_001, seed=4, workers=3, history=100_001).json() == first
    monkeypatch.setattr(dynamics, "MOST_STATES", 5)
    assert tank.simulate(histories=100_001, seed=4, workers=2, history=100_001).json() == first
    assert tank.simulate(histories=100_001, seed=5).value != first["results"][0]["value"]


def test_memory_does_not_grow_with_the_histories():
    tank, peaks = model("tank", t="100 h"), []
    for histories in (10, 100_000, 1_000_000):
        tracemalloc.start()
        simulate(tank, Plan(histories=histories, workers=1))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_every_history_is_a_path_that_the_flows_allow():
    tank = model("tank", maintenance="serial")
    engine, conditions = dynamics.Dynamics(tank, 1000.0), set()
    whole = engine.run(stream(1), 40)
    for row in range(40):
        events = engine.run(stream(1), 40, row).events
        assert events[-1].time == whole.times[row]
        assert tank.installation.limit(events[-1].state) == (*tank.limits, None)[whole.limits[row]]
        for before, event in pairwise(events):
            moved = 0 if event.laps else float(tank.installation.speed(before.state)) * (event.time - before.time)
            assert event.level == pytest.approx(before.level + moved, abs=1e-8)
            conditions |= {str(event.state.condition(index)) for index in range(3)}
        times = [time for time, _level in _points(events)]
        assert all(later >= earlier - 1e-9 for earlier, later in pairwise(times))
    assert conditions == {
        "on",
        "off",
        *(f"stuck {on}, {seen}" for on in ("on", "off") for seen in ("hidden", "evident")),
    }


def test_the_history_that_is_named_as_failing_does():
    tank = symrel.load(MODELS / "tank.yaml")
    number = int(tank.simulate(histories=500).text().rpartition("overflow, ")[2].split()[0])
    *_earlier, history, _result = tank.simulate(histories=500, history=number).text().split("\n\n")
    assert history.splitlines()[-1].split()[1:3] == ["−3", "dry-out"]


def test_thresholds_a_hair_apart_cost_nothing():
    text = TEXT.replace("at: -1,", "at: -1e-9,").replace("at: 1,", "at: 1e-9,")
    assert 0.4 < simulate(model(text), Plan(histories=2000, history=10)).results[0].band.value < 0.6


def test_the_time_to_a_limit_is_derived():
    assert value("tank", "time-to-limit", states=("P2 on", "V off")) == pytest.approx(1 / 1.2 + 2 / 0.6)
    assert "“symrel simulate” estimates them" in run("derive", MODELS / "tank.yaml", "overflow").stderr
    with pytest.raises(NoAnswer, match="no limit is ever reached"):
        value("tank", "time-to-limit", states=("P1 off",))


CHATTER = "{at: 0, when: rising, commands: {P2: off, V: on}}\n  - {at: 0, when: falling, commands: {P2: on, V: off}}"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("at: 0,", "at: 2,", 11, "out of order: 1 comes after 2"),
        ("at: 1,", "at: 4,", 11, "4 does not lie inside the limit “overflow”"),
        ("initial: 0", "initial: -3", 3, "does not lie inside the limit “dry-out”"),
        ("at: 0,", "at: 1,", 11, "Two thresholds act at 1"),
        ("{at: 0, commands: {P1: on, P2: off, V: on}}", CHATTER, 11, "chatters for ever at 0"),
        ("P2: on, V: off", "P3: on, V: off", 9, "no component “P3”"),
        ("flow: -0.6 m/h", "flow: -1e400 m/h", 7, "out of range"),
        ("state: off", "state: idle", 6, "must be one of: on, off"),
        ("0.005714 /h", "-1 /h", 6, "negative"),
        ("0.005714 /h", "1 /h, stuck_on: 2", 6, "greater than 1"),
        ("failure_rate: 0.005714 /h, ", "", 6, "needs “failure_rate”"),
        ("flow: -0.6 m/h", "flow: -0.6", 7, "units do not match"),
        ("flow: -0.6 m/h", "flow: -0.6 km/h", 7, "units do not match"),
        ("flow: -0.6 m/h", "flow: -a+b", 7, "one number"),
        ("{below: -3}", "{above: 4}", 14, "only one limit"),
        ("{below: -1, above: 1}", "{below: 1, above: -1}", 19, "out of order"),
    ],
)
def test_a_fault_names_its_line_and_cause(old, new, line, cause):
    with pytest.raises(SymrelError) as caught:
        simulate(model(TEXT.replace(old, new)), Plan(histories=1000))
    assert (caught.value.place.line, cause in str(caught.value)) == (line, True), str(caught.value)


def test_endless_events_are_refused(monkeypatch):
    monkeypatch.setattr(dynamics, "MAX_EVENTS", 500)
    text = (
        TEXT.replace("0.004566 /h", "1000 /h")
        .replace("5 h", "0.001 h")
        .replace("0.005714", "0")
        .replace("0.003125", "0")
    )
    with pytest.raises(SymrelError, match="more than 500 events"):
        simulate(
            model(
                text.replace("state: on, failure_rate: 1000 /h", "state: on, stuck_on: 0, failure_rate: 1000 /h"),
                maintenance="serial",
                t="1e6 h",
            ),
            Plan(histories=10),
        )


@needs_tex
def test_the_report_has_its_figures_and_keeps_names_as_text(tmp_path):
    odd = "'<b>50% \\x_'"
    (path := tmp_path / "odd.yaml").write_text(
        TEXT.replace("overflow", odd).replace("transbordo", odd).replace("P1", "R&D"), encoding="utf-8"
    )
    report = symrel.load(path).simulate(histories=1000, history=10, lang="pt")
    root = ElementTree.fromstring(f"<div>{report.html()}</div>")
    assert (len(root.findall(".//figure")), root.findall(".//b")) == (4, [])
    assert "<b>50% \\x_" in pdf_text(report.pdf())
