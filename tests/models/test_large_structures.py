"""Networks and diagrams past the book's size, against enumeration and known values."""

import itertools
import json
import math
import random
from fractions import Fraction

import networkx
import pytest
from helpers import derive, is_formula, model, value
from sympy import Rational, Symbol

from symrel.algebra.balls import value_at
from symrel.messages import NoAnswer, TooLarge
from symrel.models import Request
from symrel.models.systems.evaluation import Evaluation
from symrel.models.systems.factorising import _folded, in_gates
from symrel.models.systems.mesh import Link, Mesh, stretches
from symrel.models.systems.minimal_sets import minimal_cuts
from symrel.models.systems.structure import Gate, works
from symrel.render.formats import as_text


def joined(links, failed):
    graph = networkx.DiGraph([e for c, a, b, one in links if c not in failed for e in [(a, b), (b, a)][: 2 - one]])
    return "s" in graph and "t" in graph and networkx.has_path(graph, "s", "t")


def subsets(names):
    return (frozenset(itertools.compress(names, down)) for down in itertools.product((0, 1), repeat=len(names)))


def assert_evaluates(structure, names, is_working, generator):
    pairs = {name: (p := Fraction(generator.randint(1, 9), 10), 1 - p) for name in names}
    working = {failed for failed in subsets(names) if is_working(failed)}
    exact = sum(math.prod(pairs[name][name in failed] for name in names) for failed in working)
    assert Evaluation(structure).pair(pairs) == (exact, 1 - exact)
    assert all(works(structure, failed) == (failed in working) for failed in subsets(names))
    return working


@pytest.mark.parametrize("seed", range(120))
def test_the_sweep_of_any_network(seed):
    generator = random.Random(seed)
    # With few components for many links, they repeat within and between the stretches.
    count = generator.randint(3, 9) if seed % 3 else generator.randint(10, 16)
    names = [f"C{i if seed % 3 else generator.randrange(8)}" for i in range(count)]
    nodes, share = "stuvwxyz"[: generator.randint(3, 8)], generator.choice([0, 0.3, 1])
    links = [Link(name, *generator.sample(nodes, 2), generator.random() < share) for name in names]
    meshes, names = stretches(links, "s", "t"), sorted(set(names))
    assert bool(meshes) == joined(links, ())
    if meshes:
        structure = Gate(len(meshes), tuple(meshes))
        working = assert_evaluates(structure, names, lambda failed: joined(links, failed), generator)
        cuts = {s for s in subsets(names) if s not in working and all(s - {name} in working for name in s)}
        for form in (structure, in_gates(structure)):
            assert set(map(frozenset, minimal_cuts(form, names))) == cuts


@pytest.mark.parametrize("seed", range(60))
def test_modules_with_and_without_repeats(seed):
    generator, names = random.Random(seed), list("ABCDEFGH")
    nodes = names + generator.sample(names, seed % 3)
    while len(nodes) > 1:
        generator.shuffle(nodes)
        count = min(len(nodes), generator.randint(2, 5))
        nodes[:count] = [Gate(generator.randint(1, count), tuple(nodes[:count]), generator.random() < 0.2)]
    assert_evaluates(nodes[0], names, lambda failed: works(nodes[0], failed), generator)


def network(pairs, source, sink, each, one_way=False):
    links = [
        {"component": f"L{i}"} | ({"from": a, "to": b} if one_way else {"between": [a, b]})
        for i, (a, b) in enumerate(pairs)
    ]
    return json.dumps({"kind": "network", "source": source, "sink": sink, "links": links, "each": each})


def grid(side, each, **options):
    pairs = [(str(a), str(b)) for a, b in networkx.grid_2d_graph(side, side).edges]
    random.Random(side).shuffle(pairs)
    return network(pairs, "(0, 0)", str((side - 1, side - 1)), each, **options)


def bridges(count, each):
    ends = ("nu", "nv", "uv", "uN", "vN")
    pairs = [[f"n{i + 1}" if end == "N" else f"{end}{i}" for end in pair] for i in range(count) for pair in ends]
    return network(pairs, "n0", f"n{count}", each)


@pytest.mark.parametrize("one_way", [False, True])
def test_an_8_by_8_grid_when_only_its_shortest_paths_count(one_way):
    text = grid(8, {"reliability": "1e-15"}, one_way=one_way)
    assert value(text, "reliability") == pytest.approx(math.comb(14, 7) * 1e-210, rel=1e-10, abs=0)


def test_a_grid_in_numbers_as_a_polynomial_and_by_its_sets():
    polynomial = derive(grid(5, {"reliability": "R"}), "reliability").results[0].form
    text = grid(5, {"unreliability": "1e-8"})
    exact = 1 - value_at(polynomial, {Symbol("R"): 1 - Rational(1, 10**8)})
    assert value(text, "unreliability") == pytest.approx(float(exact), rel=1e-12, abs=0)
    assert float(exact) == pytest.approx(2e-16, rel=1e-6, abs=0)
    # The number of self-avoiding walks between opposite corners.
    assert len(derive(text, "paths").results[0].value) == 8512


def test_a_hundred_bridges():
    one = 2 * 0.9**2 + 2 * 0.9**3 - 5 * 0.9**4 + 2 * 0.9**5
    derivation = derive(bridges(100, {"reliability": "0.9"}), "reliability")
    assert float(derivation.results[0].value) == pytest.approx(one**100, rel=1e-12)
    assert len(as_text(derivation)) < 1500
    in_symbols = derive(bridges(100, {"reliability": "R"}), "reliability").results[0]
    assert is_formula(in_symbols, "(2*R^2 + 2*R^3 - 5*R^4 + 2*R^5)^100")
    assert len(derive(bridges(100, None), "cuts").results[0].value) == 400


def test_large_networks_agree_with_one_of_their_stretches():
    each = {"failure_rate": "0.01", "repair_rate": "0.5"}
    one, many = bridges(1, each), bridges(8, each)
    assert value(many, "availability") == pytest.approx(value(one, "availability") ** 8, rel=1e-13)
    assert value(many, "failure-rate") == pytest.approx(8 * value(one, "failure-rate"), rel=1e-12)
    share = value(many, "availability") / value(one, "availability")
    assert value(many, "birnbaum") == pytest.approx(share * value(one, "birnbaum"), rel=1e-12)
    closed_form = derive(bridges(8, {"failure_rate": "lambda"}), "mttf").results[0].form
    exact = float(value_at(closed_form, {Symbol("lambda"): Rational(1, 100)}))
    assert value(bridges(8, {"failure_rate": "0.01"}), "mttf") == pytest.approx(exact, rel=1e-9)


def test_many_branches_side_by_side_are_not_wide():
    pairs = [pair for i in range(60) for pair in (("s", f"a{i}"), (f"a{i}", f"b{i}"), (f"b{i}", "t"))]
    found = value(network(pairs, "s", "t", {"reliability": "0.9"}), "unreliability")
    assert found == pytest.approx((1 - 0.9**3) ** 60, rel=1e-12, abs=0)


def test_a_network_that_is_too_wide_or_has_too_many_symbols_is_refused():
    complete = [(str(a), str(b)) for a, b in itertools.combinations(range(20), 2)]
    with pytest.raises(TooLarge, match="Simulate"):
        derive(network(complete, "0", "1", {"reliability": "0.9"}), "reliability")
    with pytest.raises(TooLarge, match="numbers"):
        derive(grid(6, None), "reliability")


def blocks(system, count, each):
    return f"kind: blocks\nsystem: {system % ', '.join(f'C{i}' for i in range(count))}\neach: {each}"


def test_fifty_out_of_a_hundred_keeps_the_digits_of_a_rare_failure():
    exact = sum(Fraction(math.comb(100, k) * 99**k, 100**100) for k in range(50))
    found = value(blocks("k_of_n(50, %s)", 100, "{reliability: 0.99}"), "unreliability")
    assert found == pytest.approx(float(exact), rel=1e-12, abs=0)


def test_a_chance_below_the_range_of_floats():
    derivation = derive(blocks("parallel(%s)", 400, "{reliability: 0.9}"), "unreliability")
    assert float(derivation.results[0].value * 10**400) == pytest.approx(1, rel=1e-14)


def test_a_long_formula_is_in_the_result_and_not_in_the_steps():
    derivation = derive(blocks("parallel(%s)", 1000, "{}"), "unreliability")
    assert "too long to print" in " ".join(as_text(derivation).split())
    assert value_at(derivation.results[0].form, {Symbol(f"R_C{i}"): Rational(1, 2) for i in range(1000)}) * 2**1000 == 1


def test_negated_gates_in_the_long_run():
    text = "kind: fault_tree\ntop: T\ngates: {T: 'or(xor(A, B), and(C, not(D)))'}\neach: {failure_rate: 1%s}"
    loaded = model(text % ", repair_rate: 3")
    for quantity in ("unavailability", "frequency"):
        by_chain = loaded.derive(Request(quantity, method="balance")).results[0].value
        assert float(loaded.derive(Request(quantity)).results[0].value) == pytest.approx(float(by_chain))
    assert value(text % ", repair_rate: 3", "availability") == pytest.approx((1 - 6 / 16) * (1 - 3 / 16))
    with pytest.raises(NoAnswer, match="can help"):
        derive(text % "", "mttf")


def test_a_tiny_importance_keeps_its_digits():
    derivation = derive(blocks("series(parallel(%s), X)", 25, "{reliability: 0.9}"), "birnbaum")
    found = [float(result.value) for result in derivation.results]
    assert found == pytest.approx([0.9e-24] * 25 + [1], rel=1e-12, abs=0)


def test_a_link_on_no_path_is_no_member_of_a_large_network():
    # The way back from b to a is only reached through a.
    pairs = [
        (f"{a}{i}", f"s{i + 1}" if b == "t" else f"{b}{i}") for i in range(8) for a, b in ("sa", "ab", "ba", "bt", "st")
    ]
    text = network(pairs, "s0", "s8", {"reliability": "0.9"}, one_way=True)
    assert len(derive(text, "birnbaum").results) == 32
    assert value(text, "reliability") == pytest.approx((1 - 0.1 * (1 - 0.9**3)) ** 8)


def test_a_method_is_no_obstacle_where_numbers_are_used():
    text = grid(6, {"reliability": "0.9"})
    assert value(text, "reliability", method="decomposition") == value(text, "reliability")


@pytest.mark.parametrize("seed", range(60))
def test_merging_links_in_series_and_in_parallel_keeps_the_structure(seed):
    rng = random.Random(seed)
    links = [Link(rng.choice("ABCDEFGHIJ"), *rng.sample("stuvwx", 2), rng.random() < 0.3) for _link in range(8)]
    folded = _folded(Mesh(links, "s", "t"))
    for failed in subsets(sorted({link.component for link in links})):
        assert works(folded, failed) == joined(links, failed)


def test_many_paths_do_not_stop_a_formula_that_is_short():
    ends = [(f"n{i}", f"n{i + 1}") for i in range(11)] * 2 + [("n0", "n11")]
    links = [{"component": f"c{index}", "between": pair} for index, pair in enumerate(ends)]
    network = json.dumps({"kind": "network", "source": "n0", "sink": "n11", "links": links})
    half = {Symbol(f"R_c{index}"): Rational(1, 2) for index in range(len(ends))}
    for method in (None, "paths"):
        form = derive(network, "reliability", method=method).results[0].form
        assert value_at(form, half) == 1 - (1 - Rational(3, 4) ** 11) / 2


def test_equal_components_share_one_formula_for_their_importance():
    found = derive(blocks("series(%s)", 600, "{reliability: R}"), "birnbaum").results
    assert len(found) == 600 and is_formula(found[-1], "R^599")
