"""Structures that a student may have solved in place of the given one."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from sympy import Add, Expr, Mul, S

from ...algebra.textbook import written
from ...algebra.written import evaluated
from .structure import Gate, Node, dual, exchanged, gates_in, is_coherent, meshes_in, names_in
from .system import System

_MOST_COMPONENTS = 24


def _without(node: Node, name: str) -> Node | None:
    if not isinstance(node, Gate):
        return None if node == name else node
    parts = tuple(kept for part in node.parts if (kept := _without(part, name)) is not None)
    return Gate(len(parts) if node.series else min(node.need, len(parts)), parts) if parts else None


def slipped(gate: Gate, code: str, parts: list[Expr]) -> Expr:
    """A gate's probability under a wrong rule, from the probabilities of its parts."""
    parts = [evaluated(part) for part in parts]
    if code == "exactly_k":
        exactly = [S.One]
        for part in parts:
            exactly = [a * (1 - part) + b * part for a, b in zip([*exactly, 0], [0, *exactly], strict=True)]
        return written(exactly[gate.need])
    if gate.series:
        return written(1 - Add(*(1 - part for part in parts)))
    return written(Add(*(Mul(*chosen) for chosen in combinations(parts, gate.need))))


def misread_systems(system: System) -> Iterator[tuple[str, System]]:
    top = system.structure
    if len(names_in(top)) > _MOST_COMPONENTS or not is_coherent(top) or meshes_in(top):
        return
    swapped = {dual(top): None} if all(gate.series or gate.parallel for gate in gates_in(top)) else {}
    for gate in gates_in(top):
        if gate.series != gate.parallel:
            swapped[exchanged(top, gate, Gate(1 if gate.series else len(gate.parts), gate.parts))] = None
    if any(not gate.series for gate in gates_in(top)):
        swapped[Gate(len(names_in(top)), names_in(top))] = None
    for structure in swapped:
        yield "series_parallel_swapped", replace(system, structure=structure)
    for gate in gates_in(top):
        if len(gate.parts) > 1:
            codes = ["overlap_ignored"] * (gate.series or gate.parallel or len(gate.parts) <= 8) + ["exactly_k"] * (
                not gate.series
            )
            for code in codes:
                yield code, replace(system, slip=(gate, code))
        for need in (gate.need - 1, gate.need + 1) if not (gate.series or gate.parallel) else ():
            if need < len(gate.parts):
                yield "miscounted", replace(system, structure=exchanged(top, gate, Gate(need, gate.parts)))
    for name in names_in(top) if len(names_in(top)) > 1 else ():
        yield "missing_component", replace(system, structure=_without(top, name) or top)
