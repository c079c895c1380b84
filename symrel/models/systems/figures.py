"""Block diagrams and fault trees: of a whole system, and of the stages of its reduction."""

from collections.abc import Callable, Mapping

from ...algebra.numerals import with_decimals
from ...algebra.textbook import written
from ...derivation import Branch, Figure, Group
from ...messages import Listing, Text, _
from .factorising import gates_of
from .standby import Standby, StandbyLife
from .structure import Gate, Node, gates_in, is_coherent, meshes_in
from .system import System

_MOST_BLOCKS = 80
_MOST_INPUTS = 40

Names = Mapping[Node, str]
# Draws a structure in which some groups have been merged into one block, and others are marked to be merged next.
Draw = Callable[[Node, Names, Names], Figure | None]


def _switch(standby: Standby) -> Text:
    """The chance that a changeover succeeds; nothing is written beside a perfect switch."""
    if standby.switch == 1:
        return ""
    return Listing((with_decimals(written(standby.switch)),))


def _count(node: Node) -> int:
    return sum(map(_count, node.parts)) if isinstance(node, Gate) else 1


def blocks_of(system: System, top: Node, merged: Names, framed: Names) -> Group | None:
    """Part of a system as a block diagram. What is sure to work is a plain wire, and what cannot a broken one."""

    def drawn(node: Node) -> Group | str:
        if node in merged:
            return merged[node]
        if isinstance(node, bool):
            return Group(node, ())
        if not isinstance(node, Gate):
            component = system.components[str(node)]
            if isinstance(component.life, StandbyLife):
                return Group(False, component.life.standby.names, switch=_switch(component.life.standby))
            return component.name if component.copies == 1 else Group(True, ("…", component.name))
        note = "" if node.series or node.parallel else _("{k} of {n}", k=node.need, n=len(node.parts))
        parts: list[Group | str] = []
        for part in map(drawn, node.parts):
            parts += part.parts if isinstance(part, Group) and part.parts[:1] == ("…",) else [part]
        return Group(node.series, tuple(parts), note, framed.get(node, ""))

    if meshes_in(top) or sum(1 for _gate in gates_in(top)) > _MOST_BLOCKS // 2 or _count(top) > _MOST_BLOCKS:
        return None
    figure = drawn(top)
    return figure if isinstance(figure, Group) else Group(True, (figure,))


def block_figure(system: System) -> Group | None:
    system = system.in_blocks
    if len(system.members) > _MOST_BLOCKS or not all(gates_of(mesh) for mesh in meshes_in(system.structure)):
        return None
    top = system.in_gates().structure
    return blocks_of(system, top, {}, {}) if is_coherent(top) else None


def tree_of(top: Node, merged: Names, named: Names) -> Branch | None:
    """A structure of events as a fault tree. A gate that occurs again is drawn once, and then as a transfer."""
    seen = set[str]()

    def drawn(node: Node) -> Branch:
        if isinstance(node, bool):
            return Branch(_("certain") if node else _("impossible"))
        if node in merged or not isinstance(node, Gate):
            return Branch(merged.get(node, str(node)))
        if node.name in seen:
            return Branch(node.name, "transfer")
        seen.update(filter(None, [node.name]))
        kind = "and" if node.series else "or" if node.parallel else f"{node.need}/{len(node.parts)}"
        kind = ("not" if len(node.parts) == 1 else "n" + kind) if node.negated else kind
        return Branch(node.name or named.get(node, ""), kind, tuple(map(drawn, node.parts)))

    return drawn(top) if sum(len(gate.parts) for gate in gates_in(top)) <= _MOST_INPUTS else None
