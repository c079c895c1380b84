"""Simplified logic, modules and variable orders, against enumeration and against the diagram of the tree as written."""

import itertools
import json
import math
import random
import tempfile
from fractions import Fraction

import pytest
from helpers import derive, value
from sympy import Rational

from symrel.messages import TooLarge
from symrel.models.systems import diagram, node_tables
from symrel.models.systems.connectives import CONNECTIVES
from symrel.models.systems.diagram import Diagram, in_floats
from symrel.models.systems.evaluation import Evaluation, InModules
from symrel.models.systems.minimal_sets import minimal_cuts
from symrel.models.systems.modules import modules_of
from symrel.models.systems.ordering import orders_for
from symrel.models.systems.structure import Gate, names_in, works
from symrel.render.formats import as_text

COHERENT = ["and", "and", "or", "or", "atleast"]
ANY = [*COHERENT, *COHERENT, "not", "xor", "nand", "nor", "iff", "imply"]


def random_tree(generator, events, kinds):
    """Each gate takes some inputs that nothing uses yet, and some that are shared, at times twice."""
    unused = [f"e{index}" for index in range(events)]
    everything, sharing = unused[:], generator.choice([0.1, 0.3, 0.6])
    while len(unused) > 1:
        connective = CONNECTIVES[generator.choice(kinds)]
        inputs = [
            generator.choice(everything)
            if place and (not unused or generator.random() < sharing)
            else unused.pop(generator.randrange(len(unused)))
            for place in range(connective.inputs or generator.randint(2, 4))
        ]
        gate = connective.build(*[generator.randint(1, len(inputs))] * connective.numbers, inputs)
        unused.append(gate)
        everything.append(gate)
    return unused[0]


def random_pairs(generator, names):
    return {name: (chance := Fraction(generator.randint(1, 9), 10), 1 - chance) for name in names}


@pytest.fixture
def always_simplified(monkeypatch):
    monkeypatch.setattr(diagram, "MOST_AS_WRITTEN", 0)
    monkeypatch.setattr(node_tables, "_FEWEST_EXPORTED", 8)
    monkeypatch.setattr("symrel.models.systems.ordering._NARROW", 0)


@pytest.mark.parametrize("seed", range(300))
def test_a_simplified_tree_against_enumeration(seed, always_simplified):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.randint(2, 9), ANY if seed % 3 else COHERENT)
    names = sorted(names_in(tree))
    pairs = random_pairs(generator, names)
    states = [frozenset(itertools.compress(names, down)) for down in itertools.product((0, 1), repeat=len(names))]
    working = {failed for failed in states if works(tree, failed)}
    exact = sum(math.prod(pairs[name][name in failed] for name in names) for failed in working)
    assert InModules(tree).pair(pairs) == Evaluation(tree).pair(pairs) == (exact, 1 - exact)
    assert Diagram(tree).chance(pairs, True) == exact
    if not seed % 3:
        cuts = {each for each in states if each not in working and all(each - {name} in working for name in each)}
        assert set(map(frozenset, minimal_cuts(tree, names))) == cuts


@pytest.mark.parametrize("seed", range(40))
def test_a_large_tree_against_its_diagram_as_written(seed):
    generator = random.Random(seed)
    tree = random_tree(generator, generator.randint(51, 70), ANY if seed % 2 else COHERENT)
    exact = {name: Rational(generator.randint(1, 99), 100) for name in names_in(tree)}
    pairs, written = in_floats(exact), Diagram.as_written(tree)
    expected = written.chance(pairs, True), written.chance(pairs, False)
    assert InModules(tree).pair(pairs) == pytest.approx(expected, rel=1e-11, abs=0)
    assert Diagram(tree).slopes(exact) == pytest.approx(written.slopes(exact), rel=1e-11, abs=1e-50)


@pytest.mark.parametrize("seed", range(40))
def test_modules_share_nothing_and_every_order_has_all_their_leaves(seed, always_simplified):
    modules = modules_of(random_tree(random.Random(seed), 40, ANY)).gates
    taken = set()
    for gates in modules.values():
        leaves = {abs(each) for _need, inputs in gates.values() for each in inputs} - gates.keys()
        assert not taken & leaves
        taken |= leaves
        assert all(sorted(order) == sorted(leaves) for order in orders_for(gates))
    assert taken >= set(list(modules)[:-1])


def test_what_is_absorbed_or_always_together_needs_no_variable():
    shared, supply = Gate(2, ("a", "b")), Gate(1, ("p", "q"))
    absorbed = Gate(2, (shared, Gate(1, (shared, "c"))))
    assert not InModules(absorbed).diagrams
    trains = Gate(2, tuple(Gate(5, ("a", "b", supply, f"pump{index}", f"valve{index}")) for index in range(3)))
    assert [len(each.names) for each in InModules(trains).diagrams.values()] == [4]


def test_a_diagram_is_read_without_a_temporary_folder(monkeypatch, tmp_path):
    vote = Gate(40, tuple(f"e{index}" for index in range(80)))
    pairs = dict.fromkeys(vote.names, (Fraction(1, 2), Fraction(1, 2)))
    exact = Fraction(sum(math.comb(80, count) for count in range(40, 81)), 2**80)
    monkeypatch.setattr(node_tables, "_BYTES_AT_ONCE", 100)
    assert Diagram(vote).chance(pairs, True) == exact
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert Diagram(vote).chance(pairs, True) == exact


def crossed_pairs(count, chance):
    """All of one kind, all of the other, or both of a pair: with each kind kept together, 2^count nodes."""
    first, second = ([f"{kind}{index}" for index in range(count)] for kind in "ab")
    gates = {f"P{index}": f"and(a{index}, b{index})" for index in range(count)}
    gates |= {"A": f"and({', '.join(first)})", "B": f"and({', '.join(second)})", "P": f"or({', '.join(gates)})"}
    tree = {"kind": "fault_tree", "top": "T", "gates": gates | {"T": "or(A, B, P)"}, "each": {"unreliability": chance}}
    return json.dumps(tree)


@pytest.mark.parametrize("chance", ["0.3", "1e-40"])
def test_a_tree_that_needs_its_variables_interleaved(chance):
    q, count = Fraction(chance), 60
    exact = 1 - (1 - q * q) ** count + 2 * (q * (1 - q)) ** count
    text = crossed_pairs(count, chance)
    assert value(text, "unreliability") == pytest.approx(float(exact), rel=1e-12, abs=0)
    assert "find its modules" in as_text(derive(text, "unreliability"))
    assert len(derive(text, "cuts").results[0].value) == count + 2


def test_a_tree_that_no_order_tames_is_refused(monkeypatch):
    monkeypatch.setattr(diagram, "capacities", lambda _variables: [(1 << 12, 1 << 11, 1)])
    generator, names = random.Random(1), [f"e{index}" for index in range(60)]
    tree = Gate(200, tuple(Gate(1, tuple(generator.sample(names, 3))) for _cut in range(200)))
    with pytest.raises(TooLarge, match="Simulate it"):
        Evaluation(tree).pair(dict.fromkeys(names, (0.5, 0.5)))
