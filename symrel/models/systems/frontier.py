"""Whether links join a source to a sink, decided one link at a time.

The frontier is the nodes that have both decided and undecided links. All that matters of the decided ones is which of
these nodes reach which, so the work grows with a network's width and not with its number of paths.
"""

from array import array
from collections.abc import Iterator, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count
from typing import Any

from ...algebra.balance import reachable
from ...messages import TooLarge, _

# A link's two nodes, and whether it is one-way. Node 0 is the source and node 1 the sink.
Wiring = tuple[tuple[int, int, bool], ...]
# A link's index, and where each case leads if it works and if it has failed: 0 is parted, 1 joined, and the cases
# before the next link count from 2.
Level = tuple[int, Sequence[int], Sequence[int]]

_MOST_CASES_AT_ONCE = 60_000
_MOST_CASES = 10_000_000
_FEW_CASES = 5000
_MOST_LINKS_IN_ANY_ORDER = 12

Neighbours = dict[int, dict[int, None]]


def _narrowly(neighbours: Neighbours) -> list[int]:
    """From the source, always the node that widens the frontier least."""
    waiting = {node: len(others) for node, others in neighbours.items()}
    placed: dict[int, None] = {}
    queue, ticket = [(0, 0, 0)], count(1)

    def widening(node: int) -> int:
        closed = sum(waiting[other] == 1 for other in neighbours[node] if other in placed)
        return (waiting[node] > 0) - closed

    while queue:
        if (node := heappop(queue)[2]) in placed:
            continue
        placed[node] = None
        for other in neighbours[node]:
            waiting[other] -= 1
        closing = [other for other in neighbours[node] if other in placed and waiting[other] == 1]
        for other in dict.fromkeys(other for near in (node, *closing) for other in neighbours[near]):
            if other not in placed:
                heappush(queue, (widening(other), next(ticket), other))
    return list(placed)


def _orders(wiring: Wiring) -> Iterator[list[int]]:
    neighbours: Neighbours = {}
    for start, end, _one_way in wiring:
        neighbours.setdefault(start, {})[end] = None
        neighbours.setdefault(end, {})[start] = None
    orders = [reachable(neighbours, [0])]
    if len(wiring) > _MOST_LINKS_IN_ANY_ORDER:
        orders += [reachable(neighbours, orders[0][-1:]), _narrowly(neighbours)]
    for nodes in orders:
        place = {node: index for index, node in enumerate(nodes)}
        ends = [sorted((place[start], place[end])) for start, end, _one_way in wiring]
        yield sorted(range(len(wiring)), key=ends.__getitem__)
        if len(orders) > 1:
            yield sorted(range(len(wiring)), key=lambda link: ends[link][::-1])


def _widths(wiring: Wiring, order: list[int]) -> list[int]:
    """The size of the frontier while each link is decided, without source and sink."""
    last = {node: link for link in order for node in wiring[link][:2]}
    seen, width, widths = {0, 1}, 0, []
    for link in order:
        start, end, _one_way = wiring[link]
        width += (start not in seen) + (end not in seen)
        seen.update((start, end))
        widths.append(width)
        width -= (start > 1 and last[start] == link) + (end > 1 and last[end] == link)
    return widths


@lru_cache(maxsize=32)
def swept(wiring: Wiring) -> list[Level]:
    """A case is a square of bits in one integer: bit j of row i says that the node in slot i reaches that in slot j."""
    tried = [(_widths(wiring, order), order) for order in _orders(wiring)]
    widths, order = min(tried, key=lambda pair: sum(3**width for width in pair[0])) if tried[1:] else tried[0]
    size = max(widths) + 2
    row = (1 << size) - 1
    column, diagonal = ((1 << size * size) - 1) // row, ((1 << size * (size + 1)) - 1) // (2 * row + 1)
    last_out, last_in = {}, {}
    for step, link in enumerate(order):
        start, end, one_way = wiring[link]
        last_out[start] = last_in[end] = step
        if not one_way:
            last_out[end] = last_in[start] = step
    slots, free = {0: 0, 1: 1}, list(range(size - 1, 1, -1))
    cases, levels, total = [diagonal], list[Level](), 0
    for step, link in enumerate(order):
        start, end, one_way = wiring[link]
        dropped = 0
        for node in (start, end):
            if node not in slots:
                slots[node] = free.pop()
        a, b = slots[start], slots[end]
        for node in (start, end):
            # Where a node leads matters while it can still be entered; who reaches it, while it can still be left.
            entered, left = last_in.get(node, -1) > step, last_out.get(node, -1) > step
            dropped |= (0 if entered or node == 0 else row << slots[node] * size) | (
                0 if left or node == 1 else column << slots[node]
            )
            if not (entered or left) and node > 1:
                free.append(slots[node])
        keep = row * column & ~dropped | diagonal
        # What reaches one end of a working link reaches all that the other does: a column times a row.
        if one_way:
            highs = [(s | (s >> a & column) * (s >> b * size & row)) & keep for s in cases]
        else:
            first, second = a * size, b * size
            highs = [(s | ((s >> a | s >> b) & column) * ((s >> first | s >> second) & row)) & keep for s in cases]
        lows = [s & keep for s in cases] if dropped else cases
        onward = row & ~1 | (last_out.get(0, -1) > step)
        inward = column << 1 & ~(0 if last_in.get(1, -1) > step else 2 << size)
        cases = [s for s in dict.fromkeys(lows + highs) if s & onward and s & inward and not s & 2]
        total += len(cases)
        # Where the frontier stays as wide, the cases will be no fewer.
        to_come = sum(width >= widths[step] for width in widths[step:]) if len(cases) > _FEW_CASES else 0
        if len(cases) > _MOST_CASES_AT_ONCE or total + to_come * len(cases) // 2 > _MOST_CASES:
            raise TooLarge(_("This network is too wide to be solved exactly. Simulate it."))
        number = dict(zip(cases, count(2))).get
        leads: tuple[Any, Any] = [1 if s & 2 else number(s, 0) for s in highs], [number(s, 0) for s in lows]
        if total > _FEW_CASES:
            leads = array("i", leads[0]), array("i", leads[1])
        levels.append((link, *leads))
    return levels
