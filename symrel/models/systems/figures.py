"""The block diagram of a system."""

from ...algebra.numerals import with_decimals
from ...algebra.textbook import written
from ...derivation import Group
from ...messages import Listing, Text, _
from .factorising import gates_of
from .standby import Standby, StandbyLife
from .structure import Gate, Node, gates_in, is_coherent, meshes_in
from .system import System

_MOST_BLOCKS = 80


def _switch(standby: Standby) -> Text:
    """The chance that a changeover succeeds; nothing is written beside a perfect switch."""
    if standby.switch == 1:
        return ""
    return Listing((with_decimals(written(standby.switch)),))


def block_figure(system: System) -> Group | None:
    def drawn(node: Node) -> Group | str:
        if not isinstance(node, Gate):
            component = system.components[str(node)]
            if isinstance(component.life, StandbyLife):
                return Group(False, component.life.standby.names, switch=_switch(component.life.standby))
            return component.name if component.copies == 1 else Group(True, ("…", component.name))
        note = "" if node.series or node.parallel else _("{k} of {n}", k=node.need, n=len(node.parts))
        parts = [drawn(part) for part in node.parts]
        spread = [
            p for part in parts for p in (part.parts if isinstance(part, Group) and part.parts[0] == "…" else [part])
        ]
        return Group(node.series, tuple(spread), note)

    def count(node: Node) -> int:
        return sum(map(count, node.parts)) if isinstance(node, Gate) else 1

    if len(system.members) > _MOST_BLOCKS or not all(gates_of(mesh) for mesh in meshes_in(system.structure)):
        return None
    top = system.in_gates().structure
    if not is_coherent(top) or sum(1 for _gate in gates_in(top)) > _MOST_BLOCKS // 2 or count(top) > _MOST_BLOCKS:
        return None
    figure = drawn(top)
    return figure if isinstance(figure, Group) else Group(True, (figure,))
