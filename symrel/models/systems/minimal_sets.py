"""Minimal paths and minimal cuts."""

from collections.abc import Iterable

from ...messages import TooLarge, _
from .structure import Gate, Node, dual, names_in

MAX_SETS = 20_000

Names = tuple[str, ...]


def _minimal(sets: Iterable[int]) -> list[int]:
    kept: list[int] = []
    for candidate in sorted(set(sets), key=int.bit_count):
        if not any(smaller & candidate == smaller for smaller in kept):
            kept.append(candidate)
    return kept


def minimal_paths(structure: Node, order: Iterable[str]) -> list[Names]:
    """The smallest sets of components whose working makes the system work, shortest first."""
    present = set(names_in(structure))
    names = [name for name in order if name in present]
    bits = {name: 1 << index for index, name in enumerate(names)}

    def paths(node: Node) -> list[int]:
        if not isinstance(node, Gate):
            return [bits[node]] if isinstance(node, str) else [0] * node
        enough: dict[int, list[int]] = {0: [0]}
        tidy = _minimal if len(node.names) < sum(len(names_in(part)) for part in node.parts) else list
        for index, part in enumerate(node.parts, 1):
            own, before, enough = paths(part), enough, {0: [0]}
            for k in range(max(1, node.need - len(node.parts) + index), min(node.need, index) + 1):
                if len(before.get(k - 1, ())) * len(own) + len(before.get(k, ())) > MAX_SETS:
                    raise TooLarge(_("There are more than {limit} minimal sets.", limit=MAX_SETS))
                enough[k] = tidy([*before.get(k, ()), *(a | b for a in before.get(k - 1, ()) for b in own)])
        return enough[node.need]

    found = sorted(
        ([i for i in range(len(names)) if path >> i & 1] for path in paths(structure)), key=lambda p: (len(p), p)
    )
    return [tuple(names[index] for index in path) for path in found]


def minimal_cuts(structure: Node, order: Iterable[str]) -> list[Names]:
    """The smallest sets of components whose failure makes the system fail, shortest first."""
    return minimal_paths(dual(structure), order)
