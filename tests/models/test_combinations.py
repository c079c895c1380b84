"""Features drawn in combination, down to one component and rates of 0, against a brute-force chain."""

import random

import brute_force
import pytest
from helpers import chain, model

from symrel.messages import NoAnswer, TooLarge
from symrel.models import Request


def assert_list_is_true(loaded, expected=None):
    """Whatever is listed is derived, and whatever is left out is refused."""
    listed, expected = loaded.derivable(), expected or {}
    for quantity in loaded.quantities():
        if quantity not in listed:
            with pytest.raises(NoAnswer):
                loaded.derive(Request(quantity))
            continue
        try:
            result = loaded.derive(Request(quantity)).results[0]
        except TooLarge:
            assert quantity not in expected
            continue
        if quantity in expected:
            assert float(result.value * result.unit.scale) == pytest.approx(expected[quantity], 1e-8, 1e-25), quantity


def check_system(seed, most=3):
    system = brute_force.draw(random.Random(seed), most)
    loaded, expected = model(system.text), brute_force.quantities(system)
    assert_list_is_true(loaded, expected)
    assert expected.keys() - {"mttf"} <= set(loaded.derivable())


@pytest.mark.parametrize("seed", range(40))
def test_a_system_agrees_with_its_brute_force_chain(seed):
    check_system(seed, 4 if seed % 8 == 0 else 3)


def check_chain(seed):
    generator = random.Random(seed)
    size, discrete = generator.randint(2, 4), generator.random() < 0.3
    rates = {}
    for source in range(size):
        others = [target for target in range(size) if target != source]
        targets = generator.sample(others, generator.randint(source == 0, min(2, size - 1)))
        rates |= {(source, target): generator.choice(["a", "b", "z0", "0.25"]) for target in targets}
        if discrete and targets:
            rates[source, source] = "1-" + "-".join(rates[source, target] for target in targets)
    used = set(rates.values())
    values = {name: value for name, value in {"a": 0.1, "b": 0.3, "z0": 0}.items() if name in used}
    down = [f"s{state}" for state in generator.sample(range(size), generator.randint(0, size))]
    extra = f"down: {down}\nvalues: {values | {'n' if discrete else 't': 3}}"
    assert_list_is_true(model(chain(rates, size, extra, "discrete" if discrete else "continuous")))


@pytest.mark.parametrize("seed", range(25))
def test_a_chain_lists_exactly_what_it_can_derive(seed):
    check_chain(seed)


LISTS = {
    "timed repair": "system: parallel(A, B)\neach: {failure_rate: 0.01 /h, repair_time: 'lognormal(8 h, 0.5)'}",
    "timed repair, one crew": "system: series(A, B)\ncrews: 1\neach: {failure_rate: 1, repair_time: 'weibull(2, 3)'}",
    "a repaired life": "system: A\neach: {life: 'weibull(2, 100 h)', repair_time: 3 h}",
    "a fixed chance beside repair": "system: series(A, B)\ncomponents: {A: 0.9, B: {failure_rate: 1, repair_rate: 9}}",
    "never repaired": "system: parallel(A, B)\neach: {failure_rate: 1, repair_rate: 0}",
    "a spare that lasts": "system: standby(A, B)\ncomponents: {A: {failure_rate: 1}, B: {failure_rate: 0}}",
    "a switch that never works": "system: standby(A, B, switch=0)\ncomponents: {A: {failure_rate: 1}, B: {failure_rate: 0}}",
    "many that never fail": "system: series(" + ", ".join("ABCDEFGHIJK") + ")\neach: {failure_rate: 0, repair_rate: 1}",
}


@pytest.mark.parametrize("name", LISTS)
def test_a_system_lists_exactly_what_it_can_derive(name):
    assert_list_is_true(model(f"kind: blocks\n{LISTS[name]}"))


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("kind: lifetime\nhazard: 0", "mttf"),
        ("kind: lifetime\nreliability: (1 + exp(-t))/2", "mttf"),
        ("kind: failure_log\nunits: {A: [100, 200]}\nvalues: {T: 1000}", "goodness-of-fit"),
    ],
)
def test_other_kinds_list_exactly_what_they_can_derive(text, left_out):
    assert left_out not in model(text).derivable()
    assert_list_is_true(model(text))


def test_chosen_states_bring_back_what_needs_down_states():
    loaded = model(chain({(0, 1): "a", (1, 0): "b"}, 2))
    assert "frequency" not in loaded.derivable()
    assert "frequency" in loaded.derivable(("s1",))
