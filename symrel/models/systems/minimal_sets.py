"""Minimal paths and minimal cuts, as a family of sets that is read off a decision diagram."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

from ...messages import NoAnswer, TooLarge, _
from ...messages.progress import report
from ...reading.documents import uncollected
from .diagram import Capacity, Diagram, capacities, too_many_nodes
from .node_tables import Table, walked_table
from .structure import Node, is_coherent

MAX_SETS = 200_000
_MOST_MEMBERS = 20_000_000
NOT_COHERENT = _("With “not” or “xor” gates a failure can help, so minimal cuts and paths are not defined.")

Names = tuple[str, ...]


def _family_within(capacity: Capacity, diagram: Diagram, working: bool) -> tuple[Table, int]:
    """A node's sets are those with its component and those without.

    Since no failure can help, a set has a component to spare exactly if it is minimal without it too.
    """
    from oxidd.zbdd import ZBDDManager

    manager = ZBDDManager(*capacity)
    joins = [manager.singleton(variable).make_node for variable in manager.add_vars(len(diagram.names))]
    nothing, empty_set = manager.empty(), manager.base()
    sets = [nothing, empty_set] if working else [empty_set, nothing]
    sets += [nothing] * len(diagram.nodes)
    for level, index, high, low in diagram.nodes:
        having, lacking = (sets[high], sets[low]) if working else (sets[low], sets[high])
        sets[index] = joins[level](having - lacking, lacking)
    return walked_table(sets[diagram.root], nothing, empty_set)


def _family(diagram: Diagram, working: bool) -> tuple[Table, int]:
    from oxidd.util import DDMemoryError

    report(_("Finding the minimal sets"))
    for capacity in capacities(len(diagram.names) + 2):
        with suppress(DDMemoryError):
            return _family_within(capacity, diagram, working)
    raise too_many_nodes()


def _listed(table: Table, root: int, places: list[int]) -> list[tuple[int, ...]]:
    nodes = {index: ((places[level],), having, lacking) for level, index, having, lacking in table}
    wanted = {root, *(having for _place, having, _lacking in nodes.values())}
    sets: dict[int, list[tuple[int, ...]]] = {0: [], 1: [()]}
    for first in (index for index in nodes if index in wanted):
        found, index = [], first
        while index not in sets:
            place, having, index = nodes[index]
            found += [place + rest for rest in sets[having]]
        sets[first] = found + sets[index]
    return sets[root]


def _minimal_sets(structure: Node, order: Iterable[str], most: int, working: bool) -> list[Names]:
    if not is_coherent(structure):
        raise NoAnswer(NOT_COHERENT)
    diagram = Diagram(structure)
    table, root = _family(diagram, working)
    counts, members = [0, 1] + [0] * len(table), [0] * (len(table) + 2)
    for _level, index, having, lacking in table:
        counts[index] = counts[having] + counts[lacking]
        members[index] = members[having] + counts[having] + members[lacking]
    if counts[root] > most or members[root] > _MOST_MEMBERS:
        limit = min(most, _MOST_MEMBERS * counts[root] // members[root])
        count = counts[root] if counts[root] < 10**12 else f"{Decimal(counts[root]):.2e}"
        raise TooLarge(_("There are {count} minimal sets, more than the limit of {limit}.", count=count, limit=limit))
    names = list(order)
    place, name = {name: index for index, name in enumerate(names)}, names.__getitem__
    with uncollected():
        found = sorted(map(sorted, _listed(table, root, [place[name] for name in diagram.names])))
        found.sort(key=len)
        return [tuple(map(name, places)) for places in found]


def minimal_paths(structure: Node, order: Iterable[str], most: int = MAX_SETS) -> list[Names]:
    """The smallest sets of components whose working makes the system work, shortest first."""
    return _minimal_sets(structure, order, most, True)


def minimal_cuts(structure: Node, order: Iterable[str], most: int = MAX_SETS) -> list[Names]:
    """The smallest sets of components whose failure makes the system fail, shortest first."""
    return _minimal_sets(structure, order, most, False)
