"""States keep their author's numbers, and names that differ never share a symbol."""

import math

import pytest
from helpers import derive, model, value

import symrel
from symrel.messages import InputError
from symrel.render.formats import as_text


def units(first, second, third):
    return f"""kind: markov
states: [{first}, {second}, {third}]
down: [{third}]
transitions:
  - {{from: {first}, to: {second}, rate: 2*lambda}}
  - {{from: {second}, to: {first}, rate: mu}}
  - {{from: {second}, to: {third}, rate: lambda}}
  - {{from: {third}, to: {second}, rate: mu}}
"""


@pytest.mark.parametrize(
    ("names", "marks"),
    [
        ((0, 1, 2), "0 1 2"),
        ((2, 1, 0), "2 1 0"),
        (("00", "01", "11"), "00 01 11"),
        ((0, 1, "F"), "0 1 F"),
        ((1, 2, "F"), "1 2 3"),
        (("good", "fair", "bad"), "1 2 3"),
    ],
)
def test_states_go_by_their_own_numbers(names, marks):
    results = derive(units(*names), "steady-state").results
    assert [result.name for result in results] == [f"P_{mark}" for mark in marks.split()]
    for mark, result in zip(marks.split(), results, strict=True):
        assert derive(units(*names), "probability", states=(mark,)).results[0].form == result.form


def test_a_chain_from_zero_never_speaks_of_a_state_three(tmp_path):
    text = units(0, 1, 2)
    for quantity in model(text).derivable():
        shown = as_text(derive(text, quantity))
        assert "₃" not in shown and "to 3" not in shown and "state 3" not in shown, quantity
    with pytest.raises(InputError, match="no state “3”"):
        derive(text, "probability", states=("3",))
    (path := tmp_path / "chain.yaml").write_text(text)
    loaded = symrel.load(path, set={"lambda": 1, "mu": 4})
    assert ">0<" in loaded.draw() and "3<" not in loaded.draw()
    simulated = loaded.simulate("steady-state", histories=1000, workers=1).json()["results"]
    assert [result["name"] for result in simulated] == [f"steady-state {mark}" for mark in range(3)]


def test_equations_are_marked_in_the_authors_numbers(tmp_path):
    body = "".join(f"  {line}\n" for line in units(0, 1, 2).splitlines())
    (path := tmp_path / "units.yaml").write_text(
        f"title: Units\nstatement: Two.\nparts: [{{ask: equations}}]\nmodel:\n{body}"
    )
    equations = "P{0}' = -2λ P{0} + μ P{1}\nP{1}' = 2λ P{0} - (λ+μ) P{1} + μ P{2}\nP{2}' = λ P{1} - μ P{2}"
    statuses = [symrel.check(None, equations.format(*marks), exercise=str(path)).verdict for marks in ("012", "123")]
    assert statuses[0] == "correct" != statuses[1]


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        ("kind: blocks\nsystem: series(L1_12, L11_2)\neach: {reliability: 0.9}", "reliability", 0.81),
        ("kind: blocks\nsystem: series(+, -)\ncomponents: {+: 0.9, '-': 0.5}", "reliability", 0.45),
        (
            "kind: blocks\nsystem: series(AB, standby(A, B))\nvalues: {t: 1}\neach: {failure_rate: 1}\n"
            "components: {AB: {failure_rate: 2}}",
            "reliability",
            2 * math.exp(-3),
        ),
        (
            "kind: blocks\nsystem: series(A, rA)\neach: {failure_rate: 1, repair_time: 'lognormal(1, 1)'}",
            "availability",
            (1 + math.exp(0.5)) ** -2,
        ),
        (
            "kind: fault_tree\ntop: T\neach: {unreliability: 0.5}\n"
            "gates: {T: 'or(g-1, S)', g-1: 'and(g_1, c)', g_1: 'or(a, b)', S: 'and(d, e, or(f, G1))', G1: 'and(h, i)'}",
            "unreliability",
            1 - (1 - 0.375) * (1 - 0.25 * 0.625),
        ),
        ("kind: events\nevents: {A: 0.5, B: {A: 0.2, not(A): 0.4}, B1: 0.1}\nevent: and(B, B1)", "probability", 0.03),
        (
            "kind: plant\nload: 15 MW\nunits: {G-1: {capacity: 10 MW, outage: 0.1}, G1: {capacity: 10 MW, outage: 0.2}}",
            "loss-of-load",
            0.28,
        ),
    ],
)
def test_names_that_differ_never_collide(text, quantity, expected):
    assert value(text, quantity) == pytest.approx(expected)


def test_a_derivation_says_whose_a_changed_subscript_is():
    shown = as_text(derive("kind: blocks\nsystem: series(L1_12, L11_2)", "reliability"))
    assert "L112a for L1_12, L112b for L11_2" in shown and "R_L112a R_L112b" in shown
