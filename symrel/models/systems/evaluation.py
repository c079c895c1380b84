"""The chance that a structure works, in numbers.

Parts that share no component combine by their own rule, a mesh is swept, and only the rest needs a decision diagram.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from sympy import Rational

from ...messages import TooLarge
from .diagram import Diagram, Pair, in_decimals, in_floats, is_worth_simplifying
from .mesh import Mesh
from .modules import modules_of
from .structure import Gate, Node, has_independent_parts

# A smaller float may have lost digits to underflow.
_TINY = 1e-280


def _both(chance: Callable[[Any, bool], Any], chances: Any) -> Pair:
    """The smaller chance gives the larger with all its digits, and failure is mostly the smaller."""
    failing = chance(chances, False)
    return (1 - failing if failing <= 0.9 else chance(chances, True)), failing


def _voting(need: int, parts: list[Pair]) -> Pair:
    """Follows the number of working parts for as long as it leaves the outcome open."""
    works = fails = fewest = 0
    counts = [1]
    for left, (p, q) in enumerate(parts, 1 - len(parts)):
        fewer = 0
        counts.append(0)
        counts = [p * fewer + q * (fewer := same) for same in counts]
        if fewest + len(counts) > need:
            works += counts.pop()
        if fewest - left < need:
            fails += counts.pop(0)
            fewest += 1
    return works, fails


def _at_least(need: int, parts: list[Pair]) -> Pair:
    if need == len(parts):
        works, fails = 1, 0
        for p, q in parts:
            fails += works * q
            works *= p
    elif need == 1:
        works, fails = 0, 1
        for p, q in parts:
            works += fails * p
            fails *= q
    else:
        works, fails = _voting(need, parts)
    return works, fails


def _combined(gate: Gate, parts: list[Pair]) -> Pair:
    pair = _at_least(gate.need, parts)
    return pair[::-1] if gate.negated else pair


def _without_repeats(node: Any, take: Callable[[str], Pair]) -> Pair:
    """`take` gives each component's chances once, and raises KeyError at a second time."""
    if type(node) is Gate:
        return _combined(
            node, [take(part) if type(part) is str else _without_repeats(part, take) for part in node.parts]
        )
    if type(node) is Mesh:
        return _both(node.chance, [take(link.component) for link in node.links])
    return take(node) if type(node) is str else (int(node), int(not node))


class InModules:
    """A large structure, simplified and cut into modules. One whose gates share no leaf needs no diagram."""

    def __init__(self, structure: Node) -> None:
        self.modules, self.names = modules_of(structure)
        self.diagrams: dict[int, Diagram] = {}
        for module, gates in self.modules.items():
            inputs = gates[module][1]
            if len(gates) > 1 or len(set(map(abs, inputs))) < len(inputs):
                self.diagrams[module] = Diagram.of_module(gates)

    def pair(self, chances: Mapping[str, Pair]) -> Pair:
        pairs = {leaf: chances[name] for leaf, name in self.names.items()}
        for module, gates in self.modules.items():
            if module in self.diagrams:
                pairs[module] = _both(self.diagrams[module].chance, pairs)
            else:
                need, inputs = gates[module]
                pairs[module] = _at_least(need, [pairs[each] if each > 0 else pairs[-each][::-1] for each in inputs])
        return pairs[next(reversed(self.modules))]


def _solved(node: Node) -> Diagram | InModules:
    if is_worth_simplifying(node):
        # The order in which the structure was written may still do.
        with suppress(TooLarge):
            return InModules(node)
    return Diagram.as_written(node)


class Evaluation:
    """Of one structure, at any chances. `parts` are those of the top gate's parts, where they share no component."""

    def __init__(self, structure: Node) -> None:
        self.structure = structure
        self.diagrams: dict[int, Diagram | InModules] = {}
        self.parts: list[Pair] = []

    def _module(self, node: Node, chances: Mapping[str, Pair]) -> Pair:
        if isinstance(node, Gate) and id(node) not in self.diagrams and has_independent_parts(node):
            self.parts = [self._module(part, chances) for part in node.parts]
            return _combined(node, self.parts)
        if not isinstance(node, Gate) and not (isinstance(node, Mesh) and len(node.names) < len(node.links)):
            return _without_repeats(node, chances.__getitem__)
        if id(node) not in self.diagrams:
            self.diagrams[id(node)] = _solved(node)
        solved = self.diagrams[id(node)]
        return solved.pair(chances) if isinstance(solved, InModules) else _both(solved.chance, chances)

    def pair(self, chances: Mapping[str, Pair]) -> Pair:
        top, take = self.structure, dict(chances).pop
        if isinstance(top, Gate) and not self.diagrams:
            with suppress(KeyError):
                self.parts = [take(part) if type(part) is str else _without_repeats(part, take) for part in top.parts]
                return _combined(top, self.parts)
        return self._module(top, chances)

    def exact_pair(self, chances: Mapping[str, Rational]) -> tuple[Rational, Rational]:
        """Two fractions that add up to 1, from each component's exact chance of working."""
        works, fails = self.pair(in_floats(chances))
        if min(works, fails) < _TINY:
            works, fails = self.pair(in_decimals(chances))
        return as_fractions((works, fails))


def as_fractions(pair: Pair) -> tuple[Rational, Rational]:
    smaller = Rational(*min(pair).as_integer_ratio()) if min(pair) else Rational(0)
    return (smaller, 1 - smaller) if pair[0] < pair[1] else (1 - smaller, smaller)
