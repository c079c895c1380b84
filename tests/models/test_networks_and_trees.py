"""Against the enumeration of all states."""

import functools
import itertools
import math
import random

import networkx
import pytest
from helpers import derive, is_formula, model, run, value

from symrel.messages import InputError
from symrel.models import Request


def states(chances):
    for down in itertools.product((False, True), repeat=len(chances)):
        failed = frozenset(itertools.compress(chances, down))
        yield failed, math.prod(1 - chance if name in failed else chance for name, chance in chances.items())


def assert_matches(text, chances, works):
    exact = sum(chance for failed, chance in states(chances) if works(failed))
    for method in (None, "decomposition", "paths", "cuts"):
        assert value(text, "reliability", method=method) == pytest.approx(exact, abs=1e-12), method
    cuts = {s for s, _ in states(chances) if not works(s) and all(works(s - {name}) for name in s)}
    assert set(map(frozenset, derive(text, "cuts").results[0].value)) == cuts
    total = sum(math.prod(1 - chances[name] for name in cut) for cut in cuts)
    found = {r.name: float(r.value) for r in derive(text, "unreliability", method="cuts", approximate=True).results}
    assert found == pytest.approx(
        {"unreliability": total, "exact": 1 - exact, "relative-error": total / (1 - exact) - 1}, abs=1e-9
    )
    loaded = model(text)
    for each in (loaded, loaded.with_numbers_first()):
        importances = {r.name: float(r.value) for r in each.derive(Request("importance")).results}
        for name in set().union(*cuts):
            decisive = sum(
                chance for failed, chance in states(chances) if works(failed - {name}) != works(failed | {name})
            )
            involved = sum(
                chance for failed, chance in states(chances) if any(name in cut and cut <= failed for cut in cuts)
            )
            assert importances[f"birnbaum {name}"] == pytest.approx(decisive)
            assert importances[f"fussell-vesely {name}"] == pytest.approx(involved / (1 - exact))


@pytest.mark.parametrize("seed", range(25))
def test_random_networks(seed):
    generator = random.Random(seed)
    links = [(generator.choice("ABCDEFGH"), *generator.sample("stxyz", 2), generator.random() < 0.3) for _ in range(8)]
    links += [("I", "s", "x", False), ("J", "x", "t", True)]
    chances = {name: generator.randint(50, 95) / 100 for name, *_ in links}
    rows = "".join(
        f"  - {{component: {c}, {f'from: {a}, to: {b}' if one else f'between: [{a}, {b}]'}}}\n"
        for c, a, b, one in links
    )

    def works(failed):
        graph = networkx.DiGraph(
            [edge for c, a, b, one in links if c not in failed for edge in [(a, b), (b, a)][: 2 - one]]
        )
        return "s" in graph and "t" in graph and networkx.has_path(graph, "s", "t")

    assert_matches(
        f"kind: network\nsource: s\nsink: t\ncomponents: {chances}\nlinks:\n{rows}", chances, functools.cache(works)
    )


def random_tree(generator, kinds):
    rules = {
        "and": all,
        "or": any,
        "k_of_n": lambda x: sum(x) >= 2,
        "xor": lambda x: sum(x) == 1,
        "nor": lambda x: not any(x),
    }
    gates = {}
    for index in range(4):
        kind = generator.choice(kinds)
        inputs = (
            generator.sample([*"ABCDEF", *list(gates)[:-1]], 2 if kind != "xor" else 1 + (not gates)) + list(gates)[-1:]
        )
        gates[f"g{index}"] = (kind, inputs)

    def occurs(name, failed):
        return (
            rules[gates[name][0]]([occurs(part, failed) for part in gates[name][1]])
            if name in gates
            else name in failed
        )

    chances = {
        name: generator.randint(50, 95) / 100 for _, inputs in gates.values() for name in inputs if name not in gates
    }
    spelt = {name: f"{kind}({'2, ' * (kind == 'k_of_n')}{', '.join(inputs)})" for name, (kind, inputs) in gates.items()}
    events = {name: round(1 - chance, 2) for name, chance in chances.items()}
    return (
        f"kind: fault_tree\ntop: g3\ngates: {spelt}\nevents: {events}",
        chances,
        lambda failed: not occurs("g3", failed),
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_fault_trees(seed):
    assert_matches(*random_tree(random.Random(seed), ["and", "or", "k_of_n"]))
    text, chances, works = random_tree(random.Random(seed), ["and", "or", "xor", "nor"])
    assert value(text, "unreliability") == pytest.approx(
        sum(chance for failed, chance in states(chances) if not works(failed))
    )


def test_the_books_network_whichever_component_is_conditioned_on():
    text = "kind: blocks\nsystem: parallel(series(A, B, G), series(A, C, F), series(D, C, F), series(D, E, F))\neach: {reliability: 0.9}"
    for method in ("decomposition:A,C", "decomposition:D"):
        assert value(text, "reliability", method=method) == 0.9601659
    assert is_formula(derive("bridge", "reliability").results[0], "2*R^2 + 2*R^3 - 5*R^4 + 2*R^5")


def test_a_repairable_diagram_through_its_cuts():
    results = derive("kind: blocks\nsystem: series(A, parallel(B, C))", "failure-rate", method="cuts").results
    assert is_formula(results[0], "lambda_A + lambda_B*lambda_C*(r_B + r_C)")


def test_standby():
    text = "kind: blocks\nsystem: standby(A, B, switch=0.9)\ncomponents: {A: {failure_rate: a}, B: {failure_rate: b}}"
    assert value(text, "reliability", {"a": 1, "b": 1, "t": 2}) == pytest.approx(math.exp(-2) * (1 + 0.9 * 2))
    assert value(text, "reliability", {"a": 1, "b": 3, "t": 2}) == pytest.approx(
        math.exp(-2) + 0.45 * (math.exp(-2) - math.exp(-6))
    )
    assert is_formula(derive(text, "mttf").results[0], "1/a + 0.9/b")


XML = """<?xml version="1.0"?>
<opsa-mef><define-fault-tree name="plant">
<define-gate name="top"><label>No flow</label><or><gate name="pumps"/><basic-event name="valve"/></or></define-gate>
<define-gate name="pumps"><atleast min="2"><event name="p1"/><event name="p2"/><event name="p3"/></atleast></define-gate>
</define-fault-tree><model-data>
<define-parameter name="q"><float value="0.1"/></define-parameter>
<define-basic-event name="valve"><float value="1e-2"/></define-basic-event>
<define-basic-event name="p1"><parameter name="q"/></define-basic-event>
<define-basic-event name="p2"><parameter name="q"/></define-basic-event>
<define-basic-event name="p3"><parameter name="q"/></define-basic-event>
</model-data></opsa-mef>"""


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("", "", "= 0.03772"),
        ("1e-2", "1.5", "tree.xml:7: "),
        ('<gate name="pumps"/>', '<gate name="pump"/>', "tree.xml:3: There is no gate"),
        ('<float value="0.1"/>', "<histogram/>", "tree.xml:6: The element"),
        ("<opsa-mef>", '<!DOCTYPE a [<!ENTITY b "c">]><opsa-mef>', "not XML"),
    ],
)
def test_open_psa(tmp_path, old, new, shown):
    (tmp_path / "tree.xml").write_text(XML.replace(old, new))
    assert shown in run("derive", tmp_path / "tree.xml", "unreliability", "--brief").output


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kind: fault_tree\ntop: a\ngates: {a: 'or(b, x)', b: 'and(a, y)'}", "itself"),
        ("kind: fault_tree\ntop: a\ngates: {a: 'or(powr, x)', power: 'and(y, z)'}", "No gate uses"),
        ("kind: network\nsource: a\nsink: b\nlinks: [{component: A, from: b, to: a}]", "No route"),
        ("kind: network\nsource: a\nsink: c\nlinks: [{component: A, between: [a, b]}]", "No link touches"),
    ],
)
def test_faulty_structures(text, cause):
    with pytest.raises(InputError, match=cause):
        model(text)
