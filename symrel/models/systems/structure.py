"""Which components must work: gates over names."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import chain

from .mesh import Mesh


@dataclass(frozen=True)
class Gate:
    """Works when at least `need` of its parts work; if `negated`, when fewer do. `name` is a fault tree's for it."""

    need: int
    parts: tuple["Node", ...]
    negated: bool = False
    name: str = field(default="", compare=False)

    @property
    def series(self) -> bool:
        return self.need == len(self.parts)

    @property
    def parallel(self) -> bool:
        return self.need == 1

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(chain.from_iterable(map(names_in, self.parts))))

    @cached_property
    def _hash(self) -> int:
        return hash((self.need, self.parts, self.negated))

    def __hash__(self) -> int:
        return self._hash


# True and False are what is left when the state of enough components is known.
Node = Gate | Mesh | str | bool


def names_in(node: Node) -> tuple[str, ...]:
    return node.names if isinstance(node, Gate | Mesh) else (node,) if isinstance(node, str) else ()


def gates_in(node: Node) -> Iterator[Gate]:
    """Every gate once, each before its parts; a fault tree may use one gate in many places."""
    seen, pending = set[int](), [node]
    while pending:
        if isinstance(gate := pending.pop(), Gate) and id(gate) not in seen:
            seen.add(id(gate))
            yield gate
            pending += reversed(gate.parts)


def meshes_in(node: Node) -> list[Mesh]:
    """A mesh is a whole network, or one of its stretches in series."""
    return [part for part in (node.parts if isinstance(node, Gate) else [node]) if isinstance(part, Mesh)]


def is_coherent(node: Node) -> bool:
    """Whether no failure can ever help."""
    return not any(gate.negated for gate in gates_in(node))


def works(top: Node, failed: Container[str]) -> bool:
    # A fault tree may use one gate in many places, and then has far more routes than gates.
    known: dict[int, bool] = {}

    def working(node: Node) -> bool:
        if isinstance(node, str):
            return node not in failed
        if isinstance(node, Gate):
            if id(node) not in known:
                known[id(node)] = (sum(map(working, node.parts)) >= node.need) != node.negated
            return known[id(node)]
        return node if isinstance(node, bool) else node.works(failed)

    return working(top)


def shared_names(gate: Gate) -> Counter[str]:
    """The components that occur in more than one part, with the number of parts."""
    if sum(len(names_in(part)) for part in gate.parts) == len(gate.names):
        return Counter()
    counts = Counter(chain.from_iterable(map(names_in, gate.parts)))
    return Counter({name: count for name, count in counts.items() if count > 1})


def components_met(top: Node) -> Iterator[str]:
    """As a walk from the top meets them, with repeats. Unlike `names`, it works nothing out for the gates below."""
    if not isinstance(top, Gate):
        yield from names_in(top)
    for gate in gates_in(top):
        for part in gate.parts:
            if not isinstance(part, Gate):
                yield from names_in(part)


def has_independent_parts(gate: Gate) -> bool:
    """Whether no component occurs in two of its parts. It stops at the first that does."""
    owners: dict[str, int] = {}
    return all(
        owners.setdefault(name, place) == place
        for place, part in enumerate(gate.parts)
        for name in components_met(part)
    )


def _members(node: Node, series: bool) -> frozenset[Node]:
    return frozenset(node.parts if isinstance(node, Gate) and (node.series if series else node.parallel) else [node])


def simplified(need: int, parts: Iterable[Node]) -> Node:
    """A gate without constants, without nesting of its own kind, and without parts that others make pointless."""
    parts = list(parts)
    kept = [part for part in parts if not isinstance(part, bool)]
    need -= sum(part is True for part in parts)
    if need <= 0 or need > len(kept):
        return need <= 0
    if 1 < need < len(kept):
        return Gate(need, tuple(kept))
    series = need > 1
    flat: list[Node] = []
    for part in kept:
        same = isinstance(part, Gate) and (part.series if series else part.parallel) and len(kept) > 1
        flat.extend(part.parts if same else [part])  # type: ignore[union-attr]
    flat = list(dict.fromkeys(flat))
    if len(flat) > 1 and shared_names(Gate(1, tuple(flat))):
        members = [_members(part, not series) for part in flat]
        flat = [
            part
            for index, part in enumerate(flat)
            if not any(
                other < members[index] or (other == members[index] and i < index) for i, other in enumerate(members)
            )
        ]
    return flat[0] if len(flat) == 1 else Gate(len(flat) if series else 1, tuple(flat))


def given(node: Node, states: Mapping[str, bool]) -> Node:
    """What is left of a structure when some components are known to work or to have failed. Not for meshes."""
    if isinstance(node, Gate):
        untouched = states.keys().isdisjoint(node.names)
        return node if untouched else simplified(node.need, [given(part, states) for part in node.parts])
    return states.get(node, node) if isinstance(node, str) else node


def exchanged(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return Gate(node.need, tuple(exchanged(part, old, new) for part in node.parts)) if isinstance(node, Gate) else node


def dual(node: Node) -> Node:
    """The structure with series and parallel exchanged; its paths are the cuts of the first. Not for meshes."""

    @cache
    def turned(node: Node) -> Node:
        if isinstance(node, Gate):
            return Gate(len(node.parts) - node.need + 1, tuple(map(turned, node.parts)), node.negated, node.name)
        return not node if isinstance(node, bool) else node

    return turned(node)


def spelt(node: Node, words: tuple[str, str] = ("series", "parallel"), most: int = 90) -> str:
    """As in a model file, up to so many characters."""

    def pieces(node: Node) -> Iterator[str]:
        if not isinstance(node, Gate):
            yield str(node)
            return
        yield f"{words[0]}(" if node.series else f"{words[1]}(" if node.parallel else f"k_of_n({node.need}, "
        for index, part in enumerate(node.parts):
            yield ", " if index else ""
            yield from pieces(part)
        yield ")"

    text = ""
    for piece in pieces(node):
        if len(text := text + piece) > most:
            return text[:most] + "…"
    return text
