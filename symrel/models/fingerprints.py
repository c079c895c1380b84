"""What is left of a model without its names and numbers, by which an assigned model is known again.

`parallel(A, B)` with R = 0.9 and `parallel(pump, spare)` in symbols have one fingerprint; `series(A, B)` has another.
"""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import NamedTuple

_ROUNDS = 6


class Fingerprint(NamedTuple):
    """Digests of a model's structure and of its state diagram. A model may have either, or both."""

    structure: str | None
    chain: str | None = None


def digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


def fingerprint_of(*features: object) -> Fingerprint:
    """For a model that a few plain values describe, such as its family and the sizes of its parts."""
    return Fingerprint(digest(features))


def graph_digest(
    colours: Mapping[Hashable, str],
    neighbours: Mapping[Hashable, Iterable[Hashable]],
    gather: Callable[[Iterable[str]], Iterable[str]] = list,
) -> str:
    """A digest of a graph with coloured nodes, which does not depend on the nodes' names.

    Each node takes on its neighbours' colours, a few times over. With `gather=set`, equal colours count once.
    """
    for _round in range(_ROUNDS):
        colours = {
            node: digest((colour, sorted(gather(colours[other] for other in neighbours[node]))))
            for node, colour in colours.items()
        }
    return digest(sorted(gather(colours.values())))
