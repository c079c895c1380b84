"""Random models, against numerical linear algebra and the enumeration of all states."""

import itertools
import random

import numpy
import pytest
from helpers import at, chain, derive, value
from scipy.integrate import quad
from scipy.linalg import expm

from symrel.messages import NoAnswer, TooLarge


def random_chain(seed, symbolic):
    generator = random.Random(seed)
    size = generator.randint(2, 5)
    edges = [edge for edge in itertools.permutations(range(size), 2) if generator.random() < 0.5] or [(0, 1)]
    values = {name: generator.randint(1, 30) / 10 for name in "abc"}
    rates = {edge: (generator.randint(1, 3), generator.choice("abc")) for edge in edges}
    matrix = numpy.zeros((size, size))
    for edge, (count, name) in rates.items():
        matrix[edge] = count * values[name]
    spelt = {edge: f"{k}*{name}" if symbolic else f"{k * values[name]:.1f}" for edge, (k, name) in rates.items()}
    given = ", ".join(f"{name}: {number}" for name, number in values.items())
    return chain(spelt, size, f"down: [s{size - 1}]\nvalues: {{{given}, t: 0.8}}"), matrix - numpy.diag(
        matrix.sum(axis=1)
    )


def values(text, quantity, **options):
    return [float(result.value) for result in derive(text, quantity, **options).results]


@pytest.mark.parametrize("seed", range(60))
def test_continuous_chains(seed):
    text, matrix = random_chain(seed, symbolic=seed % 2)
    limit = expm(matrix * 1e4)[0]
    assert values(text, "steady-state") == pytest.approx(limit, abs=1e-8)
    assert values(text, "transient") == pytest.approx(expm(matrix * 0.8)[0], abs=1e-10)
    assert value(text, "frequency") == pytest.approx(-limit[-1] * matrix[-1, -1], abs=1e-7)
    stopped = numpy.vstack([matrix[:-1], numpy.zeros(len(matrix))])
    assert value(text, "unreliability") == pytest.approx(expm(stopped * 0.8)[0, -1], abs=1e-10)
    if expm(stopped * 1e5)[0, -1] < 1 - 1e-6:
        with pytest.raises(NoAnswer):
            derive(text, "mttf")
    else:
        reached = numpy.flatnonzero(expm(stopped)[0, :-1] > 1e-12)
        times = numpy.linalg.solve(-matrix[numpy.ix_(reached, reached)], numpy.ones(len(reached)))
        assert value(text, "mttf") == pytest.approx(times[0])


@pytest.mark.parametrize("seed", range(40))
def test_discrete_chains(seed):
    generator = random.Random(seed)
    size = generator.randint(2, 4)
    matrix = numpy.zeros((size, size))
    for row, _quarter in itertools.product(range(size), range(generator.choice([1, 2, 4]))):
        matrix[row, generator.randrange(size)] += 1
    matrix /= matrix.sum(axis=1, keepdims=True)
    text = chain({edge: matrix[edge] for edge in numpy.ndindex(size, size) if matrix[edge]}, size, time="discrete")
    averaged = sum(numpy.linalg.matrix_power(matrix, 2400 + k)[0] for k in range(12)) / 12
    assert values(text, "steady-state") == pytest.approx(averaged, abs=1e-9)
    for n in (0, 1, 2, 5):
        power = numpy.linalg.matrix_power(matrix, n)
        assert values(text, "transient", settings={"n": n}) == pytest.approx(power[0], abs=1e-12)
        assert numpy.array(derive(text, "power", {"n": n}).results[0].value, float) == pytest.approx(power.T)


def random_structure(generator, names, depth=0):
    """Its text, and whether it works given the set of failed components."""
    if depth > 2 or (depth and generator.random() < 0.5):
        name = generator.choice(names)
        return name, lambda failed: name not in failed
    texts, tests = zip(
        *(random_structure(generator, names, depth + 1) for _ in range(generator.randint(2, 3))), strict=True
    )
    need = generator.randint(1, len(texts))
    head = "parallel(" if need == 1 else "series(" if need == len(texts) else f"k_of_n({need}, "
    return head + ", ".join(texts) + ")", lambda failed: sum(test(failed) for test in tests) >= need


def subsets(names):
    return [frozenset(chosen) for count in range(len(names) + 1) for chosen in itertools.combinations(names, count)]


def chance_of_working(works, reliabilities):
    return sum(
        numpy.prod([1 - r if name in failed else r for name, r in reliabilities.items()])
        for failed in subsets(reliabilities)
        if works(failed)
    )


@pytest.mark.parametrize("seed", range(50))
def test_structures_without_repair(seed):
    generator = random.Random(seed)
    system, works = random_structure(generator, "ABCDEF")
    rates = {name: generator.randint(1, 20) / 10 for name in "ABCDEF" if name in system}
    text = f"kind: blocks\nsystem: {system}"

    def reliability(time):
        return chance_of_working(works, {name: numpy.exp(-rate * time) for name, rate in rates.items()})

    found = at(
        derive(text, "reliability").results[0], **{f"R_{name}": numpy.exp(-rate) for name, rate in rates.items()}
    )
    assert found == pytest.approx(reliability(1))
    assert value(text, "mttf", {f"lambda_{name}": rate for name, rate in rates.items()}) == pytest.approx(
        quad(reliability, 0, numpy.inf)[0]
    )
    cuts = {s for s in subsets(rates) if not works(s) and all(works(s - {name}) for name in s)}
    paths = {
        s for s in subsets(rates) if works(rates.keys() - s) and not any(works(rates.keys() - (s - {n})) for n in s)
    }
    assert set(map(frozenset, derive(text, "cuts").results[0].value)) == cuts
    assert set(map(frozenset, derive(text, "paths").results[0].value)) == paths


@pytest.mark.parametrize("seed", range(40))
def test_repairable_structures_with_crews(seed):
    generator = random.Random(seed)
    system, works = random_structure(generator, "ABCDE")
    names = [name for name in generator.sample("ABCDE", 5) if name in system]
    rates = {name: generator.choice([(0.1, 1), (0.1, 1), (0.3, 2)]) for name in names}
    crews = generator.choice([1, 2, 9])
    rows = "".join(f"  {name}: {{failure_rate: l{r[1]}, repair_rate: m{r[1]}}}\n" for name, r in rates.items())
    text = f"kind: blocks\nsystem: {system}\ncrews: {crews}\nvalues: {{l1: 0.1, m1: 1, l2: 0.3, m2: 2}}\ncomponents:\n{rows}"
    states = subsets(names)
    matrix = numpy.zeros((len(states), len(states)))
    for index, failed in enumerate(states):
        for name in set(names) - failed:
            matrix[index, states.index(failed | {name})] = rates[name][0]
        for name in [name for name in names if name in failed][:crews]:
            matrix[index, states.index(failed - {name})] = rates[name][1]
    matrix -= numpy.diag(matrix.sum(axis=1))
    limit, up = expm(matrix * 1e3)[0], numpy.array([works(failed) for failed in states])
    frequency = limit[up] @ matrix[numpy.ix_(up, ~up)].sum(axis=1)
    exact = {"unavailability": limit[~up].sum(), "availability": limit[up].sum(), "frequency": frequency}
    for quantity, expected in exact.items():
        assert value(text, quantity) == pytest.approx(expected)
        low, bound = values(text, quantity, truncate=2)
        assert low - 1e-9 <= expected <= low + bound + 1e-9
    assert value(text, "repair-time") == pytest.approx(exact["unavailability"] / frequency)
    assert value(text, "mttf") == pytest.approx(numpy.linalg.solve(-matrix[numpy.ix_(up, up)], numpy.ones(up.sum()))[0])


def test_a_large_stiff_chain_keeps_its_digits():
    size = 300
    rates = {(i, i + 1): "0.001" for i in range(size - 1)} | {(i + 1, i): "1" for i in range(size - 1)}
    found = values(chain(rates, size), "steady-state")
    assert found[20] == pytest.approx(0.999e-60, rel=1e-12)


def test_long_and_deep_diagrams():
    names = ", ".join(f"C{i}" for i in range(200))
    text = f"kind: blocks\nsystem: series({names})\neach: {{failure_rate: 1e-4, repair_time: 10}}"
    assert value(text, "repair-time") == pytest.approx((1.001**200 - 1) / 0.02)
    assert value(text, "unavailability", truncate=1) == pytest.approx(0.2 / 1.001**200)
    system, exact = "A0", 0.9
    for level in range(1, 120):
        system = f"{'series' if level % 2 else 'parallel'}(A{level}, {system})"
        exact = 0.9 * exact if level % 2 else 1 - 0.1 * (1 - exact)
    assert value(f"kind: blocks\nsystem: {system}\neach: {{reliability: 0.9}}", "reliability") == pytest.approx(exact)


def test_many_components_are_solved_in_numbers_or_refused():
    system = "kind: blocks\nsystem: k_of_n(30, " + ", ".join(f"C{i}" for i in range(60)) + ")\n"
    assert value(system + "each: {reliability: 0.5}", "reliability") == pytest.approx(0.5512890865)
    with pytest.raises(TooLarge):
        derive(system, "reliability")
