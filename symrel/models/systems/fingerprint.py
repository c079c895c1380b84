"""The digest of a structure, which is the same for a block diagram, a network and a fault tree of one system."""

from collections.abc import Hashable

from ...messages import SymrelError
from ..fingerprints import graph_digest
from .minimal_sets import minimal_cuts
from .standby import standby_groups
from .system import System


def structure_digest(system: System) -> str:
    """Its minimal cuts, as a graph that joins each cut to its components."""
    try:
        system.require_numbers_of_copies()
        cuts = minimal_cuts(system.structure, system.components)
    except SymrelError:
        return f"{len(system.components)} components"
    links: dict[Hashable, list[Hashable]] = {}
    for cut in cuts:
        links[cut] = list(cut)
        for name in cut:
            links.setdefault(name, []).append(cut)
    standing_by = standby_groups(system)
    return graph_digest({node: str((isinstance(node, tuple), node in standing_by)) for node in links}, links)
