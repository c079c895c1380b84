"""Sums, products and quotients of rates that are never multiplied out.

With many distinct rates this is what keeps a closed form small: four units and one crew give a denominator of 19,756
terms of degree 15 in lowest terms, and some 3,000 symbols as it comes out of the elimination.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from sympy import Expr, S, Symbol

from .balance import Substitutions
from .ratio import too_large
from .written import Over, Terms, children, factors, factors_of, power, rebuilt

_MOST_SYMBOLS = 40_000
# Formulas are printed and read back by recursion.
_MOST_LEVELS = 24
_MOST_NODES_UNNAMED = 7


@dataclass(frozen=True, eq=False, slots=True)
class _Part:
    """A rate or a sum, with the number of rates written in it and its depth in sums. Factors go by `rank`."""

    tree: Expr
    size: int
    depth: int
    rank: float = math.inf


class Formula:
    """A product of whole powers of parts, so that what a division brings in a multiplication can cancel."""

    __slots__ = ("_tree", "powers", "size")

    def __init__(self, powers: dict[_Part, int]) -> None:
        self.powers = powers
        self.size = sum(part.size for part in powers)
        self._tree: Expr | None = None
        if self.size > _MOST_SYMBOLS:
            raise too_large()

    @classmethod
    def of(cls, tree: Expr, rank: int = 0) -> "Formula":
        return cls({} if tree is S.One else {_Part(tree, 1, 0, rank): 1})

    @property
    def depth(self) -> int:
        return max((part.depth for part in self.powers), default=0)

    def _side(self, sign: int) -> Expr:
        parts = sorted((part for part, k in self.powers.items() if k * sign > 0), key=attrgetter("rank"))
        chosen = (power(part.tree, abs(self.powers[part])) for part in parts)
        return factors(factor for tree in chosen for factor in factors_of(tree))

    @property
    def tree(self) -> Expr:
        if self._tree is None:
            above, below = self._side(1), self._side(-1)
            self._tree = above if below is S.One else Over(above, below)
        return self._tree

    def _joined(self, other: "Formula", sign: int) -> "Formula":
        powers = dict(self.powers)
        for part, k in other.powers.items():
            powers[part] = powers.get(part, 0) + sign * k
            if not powers[part]:
                del powers[part]
        return Formula(powers)

    def __mul__(self, other: "Formula") -> "Formula":
        return self._joined(other, 1)

    def __truediv__(self, other: "Formula") -> "Formula":
        return self._joined(other, -1)

    def __add__(self, other: "Formula") -> "Formula":
        extends = isinstance(self.tree, Terms)
        depth = max(self.depth + (not extends), other.depth + 1)
        if depth > _MOST_LEVELS:
            raise too_large()
        later = other.tree.args if isinstance(other.tree, Terms) and other.size < 4 else [other.tree]
        tree = Terms(*(self.tree.args if extends else [self.tree]), *later)
        return Formula({_Part(tree, max(self.size, 1) + max(other.size, 1), depth): 1})

    def __radd__(self, _zero: int) -> "Formula":
        """For `sum`."""
        return self


def growth(entering: Mapping[Any, Formula], leaving: Mapping[Any, Formula]) -> int:
    """The cost of an elimination: about how many symbols it adds to the rates that are left."""
    inward, outward = (sum(rate.size for rate in rates.values()) for rates in (entering, leaving))
    if len(leaving) == 1:
        return 0
    pairs = len(entering) * len(leaving) - len(entering.keys() & leaving.keys())
    return (pairs + len(entering)) * outward + len(leaving) * inward


def _add(sums: dict[Any, Formula], key: Any, term: Formula) -> None:
    sums[key] = sums[key] + term if key in sums else term


def weighted_total(substitutions: Substitutions, root: Any, rewards: Mapping[Any, Formula]) -> Formula | None:
    """The sum of each node's reward times its weight, with the root's weight as 1. None stands for 0."""
    levels, shares, sums = {root: 0}, {node: dict(own) for node, own in substitutions}, dict(rewards)
    users: dict[Any, dict[Any, None]] = {node: {} for node in (root, *shares)}
    for node, own in reversed(substitutions):
        levels[node] = 1 + max(levels[source] for source in own)
        for source in own:
            users[source][node] = None
    order = list(shares)
    if max(levels.values()) > _MOST_LEVELS * 2 // 3:
        # Taking every other node of a long row, again and again, nests the sum only as deep as its logarithm.
        order.sort(key=lambda node: levels[node] & -levels[node])
    for node in order:
        own = shares.pop(node)
        for source, share in own.items():
            del users[source][node]
            if node in sums:
                _add(sums, source, share * sums[node])
        for user in users.pop(node):
            through = shares[user].pop(node)
            for source, share in own.items():
                _add(shares[user], source, share * through)
                users[source][user] = None
    return sums.get(root)


class Names:
    """Gives a name to every long part that occurs more than once in some written formulas."""

    def __init__(self, trees: Iterable[Expr], name: Callable[[int], Symbol]) -> None:
        self.definitions: dict[Symbol, Expr] = {}
        self._name = name
        self._uses: Counter[Expr] = Counter()
        self._short: dict[Expr, tuple[Expr, int]] = {}
        pending = list(trees)
        while pending:
            self._uses[node := pending.pop()] += 1
            if self._uses[node] == 1:
                pending += children(node)

    def _shortened(self, node: Expr) -> tuple[Expr, int]:
        if node not in self._short:
            parts = [self._shortened(child) for child in children(node)]
            tree, size = rebuilt(node, [part for part, _size in parts]), 1 + sum(size for _part, size in parts)
            if self._uses[node] > 1 and size > _MOST_NODES_UNNAMED:
                symbol = self._name(len(self.definitions) + 1)
                self.definitions[symbol], tree, size = tree, symbol, 1
            self._short[node] = tree, size
        return self._short[node]

    def shortened(self, node: Expr) -> Expr:
        """The formula in the names, whose definitions are added as they are first needed."""
        return self._shortened(node)[0]
