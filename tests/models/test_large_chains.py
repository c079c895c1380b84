"""Chains past the book's size, against exact linear algebra at one point."""

import math
import random
from fractions import Fraction

import flint
import pytest
from helpers import chain, derive, is_formula, model, run, value
from sympy import Rational, Symbol

from symrel.algebra.balls import value_at
from symrel.algebra.written import symbols_of
from symrel.derivation import Relation
from symrel.messages import InputError, NoAnswer, TooLarge
from symrel.models import Request
from symrel.models.declarations import Declarations
from symrel.models.markov.independence import units_of
from symrel.reading.documents import MAX_NODES, Document, parse_document
from symrel.reading.formulas import read_amount
from symrel.render.formats import as_text


def units(count, crews=None):
    rates = {}
    for state in range(2**count):
        failed = [unit for unit in range(count) if state >> unit & 1]
        rates |= {(state, state | 1 << unit): f"lambda_{unit + 1}" for unit in range(count) if unit not in failed}
        rates |= {(state, state ^ 1 << unit): f"mu_{unit + 1}" for unit in failed[:crews]}
    return rates


def row(size, onward, back):
    return {(i, i + 1): onward(i) for i in range(size - 1)} | {(i + 1, i): back(i) for i in range(size - 1)}


def shuffled(rates, down, start=0, seed=0):
    size = 1 + max(map(max, rates))
    number = random.Random(seed).sample(range(size), size)
    listed = ", ".join(f"s{number[state]}" for state in down)
    edges = {(number[a], number[b]): rate for (a, b), rate in rates.items()}
    return chain(edges, size, f"down: [{listed}]\ninitial: s{number[start]}\n")


def exact_values(diagram, point):
    size, down = len(diagram), sorted(diagram.down)
    rates = flint.fmpq_mat(size, size)
    for (source, target), rate in diagram.rates.items():
        number = rate.xreplace(point)
        rates[target, source] += flint.fmpq(number.p, number.q)
        rates[source, source] -= flint.fmpq(number.p, number.q)
    up = diagram.up
    times = flint.fmpq_mat([[-rates[a, b] for b in up] for a in up]).solve(
        flint.fmpq_mat([[int(state in diagram.initial)] for state in up])
    )
    steady = flint.fmpq_mat([[1] * size, *rates.tolist()[1:]]).solve(flint.fmpq_mat([[1]] + [[0]] * (size - 1)))
    frequency = sum(steady[a, 0] * rates[b, a] for a in down for b in up)
    unavailability = sum(steady[state, 0] for state in down)
    found = {
        "mttf": [sum(times.entries())],
        "steady-state": steady.entries(),
        "availability": [1 - unavailability],
        "frequency": [frequency],
        "down-time": [unavailability / frequency],
        "state-frequencies": [-steady[state, 0] * rates[state, state] for state in range(size)],
    }
    return {name: [Rational(int(x.p), int(x.q)) for x in numbers] for name, numbers in found.items()}


def by_the_steps(derivation, point):
    """Every name takes its value from a relation that can give it; then all relations must hold exactly."""
    known = dict(point)
    relations = [line.terms for step in derivation.steps for line in step.lines if isinstance(line, Relation)]
    for _round in range(len(relations)):
        for name, *sides in (terms for terms in relations if terms[0].is_Symbol and terms[0] not in known):
            if ready := [side for side in sides if symbols_of(side) <= known.keys()]:
                known[name] = value_at(ready[0], known)
    for terms in relations:
        assert len({value_at(side, known) for side in terms}) == 1, terms[0]
    return known


def assert_right(text, quantities=None):
    loaded, generator = model(text), random.Random(1)
    point = {symbol: Rational(generator.randint(1, 99)) for symbol in sorted(loaded.chain.symbols, key=str)}
    for quantity, exact in exact_values(loaded.chain, point).items():
        if quantities is None or quantity in quantities:
            derivation = loaded.derive(Request(quantity))
            assert [value_at(result.form, point) for result in derivation.results] == exact, quantity
            shown = as_text(derivation)
            assert len(shown) < 20_000
            if len(loaded.chain) <= 16 and quantity in ("mttf", "down-time") and "(I − Q)" not in shown:
                assert by_the_steps(derivation, point)[derivation.results[0].line.terms[0]] == exact[0]


@pytest.mark.parametrize(("count", "crews"), [(3, 1), (3, 2), (4, 1), (3, None), (4, None), (6, None)])
def test_distinct_units(count, crews):
    assert_right(shuffled(units(count, crews), [2**count - 1], seed=count))


@pytest.mark.parametrize("seed", range(20))
def test_random_chains_with_many_rates(seed):
    generator = random.Random(seed)
    size = generator.randint(8, 11)
    edges = [(i, (i + 1) % size) for i in range(size)] + [tuple(generator.sample(range(size), 2)) for _ in range(7)]
    shapes = ["a_{}", "a_{}", "2*a_{}", "a_{} + b", "1/a_{}", "3"]
    rates = {edge: generator.choice(shapes).format(generator.randint(1, 12)) for edge in edges}
    assert_right(shuffled(rates, generator.sample(range(1, size), 2), seed=seed))


@pytest.mark.parametrize("size", [9, 40])
@pytest.mark.parametrize(
    ("onward", "back"),
    [
        (lambda i: f"{50 - i}*lambda", lambda i: f"{min(i + 1, 3)}*mu"),
        (lambda i: f"lambda_{i}", lambda i: f"mu_{i}"),
        (lambda i: f"1/(m + {i % 2})" if i < 5 else "1/m", lambda i: "2/(3*r)"),
    ],
)
@pytest.mark.parametrize("start", [0, 3])
def test_birth_death_chains(size, onward, back, start):
    assert_right(shuffled(row(size, onward, back), [size - 2, size - 1], start))


@pytest.mark.parametrize("start", range(1, 15))
def test_independent_units_from_any_start(start):
    rates = {edge: rate.replace("4", "3") for edge, rate in units(4).items()}
    text = shuffled(rates, [15 - start // 2], start // 3, seed=start)
    assert len(units_of(model(text).chain)) == 4
    assert_right(text, ["mttf"])


@pytest.mark.parametrize("edge", list(units(3))[:-3])
def test_one_changed_transition_ends_independence(edge):
    for rates in (units(3) | {edge: "x"}, {other: rate for other, rate in units(3).items() if other != edge}):
        assert units_of(model(shuffled(rates, [7])).chain) is None
    assert_right(shuffled(units(3) | {edge: "x"}, [7]), ["mttf"])


def test_four_units_with_one_crew_as_blocks_and_to_leading_order():
    text = "kind: blocks\nsystem: parallel(1, 2, 3, 4)\ncrews: 1\n"
    data = {f"{base}_{unit}": unit + len(base) for base in ("lambda", "r") for unit in (1, 2, 3, 4)}
    point = {Symbol(name): Rational(number) for name, number in data.items()}
    rare = {symbol: number / 10**20 if "lambda" in symbol.name else number for symbol, number in point.items()}
    for quantity in ("mttf", "unavailability"):
        form = derive(text + "each: {}\n", quantity).results[0].form
        assert symbols_of(form) == point.keys()
        assert float(value_at(form, point)) == pytest.approx(value(text, quantity, data), rel=1e-14)
        leading = derive(text, quantity, approximate=True).results[0].form
        assert 0 < abs(value_at(leading, rare) / value_at(form, rare) - 1) < 1e-15


def test_the_leading_order_of_five_independent_units():
    found = derive(shuffled(units(5), [31]), "mttf", approximate=True).results[0]
    odds = "*".join(f"mu_{unit}/lambda_{unit}" for unit in range(1, 6))
    assert is_formula(found, f"{odds}/(mu_1 + mu_2 + mu_3 + mu_4 + mu_5)")


@pytest.mark.parametrize("quantity", ["mttf", "steady-state"])
def test_five_units_with_one_crew_are_refused_with_advice(quantity):
    with pytest.raises(TooLarge, match=r"numbers.*copies.*truncate.*simulate"):
        derive(shuffled(units(5, 1), [31]), quantity)


@pytest.mark.parametrize("seed", range(6))
def test_stiff_chains_of_numbers(seed):
    generator, size = random.Random(seed), 70
    rates = row(size, lambda i: f"1e-{7 if i % 20 == 19 else 0}", lambda i: generator.randint(1, 2))
    rates |= {(a, a - generator.randint(2, 5)): "0.25" for a in generator.sample(range(5, size), 20)}
    loaded = model(shuffled(rates, range(62, size), seed=seed))
    for quantity, exact in exact_values(loaded.chain, {}).items():
        found = [float(result.value) for result in loaded.derive(Request(quantity)).results]
        assert found == pytest.approx(list(map(float, exact)), rel=1e-11, abs=0)


def test_a_large_chain_with_two_ends_and_states_that_are_never_reached():
    rates = {edge: rate for edge, rate in row(101, lambda i: 2, lambda i: 1).items() if edge[0] not in (0, 100)}
    text = chain(rates | {(101, 5): 1}, 102, "initial: {s1: 0.5, s2: 0.5}\n")
    assert value(text, "steady-state") == pytest.approx(0.375)
    assert value(text + "down: [s0, s100]", "absorption") == pytest.approx(0.375)
    assert value(text + "down: [s0, s100]", "mttf") == pytest.approx(100 * 0.625 - 1.5)
    with pytest.raises(NoAnswer, match=r"never fails \(s0\)"):
        derive(text + "down: [s100]", "mttf")


def test_thousands_of_states_from_a_file(tmp_path):
    size, path = 4000, tmp_path / "stages.yaml"
    path.write_text(chain({(i, i + 1): "2 /h" for i in range(size)}, size + 1, f"down: [s{size}]"))
    output = run("derive", path, "mttf").output
    assert "2000 h" in output
    assert len(output) < 1000
    mean = 2 * 1900
    erlang = math.fsum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(size, 2 * size))
    assert value(path.read_text(), "unreliability", {"t": "1900 h"}) == pytest.approx(erlang, rel=1e-9)


def test_a_large_discrete_chain_over_time():
    rates = {(i, j): 0.5 for i in range(250) for j in (i, i + 1)}
    text = chain(rates, 251, "down: [s250]\nvalues: {n: 260}", "discrete")
    exact = Fraction(sum(math.comb(260, k) for k in range(250, 261)), 2**260)
    assert value(text, "unreliability") == pytest.approx(float(exact), rel=1e-12, abs=0)


def test_a_mean_time_beyond_floats_is_refused():
    with pytest.raises(TooLarge, match="powers of ten"):
        derive(shuffled(row(200, lambda i: "1e-3", lambda i: 1), [199]), "mttf")


def test_twelve_units_with_one_crew():
    names = ", ".join(f"C{i}" for i in range(12))
    rows = "".join(f"  C{i}: {{failure_rate: 0.01, repair_rate: 1}}\n" for i in range(12))
    weights = [math.perm(12, k) / 100**k for k in range(13)]
    found = value(f"kind: blocks\nsystem: parallel({names})\ncrews: 1\ncomponents:\n{rows}", "unavailability")
    assert found == pytest.approx(weights[-1] / sum(weights), rel=1e-12, abs=0)


@pytest.mark.parametrize("number", ["3", "007", "0.50", "8.760", "1e-4", "2.5E+03", "0"])
@pytest.mark.parametrize("unit", ["", " /h", "/day", " h", " km", " FIT", " m", "/m", " x", " e"])
def test_plain_numbers_are_read_as_the_parser_reads_them(number, unit):
    assert Declarations(Document({}), {}, {}).read(number + unit, None) == read_amount(number + unit)


@pytest.mark.parametrize(
    ("last", "cause"), [("2", "has none"), ("2 h", "must be a rate"), ("-2 /h", "negative"), ("2 /moon", "unit")]
)
def test_a_fault_among_plain_numbers_is_found(last, cause):
    with pytest.raises(InputError, match=f"model.yaml:7: .*{cause}"):
        model(chain({(0, 1): "1 /h", (1, 2): "3 /h", (2, 0): last}, 3))


def test_plain_numbers_keep_their_units():
    rates = {(0, 1): "1 /h", (1, 2): "12 /day", (2, 3): "6 /day", (3, 4): "2 /h"}
    assert value(chain(rates, 5, "down: [s4]"), "mttf") == 7.5


def test_a_large_file_still_knows_its_lines():
    document = parse_document(f"a: [{'1,' * MAX_NODES}]\nb:\n- {{x: 1, y: 2}}\n- x: 1\n  y: 2\n", "large")
    assert [document.place("b", item, key).line for item in (0, 1) for key in "xy"] == [3, 3, 4, 5]
