"""Solves balance equations exactly, and without subtracting.

A graph maps each node to the rates of its outgoing edges. Rates are `Ratio`s or, where that is said, `Formula`s.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any, Protocol, Self, TypeVar

from .ratio import Ratio, bounded_product, cleared


class Number(Protocol):
    """What a rate must be able to do here. There is no subtraction, so floats keep their digits."""

    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...


N = TypeVar("N", bound=Number)

Graph = Mapping[Any, Mapping[Any, Any]]
# Nodes in the order of their elimination, each with its weight as a combination of the nodes that were still left.
Substitutions = list[tuple[Any, dict[Any, Any]]]
# The price of eliminating a node, from the rates that enter it and those that leave it.
Cost = Callable[[Mapping[Any, Any], Mapping[Any, Any]], int]

OUTSIDE = "outside"


def reachable(graph: Graph, starts: Any) -> list[Any]:
    """The nodes that can be reached, nearest first."""
    found = list(starts)
    seen = set(found)
    for node in found:
        for target in graph.get(node, ()):
            if target not in seen:
                seen.add(target)
                found.append(target)
    return found


def spanning_tree(graph: Graph, root: Hashable) -> dict[Any, Any] | None:
    """The parent of every other node, nearest first; None unless every edge has a reverse."""
    parents, queue = {}, [root]
    for source in queue:
        for target in graph[source]:
            if source not in graph[target]:
                return None
            if target not in parents and target != root:
                parents[target] = source
                queue.append(target)
    return parents


def reversible_weights(graph: Graph, root: Hashable, one: Ratio) -> dict[Any, Ratio] | None:
    """Polynomial weights of a reversible chain, in which every edge balances its own reverse; otherwise None."""
    parents = spanning_tree(graph, root)
    if parents is None:
        return None

    def beyond(source: Any, target: Any) -> tuple[Any, Any]:
        (above, below), forth, back = quotients[source], graph[source][target], graph[target][source]
        return bounded_product(above, forth.numerator * back.denominator), bounded_product(
            below, forth.denominator * back.numerator
        )

    # Common divisors are only taken once, at the end.
    quotients = {root: (one.numerator, one.denominator)}
    for node, parent in parents.items():
        quotients[node] = beyond(parent, node)
    if sum(map(len, graph.values())) > 2 * len(parents):
        passed = set()
        for source in quotients:
            passed.add(source)
            for target in graph[source]:
                if target not in passed and parents[target] != source:
                    above, below = beyond(source, target)
                    if bounded_product(above, quotients[target][1]) != bounded_product(below, quotients[target][0]):
                        return None
    return dict(zip(quotients, cleared(list(quotients.values())), strict=True))


def new_edges(entering: Mapping[Any, Any], leaving: Mapping[Any, Any]) -> int:
    """The node that makes the fewest new edges keeps the polynomials small."""
    return len(entering) * len(leaving)


def eliminations(graph: Graph, root: Hashable, cost: Cost = new_edges) -> Substitutions:
    """Every node but the root, the cheapest first. For either kind of rate."""
    leaving = {node: dict(edges) for node, edges in graph.items()}
    entering: dict[Any, dict[Any, Any]] = {node: {} for node in graph}
    for source, edges in leaving.items():
        for target, rate in edges.items():
            entering[target][source] = rate
    ranks = {node: -place for place, node in enumerate(reachable(graph, [root])) if place}
    prices = {node: cost(entering[node], leaving[node]) for node in ranks}
    queue = [(prices[node], rank, node) for node, rank in ranks.items()]
    heapify(queue)
    removed = []
    while queue:
        price, _rank, node = heappop(queue)
        if prices.get(node) != price:
            continue
        del prices[node]
        exits = leaving.pop(node)
        total = sum(exits.values())
        shares = {source: leaving[source].pop(node) / total for source in entering.pop(node)}
        for target, rate in exits.items():
            del entering[target][node]
            for source, share in shares.items():
                if source != target:
                    known, added = leaving[source].get(target), share * rate
                    leaving[source][target] = entering[target][source] = added if known is None else known + added
        for other in (*exits, *shares):
            if other != root and (price := cost(entering[other], leaving[other])) != prices[other]:
                prices[other] = price
                heappush(queue, (price, ranks[other], other))
        removed.append((node, shares))
    return removed


def eliminated_weights(graph: Graph, root: Hashable, one: N) -> dict[Any, N]:
    """The steady-state probabilities of an irreducible chain, as multiples of the root's."""
    weights = {root: one}
    for node, shares in reversed(eliminations(graph, root)):
        first, *others = (weights[source] * share for source, share in shares.items())
        weights[node] = sum(others, first)
    return weights


def renewed(graph: Graph, start: Mapping[Any, Any]) -> Graph:
    """The process that goes back to its start, through `OUTSIDE`, whenever it takes an edge to what is not a node.

    Its steady-state weights, over that of `OUTSIDE`, are the mean times in the nodes before the graph is left.
    """
    inner = {node: {target: rate for target, rate in edges.items() if target in graph} for node, edges in graph.items()}
    found: dict[Any, dict[Any, Any]] = {OUTSIDE: {node: share for node, share in start.items() if node in graph}}
    for node in reachable(inner, found[OUTSIDE]):
        found[node] = inner[node]
        if exits := [rate for target, rate in graph[node].items() if target not in graph]:
            found[node][OUTSIDE] = sum(exits)
    return found


def occupancy(graph: Graph, start: Mapping[Any, N], one: N) -> dict[Any, N]:
    """The mean time spent in each node that is reached, before the graph is left."""
    weights = eliminated_weights(renewed(graph, start), OUTSIDE, one)
    del weights[OUTSIDE]
    return weights


def passage_time(onward: Sequence[Ratio], back: Sequence[Ratio]) -> Ratio:
    """The mean time to pass a row of nodes, from the rates at which each is left for the next and for the one before.

    A node takes m = (1 + back · m of the one before) / onward. The times are kept over the product of the onward rates.
    """
    context = onward[0].numerator.context()
    below, step, total = context.constant(1), context.constant(0), context.constant(0)
    for forth, returning in zip(onward, back, strict=True):
        scale = forth.numerator * returning.denominator
        step = bounded_product(
            below * returning.denominator + bounded_product(step, returning.numerator), forth.denominator
        )
        total = bounded_product(total, scale) + step
        below = bounded_product(below, scale)
    return Ratio.reduced(total, below)
