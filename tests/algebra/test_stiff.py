"""Each way to the steady state of a chain of numbers, against exact fractions and known answers."""

import random
from fractions import Fraction

import flint
import numpy
import pytest
from scipy.sparse import csr_array

from symrel.algebra import stiff
from symrel.messages import TooLarge


def matrix(rates, size):
    ends = numpy.array(list(rates), numpy.int32).T
    return csr_array((list(map(float, rates.values())), (ends[0], ends[1])), (size, size))


def exact_steady_state(rates, size):
    system = flint.fmpq_mat(size, size)
    for (source, target), rate in rates.items():
        rate = flint.fmpq(*Fraction(rate).as_integer_ratio())
        system[target, source] += rate
        system[source, source] -= rate
    for state in range(size):
        system[0, state] = 1
    found = system.solve(flint.fmpq_mat(size, 1, [1] + [0] * (size - 1)))
    return numpy.array([int(p.p) / int(p.q) for p in found.entries()])


def clustered(seed, weakest):
    """Clusters in a ring, with rare moves between them; the states are shuffled."""
    generator = random.Random(seed)
    count, members = generator.randint(2, 7), generator.randint(2, 8)
    number, rates = generator.sample(range(count * members), count * members), {}
    for cluster in range(count):
        states = number[cluster * members : (cluster + 1) * members]
        for place, state in enumerate(states):
            for target in {states[place - 1], generator.choice(states)} - {state}:
                rates[state, target] = generator.uniform(0.1, 10)
        rates[states[0], number[(cluster + 1) * members % len(number)]] = 10 ** -generator.uniform(0, weakest)
    return rates, len(number)


@pytest.mark.parametrize("weakest", [2, 10, 17, 40])
@pytest.mark.parametrize("seed", range(15))
def test_every_probability_keeps_its_digits(seed, weakest):
    rates, size = clustered(seed, weakest)
    exact, chain = exact_steady_state(rates, size), matrix(rates, size)
    assert stiff.stationary(chain, seed % size) == pytest.approx(exact, rel=1e-11, abs=0)
    with numpy.errstate(all="ignore"):
        ways = [
            stiff._by_elimination(chain),
            stiff._by_factorisation(chain),
            stiff._by_factorisation(chain, size),
            stiff._by_series(chain, 300, True),
        ]
    # A way that is not sure of its digits must give nothing.
    for weights in (weights for weights in ways if weights is not None):
        assert weights / weights.sum() == pytest.approx(exact, rel=1e-11, abs=0)
    assert weakest > 10 or (ways[1] is not None and ways[2] is not None)


def independent_units(count):
    failing = [10.0 ** -(2 + unit % 3) for unit in range(count)]
    rates = {
        (state, state ^ 1 << unit): 1.0 + unit if state >> unit & 1 else failing[unit]
        for state in range(2**count)
        for unit in range(count)
    }
    exact = numpy.ones(1)
    for unit, rate in enumerate(failing):
        exact = numpy.kron([1 + unit, rate], exact) / (1 + unit + rate)
    return matrix(rates, 2**count), exact


@pytest.mark.parametrize("way", [lambda chain: stiff._by_series(chain, 200, False), stiff._by_elimination])
def test_the_series_and_dense_blocks_on_independent_units(way):
    chain, exact = independent_units(9)
    weights = way(chain)
    assert weights / weights.sum() == pytest.approx(exact, rel=1e-12, abs=0)


@pytest.mark.parametrize("root", [0, 1500, 2999])
def test_probabilities_that_span_more_than_floats_hold(root):
    rates = {(i, i + 1): 1 for i in range(2999)} | {(i + 1, i): 3 for i in range(2999)}
    found = stiff.stationary(matrix(rates, 3000), root)
    assert found[:500] == pytest.approx([2 / 3 ** (i + 1) for i in range(500)], rel=1e-11, abs=0)


def test_a_reducible_chain_has_no_answer_here():
    assert stiff.stationary(matrix({(0, 1): 1, (1, 2): 1, (2, 1): 1}, 3), 0) is None
    assert stiff.stationary(matrix({(0, 1): 1, (1, 2): 1, (2, 1): 1}, 3), 1) is None


def test_a_row_with_long_steps_back_is_not_taken_for_a_band(monkeypatch):
    monkeypatch.setattr(stiff, "_MOST_SWEPT", 0)
    generator, size = random.Random(1), 30_000
    rates = {(i, generator.randrange(i)): 1 for i in range(1, size)} | {(i, i + 1): 1 for i in range(size - 1)}
    with pytest.raises(TooLarge, match="simulate"):
        stiff.stationary(matrix(rates, size), 0)


def test_a_state_that_all_others_touch():
    size = 20_000
    rates = {edge: 1 for i in range(size - 1) for edge in ((i, i + 1), (i + 1, i))}
    rates |= {(i, size): 1e-15 for i in range(size)} | {(size, i): 1 / size for i in range(size)}
    assert stiff.stationary(matrix(rates, size + 1), 0)[size] == pytest.approx(1e-15, rel=1e-11, abs=0)


def test_a_chain_that_would_fill_in_is_refused():
    generator, size = numpy.random.default_rng(1), 30_000
    steps = [numpy.roll(numpy.arange(size), 1), *(generator.permutation(size) for _ in range(3))]
    rates = {(a, b): 1 for step in steps for a, b in enumerate(step.tolist()) if a != b}
    with pytest.raises(TooLarge, match="simulate"):
        stiff.stationary(matrix(rates, size), 0)
