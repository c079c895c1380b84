"""Solves balance equations without subtracting, so that exact and floating-point results both stay sound.

A graph maps each node to the rates of its outgoing edges. Rates are `Ratio`s or floats.
"""

from collections.abc import Hashable, Mapping
from typing import Any

Graph = Mapping[Any, Mapping[Any, Any]]

_OUTSIDE = "outside"
_DENSE_FROM = 64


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


def reversible_weights(graph: Graph, root: Hashable, one: Any) -> dict[Any, Any] | None:
    """The weights of a reversible chain, in which every edge balances its own reverse; otherwise None."""
    if any(source not in graph[target] for source in graph for target in graph[source]):
        return None
    weights = {root: one}
    for source in reachable(graph, [root]):
        for target, rate in graph[source].items():
            weight = weights[source] * rate / graph[target][source]
            if weights.setdefault(target, weight) != weight:
                return None
    return weights


def eliminations(graph: Graph, root: Hashable) -> list[tuple[Any, dict[Any, Any]]]:
    """Each node but the root in turn, with its weight as a combination of the nodes that are still left."""
    leaving = {node: dict(edges) for node, edges in graph.items()}
    entering: dict[Any, dict[Any, None]] = {node: {} for node in graph}
    for source, edges in leaving.items():
        for target in edges:
            entering[target][source] = None
    remaining = [node for node in reversed(reachable(graph, [root])) if node != root]
    removed = []
    while remaining:
        # The node that makes the fewest new edges keeps the polynomials small.
        node = min(remaining, key=lambda candidate: len(leaving[candidate]) * len(entering[candidate]))
        remaining.remove(node)
        exits = leaving.pop(node)
        total = sum(exits.values())
        shares = {source: leaving[source].pop(node) / total for source in entering.pop(node)}
        for target, rate in exits.items():
            del entering[target][node]
            for source, share in shares.items():
                if source != target:
                    leaving[source][target] = leaving[source].get(target, 0) + share * rate
                    entering[target][source] = None
        removed.append((node, shares))
    return removed


def _by_elimination(graph: Graph, root: Hashable, one: Any) -> dict[Any, Any]:
    weights = {root: one}
    for node, shares in reversed(eliminations(graph, root)):
        weights[node] = sum(weights[source] * share for source, share in shares.items())
    return weights


def _by_dense_elimination(graph: Graph, root: Hashable) -> dict[Any, float]:
    import numpy

    nodes = reachable(graph, [root])
    place = {node: index for index, node in enumerate(nodes)}
    rates = numpy.zeros((len(nodes), len(nodes)))
    for source, edges in graph.items():
        for target, rate in edges.items():
            rates[place[source], place[target]] = rate
    for last in range(len(nodes) - 1, 0, -1):
        rates[:last, last] /= rates[last, :last].sum()
        sources = numpy.flatnonzero(rates[:last, last])
        rates[sources, :last] += numpy.outer(rates[sources, last], rates[last, :last])
    weights = numpy.ones(len(nodes))
    for index in range(1, len(nodes)):
        weights[index] = weights[:index] @ rates[:index, index]
    return dict(zip(nodes, weights.tolist(), strict=True))


def stationary_weights(graph: Graph, root: Hashable, one: Any) -> dict[Any, Any]:
    """The steady-state probabilities of an irreducible chain, as multiples of the root's."""
    if not isinstance(one, float):
        return reversible_weights(graph, root, one) or _by_elimination(graph, root, one)
    return _by_dense_elimination(graph, root) if len(graph) >= _DENSE_FROM else _by_elimination(graph, root, one)


def occupancy(graph: Graph, start: Mapping[Any, Any], one: Any) -> dict[Any, Any]:
    """The mean time spent in each node before the graph is left by an edge to something that is not a node.

    Sending the process back to its start whenever it leaves makes this a steady state.
    """
    inner = {node: [target for target in edges if target in graph] for node, edges in graph.items()}
    start = {node: share for node, share in start.items() if node in graph}
    if not start:
        return {}
    renewed: dict[Any, dict[Any, Any]] = {_OUTSIDE: start}
    for node in reachable({node: dict.fromkeys(targets) for node, targets in inner.items()}, start):
        renewed[node] = {target: graph[node][target] for target in inner[node]}
        if exits := [rate for target, rate in graph[node].items() if target not in graph]:
            renewed[node][_OUTSIDE] = sum(exits)
    weights = stationary_weights(renewed, _OUTSIDE, one)
    del weights[_OUTSIDE]
    return weights
