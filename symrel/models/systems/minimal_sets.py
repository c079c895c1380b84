"""Minimal paths and minimal cuts, by Rauzy's algorithm on a decision diagram."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ...messages import NoAnswer, TooLarge, _
from .diagram import Diagram, Table
from .structure import Node, dual, is_coherent

MAX_SETS = 200_000

Names = tuple[str, ...]


@contextmanager
def _depth(levels: int) -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 2 * levels)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class _Families:
    """Families of sets that share their parts. A node's sets are those with its variable and those without."""

    def __init__(self, levels: int) -> None:
        self.nodes: Table = [(levels, 0, 0), (levels, 1, 1)]
        self.counts = [0, 1]
        self._indices: dict[tuple[int, int, int], int] = {}
        self._differences: dict[tuple[int, int], int] = {}

    def node(self, level: int, having: int, lacking: int) -> int:
        if having == 0:
            return lacking
        index = self._indices.setdefault((level, having, lacking), len(self.nodes))
        if index == len(self.nodes):
            self.nodes.append((level, having, lacking))
            self.counts.append(self.counts[having] + self.counts[lacking])
        return index

    def without(self, family: int, others: int) -> int:
        """The sets of one family that contain no set of another."""
        if family == 0 or others == 1 or family == others:
            return 0
        if others == 0 or family == 1:
            return family
        if (family, others) not in self._differences:
            (level, having, lacking), (other_level, other_having, other_lacking) = (
                self.nodes[family],
                self.nodes[others],
            )
            if level > other_level:
                found = self.without(family, other_lacking)
            elif level < other_level:
                found = self.node(level, self.without(having, others), self.without(lacking, others))
            else:
                kept = self.without(self.without(having, other_having), other_lacking)
                found = self.node(level, kept, self.without(lacking, other_lacking))
            self._differences[family, others] = found
        return self._differences[family, others]

    def sets(self, family: int) -> Iterator[tuple[int, ...]]:
        pending: list[tuple[int, tuple[int, ...]]] = [(family, ())]
        while pending:
            index, chosen = pending.pop()
            if index == 1:
                yield chosen
            elif index:
                level, having, lacking = self.nodes[index]
                pending += [(having, (*chosen, level)), (lacking, chosen)]


def minimal_paths(structure: Node, order: Iterable[str], most: int = MAX_SETS) -> list[Names]:
    """The smallest sets of components whose working makes the system work, shortest first."""
    if not is_coherent(structure):
        raise NoAnswer(_("With “not” or “xor” gates a failure can help, so minimal cuts and paths are not defined."))
    diagram = Diagram(structure)
    families, minimal = _Families(len(diagram.names)), [0, 1]
    with _depth(len(diagram.names)):
        for level, high, low in diagram.nodes[2:]:
            minimal.append(families.node(level, families.without(minimal[high], minimal[low]), minimal[low]))
    if (count := families.counts[minimal[diagram.root]]) > most:
        raise TooLarge(_("There are {count} minimal sets, more than the limit of {limit}.", count=count, limit=most))
    names = list(order)
    place = {name: index for index, name in enumerate(names)}
    places = [place[name] for name in diagram.names]
    found = sorted(
        (sorted(places[level] for level in path) for path in families.sets(minimal[diagram.root])),
        key=lambda p: (len(p), p),
    )
    return [tuple(names[index] for index in path) for path in found]


def minimal_cuts(structure: Node, order: Iterable[str], most: int = MAX_SETS) -> list[Names]:
    """The smallest sets of components whose failure makes the system fail, shortest first."""
    return minimal_paths(dual(structure), order, most)
