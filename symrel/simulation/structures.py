"""Whether a system works, for many states of its components at once."""

from collections.abc import Callable
from dataclasses import replace
from functools import singledispatch
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from ..models.systems.model import SystemModel
from ..models.systems.network import NetworkModel
from ..models.systems.structure import Gate, Node, gates_in

# Is given whether each component works: a row for each, and a column for each history.
Works = Callable[[np.ndarray], np.ndarray]


class StructureFunction(NamedTuple):
    """The test of whether a system works, and its relative cost for each component."""

    works: Works
    cost: int


def _by_gates(top: Node, row: dict[str, int]) -> Works:
    gates = {id(gate): gate for gate in gates_in(top)}
    inputs = {key: [id(part) for part in gate.parts if isinstance(part, Gate)] for key, gate in gates.items()}
    order = [
        (key, gates[key], np.array([row[part] for part in gates[key].parts if isinstance(part, str)], int))
        for key in TopologicalSorter(inputs).static_order()
    ]

    def works(up: np.ndarray) -> np.ndarray:
        found: dict[int, np.ndarray] = {}
        for key, gate, leaves in order:
            count = up[leaves].sum(axis=0, dtype=np.int32)
            for other in inputs[key]:
                count += found[other]
            found[key] = (count >= gate.need) != gate.negated
        return found[id(top)] if isinstance(top, Gate) else up[row[str(top)]]

    return works


def _by_routes(network: NetworkModel, row: dict[str, int]) -> Works:
    arcs = [(link.source, link.target, row[link.component]) for link in network.links]
    arcs += [(link.target, link.source, row[link.component]) for link in reversed(network.links) if not link.one_way]
    nodes = {node: index for index, node in enumerate(dict.fromkeys(end for arc in arcs for end in arc[:2]))}

    def works(up: np.ndarray) -> np.ndarray:
        reached = np.zeros((len(nodes), up.shape[1]), bool)
        reached[nodes[network.source]] = True
        before = -1
        while before < (before := int(np.count_nonzero(reached))):
            for source, target, component in arcs:
                reached[nodes[target]] |= reached[nodes[source]] & up[component]
        return reached[nodes[network.sink]]

    return works


@singledispatch
def structure_function(model: SystemModel, names: list[str]) -> StructureFunction:
    """`names` are the components in the order of the rows."""
    return StructureFunction(_by_gates(model.system.structure, {name: index for index, name in enumerate(names)}), 1)


@structure_function.register
def _of_a_network(model: NetworkModel, names: list[str]) -> StructureFunction:
    """A network is searched for a route, so it is checked by other means than it was solved."""
    row = {name: index for index, name in enumerate(names)}
    # A link that lies on no route may have no component in the system.
    links = tuple(link for link in model.links if link.component in row)
    return StructureFunction(_by_routes(replace(model, links=links), row), 4)
