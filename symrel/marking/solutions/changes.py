"""The small changes that turn a formula with a typical mistake into the right one, or the right one into it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from .floats import ONE, Node, Number, complement, exchanged, nodes_in, number, product, scaled, total

# The code of the mistake, and the changed formula.
Change = tuple[str, Node]

_MOST_PARTS = 8
_TIME_RATIOS = (24, 365, 8760)


def _complemented(node: Node) -> Node | None:
    """x, if the formula is 1 − x."""
    if node.op == "+" and node.parts[0].op == "number" and node.parts[0].data.value == 1:
        rest = [part.parts[0] if part.op == "-" else Node("-", (part,)) for part in node.parts[1:]]
        return total(*rest)
    return None


def _whole(node: Node) -> int | None:
    return (
        int(node.data.value) if node.op == "number" and node.data.value.is_integer() and node.data.value < 30 else None
    )


def _factors(node: Node) -> tuple[Node, ...]:
    if node.op == "^" and (count := _whole(node.parts[1])) and 1 < count <= _MOST_PARTS:
        return (node.parts[0],) * count
    return node.parts if node.op == "*" else (node,)


def _parallel(parts: Sequence[Node]) -> Node:
    return complement(product(*map(complement, parts)))


class Changes:
    """The small changes of a formula that would each undo one typical mistake.

    `value` gives a node its value, by which probabilities are told; `data` are what a datum may be mistaken for.
    """

    # How many times too many or too few a term may have been counted.
    MULTIPLES = (2, 3, 4, 6, 1 / 2, 1 / 3)

    def __init__(self, value: Callable[[Node], Number | None], data: Sequence[Node], timed: bool) -> None:
        self._value, self._data, self._timed = value, data, timed

    def _is_probability(self, node: Node) -> bool:
        value = self._value(node)
        return isinstance(value, float) and 0 < value < 1

    def _of_groups(self, node: Node) -> Iterator[Change]:
        parts = _factors(node)
        if len(parts) > 1 and all(map(self._is_probability, parts)):
            yield "series_parallel_swapped", _parallel(parts)
            yield "complement_on_the_way", product(*map(complement, parts))
            yield "overlap_ignored" if all(map(_complemented, parts)) else "added_for_multiplied", total(*parts)
            for pair in combinations(range(len(parts)), 2) if 2 < len(parts) <= 4 else ():
                rest = [part for index, part in enumerate(parts) if index not in pair]
                yield "series_parallel_swapped", product(_parallel([parts[index] for index in pair]), *rest)
        elif node.op == "*" and len(parts) == 2 and (count := _whole(parts[0])) and self._is_probability(parts[1]):
            yield "overlap_ignored", _parallel(parts[1:] * count)
            yield "added_for_multiplied", product(*parts[1:] * count)
        if (
            (inner := _complemented(node))
            and len(failed := _factors(inner)) > 1
            and all(map(self._is_probability, failed))
        ):
            yield "series_parallel_swapped", product(*map(complement, failed))
            yield "overlap_ignored", total(*map(complement, failed))
        if node.op == "+" and not _complemented(node):
            added = [part for part in node.parts if part.op != "-"]
            if len(added) > 1 and all(map(self._is_probability, added)):
                if len(added) == len(node.parts):
                    yield "overlap_ignored", _parallel(added)
                    yield "added_for_multiplied", product(*added)
                else:
                    yield "overlap_ignored", total(*added)
                    yield "series_parallel_swapped", product(*added)

    def _of_counts(self, node: Node) -> Iterator[Change]:
        if node.op == "^" and (count := _whole(node.parts[1])) is not None:
            for other in (count - 1, count + 1):
                yield "miscounted", Node("^", (node.parts[0], number(other)))
        if node.op in ("*", "+") and len(node.parts) <= _MOST_PARTS:
            for index, part in enumerate(node.parts):
                rest = (product if node.op == "*" else total)(*node.parts[:index], *node.parts[index + 1 :])
                counts = node.op == "*" and (_whole(part) is not None or part.op == "binomial")
                if node.op == "*" or not (part.op == "number" and part.data.value == 1):
                    yield "multiplicity" if counts else "term_left_out", rest

    def _of_leaf(self, node: Node) -> Iterator[Change]:
        if (count := _whole(node)) is not None and count != 1:
            yield from (("miscounted", number(other)) for other in (count - 1, count + 1))
            return
        if node.op == "number" and node.data.value == 1:
            return
        if node.op == "symbol" and isinstance(value := self._value(node), float) and value.is_integer() and value < 10:
            yield from (("miscounted", number(value + step)) for step in (-1, 1))
        yield "rate_for_time" if self._timed else "upside_down", Node("/", (ONE, node))
        if self._is_probability(node):
            yield "miscounted", Node("^", (node, number(2)))
        yield from (("miscopied", scaled(node, factor)) for factor in (10, 0.1))
        yield from (("miscopied", other) for other in self._data if other != node)
        for ratio in _TIME_RATIOS if self._timed else ():
            yield from (("wrong_unit", scaled(node, factor)) for factor in (ratio, 1 / ratio))

    def _of_node(self, node: Node, outermost: bool, is_term: bool) -> Iterator[Change]:
        if self._is_probability(node):
            yield "complement" if outermost else "complement_on_the_way", complement(node)
        yield from self._of_groups(node)
        yield from self._of_counts(node)
        if node.op == "/":
            yield "upside_down", Node("/", node.parts[::-1])
            yield "term_left_out", node.parts[0]
            yield "term_left_out", Node("/", (node.parts[0], total(*node.parts)))
        if node.op == "-":
            yield "sign", node.parts[0]
        elif is_term:
            yield "sign", Node("-", (node,))
        if outermost or is_term:
            yield from (("multiplicity", scaled(node, factor)) for factor in self.MULTIPLES)
        if not node.parts:
            yield from self._of_leaf(node)

    def _inside(self, node: Node, outermost: bool = False, is_term: bool = False) -> Iterator[Change]:
        yield from self._of_node(node, outermost, is_term)
        for index, part in enumerate(node.parts[:1] if node.op == "^" and _whole(node.parts[1]) else node.parts):
            term = (node.op == "+" and not (index == 0 and _complemented(node))) or (node.op == "-" and is_term)
            for code, changed in self._inside(part, is_term=term):
                yield code, node._replace(parts=(*node.parts[:index], changed, *node.parts[index + 1 :]))

    def of(self, node: Node) -> Iterator[Change]:
        """One change in one place; or the same change to a datum wherever it stands."""
        yield from self._inside(node, outermost=True)
        leaves = [part for part in nodes_in(node) if not part.parts and _whole(part) is None]
        for leaf in dict.fromkeys(part for part in leaves if leaves.count(part) > 1):
            yield from ((code, exchanged(node, leaf, other)) for code, other in self._of_node(leaf, False, False))
        for first, second in combinations(dict.fromkeys(leaves), 2) if len(set(leaves)) <= 4 else ():
            swapped = exchanged(exchanged(exchanged(node, first, Node("swap")), second, first), Node("swap"), second)
            yield "miscopied", swapped
        chances = [leaf for leaf in dict.fromkeys(leaves) if self._is_probability(leaf)]
        if len(chances) > 1:
            yield "complement_on_the_way", _each_leaf(node, {leaf: complement(leaf) for leaf in chances})


def _each_leaf(node: Node, others: dict[Node, Node]) -> Node:
    return others.get(node) or node._replace(parts=tuple(_each_leaf(part, others) for part in node.parts))
