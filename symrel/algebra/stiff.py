"""The steady state of a large chain of numbers, with every probability right to its own last digits.

A plain sparse solve subtracts on the diagonal, and so loses rare events. Here a sparse factorisation is only trusted
once exact residuals confirm every entry; where they do not, states are eliminated without subtracting.
"""

from collections.abc import Callable
from typing import Any

import numpy
from scipy.linalg.lapack import dgbtrf, dgbtrs
from scipy.sparse import csc_array, csgraph, csr_array, diags_array
from scipy.sparse.linalg import splu

from ..messages import TooLarge, _

# Rates between different states, a row for each source, and a vector over the states.
Matrix = Any
Vector = Any
Solve = Callable[[Vector], Vector]

_LAST_DIGIT = 1e-15
# Each correction gains about as many digits as were right at first, so after a small first one none is needed.
_ONLY_CORRECTION = 1e-9
_LAST_CORRECTION = 1e-13
_FEWEST_SWEEPS = 20
_WIDEST_BAND = 24
# Smaller floats have lost digits to underflow.
TINY = 1e-280
_MOST_CORRECTIONS = 10
_MOST_OPERATIONS = 1.5e11
_MOST_SWEPT = 2e9
_MOST_DENSE = 6000
_BLOCK = 96


def _sources(rates: Matrix) -> Vector:
    return numpy.repeat(numpy.arange(rates.shape[0]), numpy.diff(rates.indptr))


def _within(change: Vector, weights: Vector, share: float) -> bool:
    return bool((abs(change) <= share * (weights + TINY)).all())


def _nearest_first(rates: Matrix, root: int) -> tuple[Matrix, Vector, Vector] | None:
    """The chain renumbered as a front spreads from the root, the new numbers, and how far back each was reached from.

    Neighbours then lie close together in memory. None unless every state leads to every other.
    """
    size = rates.shape[0]
    order, parents = csgraph.breadth_first_order(rates, root)
    if len(order) < size:
        return None
    places = numpy.empty(size, rates.indices.dtype)
    places[order] = numpy.arange(size)
    rows = rates[order]
    rates = csr_array((rows.data, places.take(rows.indices), rows.indptr), rates.shape)
    if csgraph.connected_components(rates, connection="strong")[0] > 1:
        return None
    return rates, places, numpy.arange(1, size) - places[parents[order[1:]]]


def _earliest(rates: Matrix) -> Vector:
    """The first state that each leads to; the root, whose equation is not used, aside."""
    return numpy.minimum.reduceat(numpy.where(rates.indices, rates.indices, rates.shape[0]), rates.indptr[:-1])


def _crossing_back(rates: Matrix, earliest: Vector) -> Vector:
    """After each state but the last, how many states would have to go for no transition to lead back past it."""
    size, states = len(earliest), numpy.arange(len(earliest))
    latest = states.copy()
    numpy.maximum.at(latest, rates.indices, _sources(rates))
    targets = states + 1 - numpy.bincount(latest, minlength=size).cumsum()
    sources = numpy.bincount(numpy.minimum(earliest, states), minlength=size).cumsum() - states - 1
    return numpy.minimum(targets, sources)[:-1]


def _operations(rates: Matrix, widths: Vector) -> float:
    """An estimate of a factorisation's work."""
    work = numpy.cumsum(widths.astype(float) ** 2)
    if work[-1] <= _MOST_OPERATIONS / 100 or len(widths) < _MOST_DENSE:
        return float(work[-1])
    # A wide front costs little if what lies beyond it falls apart, as the branches of a tree do.
    shares = []
    for cut in numpy.searchsorted(work, [work[-1] / 10, work[-1] / 2]):
        front = min(widths[cut], cut + 1)
        labels = csgraph.connected_components(rates[cut + 1 - front :, cut + 1 - front :], directed=False)[1]
        shares.append(((numpy.bincount(labels[:front]) / front) ** 3).sum())
    return float(work[-1] * max(shares))


def _by_series(rates: Matrix, sweeps: int, hopeful: bool) -> Vector | None:
    """Adds up the excursions from the first state by their number of steps, which soon ends where repair is quick.

    Unless `hopeful`, it gives up as soon as they turn out to be long.
    """
    exits = rates.sum(axis=1)
    keep = numpy.ones(len(exits))
    keep[0] = 0
    step = csc_array((rates.data * (keep / exits).take(rates.indices), rates.indices, rates.indptr), rates.shape)
    term, weights, before = 1 - keep, numpy.zeros(len(exits)), None
    for sweep in range(0, sweeps, 2):
        # Two steps at a time, since a state may only be reached at every other one.
        following = step @ term
        pair, term = term + following, step @ following
        weights += pair
        if sweep == _FEWEST_SWEEPS and not hopeful and term @ exits > exits[0] / 10:
            return None
        if before is not None and (pair <= 1e-6 * weights + TINY).all():
            # If no entry shrinks by less than this ratio now, none ever will: the tail is below a geometric one.
            ratio = (pair / numpy.maximum(before, TINY)).max()
            if ratio < 1 and _within(pair * (ratio / (1 - ratio)), weights, _LAST_DIGIT):
                return weights
        before = pair
    return None


def _imbalance(rates: Matrix, sources: Vector, weights: Vector, exits: Vector) -> Vector:
    """Inflow minus outflow. Rounding a flow is only a change in a rate's last digit, but the sums must be exact."""
    size, flows = len(weights), weights.take(sources) * rates.data
    scale = numpy.ldexp(4.0, numpy.frexp(weights * exits + weights @ rates)[1])
    whole, rest = numpy.zeros(size), numpy.zeros(size)
    for ends, sign in ((rates.indices, 1), (sources, -1)):
        # Adding and removing a larger power of two leaves the digits that add up without rounding.
        shift = scale.take(ends)
        leading = flows + shift
        leading -= shift
        whole += sign * numpy.bincount(ends, leading, size)
        rest += sign * numpy.bincount(ends, flows - leading, size)
    return whole + rest


def _band_solver(rates: Matrix, sources: Vector, diagonal: Vector, width: int) -> Solve | None:
    table, entering = numpy.zeros((len(diagonal), 3 * width + 1)), rates.indices != 0
    places = sources * (3 * width) + rates.indices + 2 * width
    table.reshape(-1)[places[entering]] = -rates.data[entering]
    table[:, 2 * width] = diagonal
    factors, pivots, singular = dgbtrf(table.T, width, width, overwrite_ab=True)
    return None if singular else lambda right: dgbtrs(factors, width, width, right, pivots)[0]


def _sparse_solver(rates: Matrix, diagonal: Vector) -> Solve | None:
    entering = csc_array((numpy.where(rates.indices, rates.data, 0), rates.indices, rates.indptr), rates.shape)
    system = diags_array(diagonal, format="csc") - entering
    narrow = {"relax": 1, "panel_size": 1} if len(diagonal) > _MOST_DENSE else {}
    try:
        solve: Solve = splu(system, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True, "Equil": False}, **narrow).solve
    except RuntimeError:
        return None
    return solve


def _by_factorisation(rates: Matrix, band: int | None = None) -> Vector | None:
    """`band` is the length of the longest transition, other than those to the first state, if that is short."""
    size, sources = rates.shape[0], _sources(rates)
    exits = rates @ numpy.ones(size)
    # The first state's balance follows from the others, so its equation only says that its weight is 1.
    diagonal = numpy.r_[1, exits[1:]]
    solve = _band_solver(rates, sources, diagonal, band) if band else _sparse_solver(rates, diagonal)
    if solve is None:
        return None
    weights = solve((numpy.arange(size) == 0).astype(float))
    for correction in range(_MOST_CORRECTIONS):
        if not (weights.min() >= 0 and weights.max() < 1 / TINY):
            return None
        residual = _imbalance(rates, sources, weights, exits)
        residual[0] = 0
        change = solve(residual)
        weights += change
        if _within(change, weights, _LAST_CORRECTION if correction else _ONLY_CORRECTION):
            return weights
    return None


def _apart(rates: Matrix, exits: Vector, generator: Any) -> Vector:
    """States of which no two are neighbours, among those whose elimination makes the fewest new transitions."""
    sources, targets = _sources(rates), rates.indices
    cost = numpy.diff(rates.indptr) * numpy.bincount(targets, minlength=len(exits))
    rank = numpy.where(exits > TINY, cost * (1 + generator.random(len(exits))), numpy.inf)
    chosen = (exits > TINY) & (rank <= 2 * numpy.median(rank))
    chosen[numpy.where(rank[sources] > rank[targets], sources, targets)] = False
    return chosen


def _dense(rates: Matrix) -> Vector:
    """Grassmann, Taksar and Heyman's elimination, a block of states at a time."""
    order = numpy.argsort(rates.sum(axis=1))
    table = rates[order][:, order].toarray()
    for end in range(len(order), 1, -_BLOCK):
        start = max(end - _BLOCK, 1)
        for last in range(end - 1, start - 1, -1):
            done = slice(last + 1, end)
            table[last, :last] += table[last, done] @ table[done, :last]
            table[:last, last] += table[:last, done] @ table[done, last]
            table[:last, last] /= table[last, :last].sum()
        table[:start, :start] += table[:start, start:end] @ table[start:end, :start]
    weights = numpy.ones(len(order))
    for index in range(1, len(order)):
        weights[index] = weights[:index] @ table[:index, index]
        weights[: index + 1] /= max(weights[index], 1)
    return weights[numpy.argsort(order)]


def _by_elimination(rates: Matrix) -> Vector:
    generator, rounds = numpy.random.default_rng(0), []
    while (size := rates.shape[0]) > 1 and (size <= 32 or rates.nnz < size**2 / 30 or rates.nnz < 8 * size):
        exits = rates.sum(axis=1)
        gone = _apart(rates, exits, generator)
        if not gone.any() or rates.nnz > _MOST_DENSE**2 / 10:
            break
        rows = rates[~gone]
        shares = rows[:, gone] @ diags_array(1 / exits[gone])
        rounds.append((gone, shares))
        rates = csr_array(rows[:, ~gone] + shares @ rates[gone][:, ~gone])
        rates.data[_sources(rates) == rates.indices] = 0
        rates.eliminate_zeros()
    if size > _MOST_DENSE:
        raise _too_connected()
    weights = _dense(rates)
    for gone, shares in reversed(rounds):
        left, weights = weights, numpy.empty(len(gone))
        weights[~gone], weights[gone] = left, left @ shares
        weights /= weights.max()
    return weights


def _too_connected() -> TooLarge:
    return TooLarge(
        _("The states of this chain are too many and too closely connected to solve. Lump equal units, or simulate.")
    )


def out_of_range() -> TooLarge:
    return TooLarge(_("The numbers of this chain span more powers of ten than floating point can hold."))


def _weights(rates: Matrix, widths: Vector) -> Vector:
    earliest = _earliest(rates)
    if (band := int(max(widths.max(), (numpy.arange(len(earliest)) - earliest).max()))) <= _WIDEST_BAND:
        weights = _by_factorisation(rates, band)
        return _by_elimination(rates) if weights is None else weights
    work, weights = _operations(rates, numpy.maximum(widths, _crossing_back(rates, earliest))), None
    if (sweeps := int(min(work / 10, _MOST_SWEPT, 4000 * rates.nnz) / (rates.nnz + 20_000))) >= _FEWEST_SWEEPS:
        weights = _by_series(rates, sweeps, hopeful=work > _MOST_OPERATIONS)
    # A state that very many others touch misleads the estimate and slows the ordering, but not elimination.
    if weights is None and max(numpy.diff(rates.indptr).max(), numpy.bincount(rates.indices)[1:].max()) > _MOST_DENSE:
        return _by_elimination(rates)
    if weights is None and work > _MOST_OPERATIONS:
        raise _too_connected()
    # Where the factors fill in, dense blocks are the quicker way.
    if weights is None and (work < 5e8 or len(widths) >= _MOST_DENSE):
        weights = _by_factorisation(rates)
    return _by_elimination(rates) if weights is None else weights


def stationary(rates: Matrix, root: int) -> Vector | None:
    """The probabilities; None unless the chain is irreducible. It is quickest if the root is a likely state."""
    if rates.shape[0] == 1:
        return numpy.ones(1)
    if (renumbered := _nearest_first(rates, root)) is None:
        return None
    rates, places, widths = renumbered
    with numpy.errstate(all="ignore"):
        weights = _weights(rates, widths)
        weights /= weights.sum()
    if not numpy.isfinite(weights).all():
        raise out_of_range()
    return weights[places]


def mean_times(inside: Matrix, leaving: Vector, start: Vector) -> Vector | None:
    """The mean time in each state until a set is left, at the rates `leaving`; None unless each is reached and left.

    Sending the process back to its start whenever it leaves makes this a steady state.
    """
    size, entered = len(start), numpy.flatnonzero(start)
    ends = inside.indptr[1:][leaving > 0]
    renewed = csr_array(
        (
            numpy.append(numpy.insert(inside.data, ends, leaving[leaving > 0]), start[entered]),
            numpy.append(numpy.insert(inside.indices, ends, size), entered.astype(inside.indices.dtype)),
            numpy.cumsum(numpy.r_[0, numpy.diff(inside.indptr) + (leaving > 0), len(entered)], dtype=numpy.int32),
        ),
        (size + 1, size + 1),
    )
    weights = stationary(renewed, int(start.argmax()))
    if weights is None:
        return None
    if weights[size] < TINY:
        raise out_of_range()
    return weights[:size] / weights[size]
