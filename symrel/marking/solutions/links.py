"""Whether two sides of a statement are equal, as far as rounded numbers can tell."""

import math
from collections.abc import Sequence, Set

from sympy import Expr

from .floats import Digits, Node, Number, digits_of, exchanged, nodes_in, number, size_of
from .steps import Link, World

# Each is how many of one unit of time make another.
_TIMES = (24, 60, 365, 8760, 365.25, 8766, 3600, 1440, 525600)
TIME_RATIOS = (*_TIMES, *(1 / ratio for ratio in _TIMES))

_FLOAT_NOISE = 1e-8
_QUADRATURE_NOISE = 1e-4
# As the default tolerance of an answer. A line fails a right answer only if it is out by several times as much.
_SLACK, _CLEARLY = 0.005, 0.02


class Rounding:
    """Knows which of the student's numbers are exact: the data, and the results that came out exactly."""

    def __init__(self, exact: Set[float]) -> None:
        self._errors = {key_of(value): 0.0 for value in exact}

    def note(self, written: float, value: float) -> None:
        for number_written, own in ((written, value), (1 - written, 1 - value)):
            self._errors.setdefault(key_of(number_written), abs(number_written - own))

    def error(self, digits: Digits) -> float:
        if key_of(digits.value) in self._errors:
            return self._errors[key_of(digits.value)]
        rounded = digits.figures >= (3 if digits.is_whole else 2)
        return digits.place / 2 if rounded else 0.0

    def spread(self, world: World, node: Node, value: float) -> float:
        """How far a formula's value may be from the one that the student meant."""
        found = 0.0
        for leaf in dict.fromkeys(part for part in nodes_in(node) if part.op in ("number", "step")):
            error = self.error(leaf.data) if leaf.op == "number" else leaf.data.drift
            if error and isinstance(own := world(leaf), float):
                nudged = [world(exchanged(node, leaf, number(own + sign * error))) for sign in (1, -1)]
                found += max((abs(each - value) for each in nudged if isinstance(each, float)), default=0.0)
        return found


def key_of(value: float) -> float:
    """Floats that differ only by their own noise, as 0.1 and 1 − 0.9 do, have the same key."""
    return float(f"{value:.11g}")


def rounds_to(value: float, digits: Digits) -> bool:
    place = digits.place
    if digits.is_whole and digits.value:
        # 1500 may be rounded to hundreds, but 2 stands for 2.4 in no calculation.
        while digits.value % (10 * place or 1) == 0 and 10 * place < abs(digits.value) / 9 and place:
            place *= 10
        if abs(value - digits.value) > 0.05 * abs(value) and digits.value != 1:
            return False
    near_enough = abs(value - digits.value) <= place / 2 * (1 + 1e-6)
    return near_enough and (digits.value not in (0, 1) or abs(value - digits.value) < 0.01)


def _of_numbers(world: World, nodes: tuple[Node, Node], first: float, second: float, rounding: Rounding) -> Link:
    difference = abs(first - second)
    noise = (
        _QUADRATURE_NOISE
        if any(part.op in ("integral", "partial") for node in nodes for part in nodes_in(node))
        else _FLOAT_NOISE
    )
    if difference <= noise * size_of(first) + 2e-15 or (not (first and second) and difference < 1e-12):
        return Link.SAME
    digits = digits_of(nodes[1])
    if digits and rounds_to(first, digits):
        return Link.ROUNDED
    allowed = rounding.spread(world, nodes[0], first)
    if digits and digits.figures >= 2:
        # The last digit may be cut off, and among three or more it may be one too high.
        allowed += digits.place if digits.figures > 2 or abs(first) > abs(second) else digits.place / 2
    elif not digits:
        allowed += rounding.spread(world, nodes[1], second)
    if (
        digits
        and rounds_to(first - math.copysign(min(allowed, difference), first - second), digits)
        and digits.figures < 2
    ):
        return Link.CLOSE
    # Two formulas without a decimal between them are either the same or not.
    inexact = digits or allowed or any(part.op == "number" and not part.data.is_whole for part in nodes_in(nodes[1]))
    size = size_of(first) if inexact else 0.0
    if difference <= allowed + _SLACK * size:
        return Link.CLOSE
    return Link.DOUBTFUL if difference <= 1.5 * allowed + _CLEARLY * size else Link.FALSE


def _of_matrices(first: Number, second: Number, rounded: bool) -> Link:
    import numpy

    if isinstance(first, float) or isinstance(second, float):
        return Link.UNCHECKED
    readings = [each for each in (second, second.T) if each.shape == first.shape]
    for tolerance, link in ((_FLOAT_NOISE, Link.SAME), (_CLEARLY * rounded, Link.CLOSE)):
        if any(numpy.allclose(first, each, tolerance, tolerance * numpy.abs(first).max() / 4) for each in readings):
            return link
    return Link.FALSE if readings else Link.UNCHECKED


def link_between(first: Node, second: Node, worlds: Sequence[World], rounding: Rounding) -> Link:
    """The weakest link that any of the worlds shows."""
    found = []
    for world in worlds:
        values = world(first), world(second)
        if values[0] is None or values[1] is None:
            return Link.UNCHECKED
        if isinstance(values[0], float) and isinstance(values[1], float):
            found.append(_of_numbers(world, (first, second), values[0], values[1], rounding))
        else:
            decimals = any(
                part.op == "number" and not part.data.is_whole for part in nodes_in(Node("+", (first, second)))
            )
            found.append(_of_matrices(*values, rounded=decimals))
    return max(found, key=lambda link: link.value)


def approximates(exact: Node, shorter: Node, world: World, small: Set[Expr]) -> bool:
    """Whether two formulas come ever closer as some symbols get small: as ratios, and in their distance from 1."""
    errors = []
    for scale in (1e-2, 1e-4):
        near = world.moved({name: world.symbol(name) * scale for name in small})
        first, second = near(exact), near(shorter)
        if not isinstance(first, float) or not isinstance(second, float) or not first:
            return False
        size = abs(first) if second == 1 else min(abs(first), abs(1 - first))
        errors.append(abs(first - second) / size if size > 1e-13 else 0.0)
    return errors[1] < 0.02 and errors[1] < max(errors[0] / 20, 1e-5)
