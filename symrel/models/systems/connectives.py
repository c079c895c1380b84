"""The gates of a fault tree file as thresholds, with constants worked out. A gate is true when its event occurs."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from .structure import Gate, Node


def at_least(need: int, parts: Sequence[Node], negated: bool = False) -> Node:
    """With `negated`, fewer than so many."""
    kept = tuple(part for part in parts if not isinstance(part, bool))
    need -= sum(part is True for part in parts)
    if need <= 0 or need > len(kept):
        return (need <= 0) != negated
    return Gate(need, kept, negated)


def _negation(part: Node) -> Node:
    return at_least(1, [part], negated=True)


def _between(low: int, high: int, parts: Sequence[Node]) -> Node:
    return at_least(2, [at_least(low, parts), at_least(high + 1, parts, negated=True)])


def _either(first: Node, second: Node) -> Node:
    for constant, other in ((first, second), (second, first)):
        if isinstance(constant, bool):
            return _negation(other) if constant else other
    return _between(1, 1, [first, second])


def _odd(parts: Sequence[Node]) -> Node:
    """By halves, so that many inputs do not nest deeply."""
    middle = len(parts) // 2
    return reduce(_either, map(_odd, (parts[:middle], parts[middle:]))) if middle else parts[0]


def _equivalence(parts: Sequence[Node]) -> Node:
    """Chained, as (a ↔ b) ↔ c."""
    return _odd(parts) if len(parts) % 2 else _negation(_odd(parts))


class Connective(NamedTuple):
    """`build` is given so many whole `numbers` and then the inputs, of which there must be `inputs` if that is said."""

    build: Callable[..., Node]
    numbers: int = 0
    inputs: int | None = None


CONNECTIVES = {
    "and": Connective(lambda parts: at_least(len(parts), parts)),
    "or": Connective(lambda parts: at_least(1, parts)),
    "k_of_n": Connective(at_least, numbers=1),
    "atleast": Connective(at_least, numbers=1),
    "cardinality": Connective(_between, numbers=2),
    "not": Connective(lambda parts: _negation(parts[0]), inputs=1),
    "nand": Connective(lambda parts: at_least(len(parts), parts, negated=True)),
    "nor": Connective(lambda parts: at_least(1, parts, negated=True)),
    "xor": Connective(_odd),
    "iff": Connective(_equivalence),
    "imply": Connective(lambda parts: at_least(1, [_negation(parts[0]), parts[1]]), inputs=2),
}
