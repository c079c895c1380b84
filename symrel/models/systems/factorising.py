"""Finds the series and parallel groups that a list of minimal paths hides."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod

from ...messages import TooLarge, _
from .mesh import Link, Mesh
from .minimal_sets import Names, minimal_paths
from .structure import Gate, Node, gates_in, given, meshes_in, shared_names, simplified

_MOST_NAMES = 24
_MOST_PATHS = 300
_MOST_NAMES_TRIED = 12
MAX_PATHS = 1000


def _groups(names: Sequence[str], linked: Callable[[str, str], bool]) -> list[list[str]]:
    groups: list[list[str]] = []
    for name in names:
        touching = [group for group in groups if any(linked(name, other) for other in group)]
        merged = [*(other for group in touching for other in group), name]
        groups = [merged if group in touching[:1] else group for group in groups if group not in touching[1:]]
        if not touching:
            groups.append(merged)
    return groups


def from_paths(paths: Sequence[Names]) -> Node:
    """A structure with these minimal paths, in which components repeat as little as series and parallel allow."""
    names = list(dict.fromkeys(name for path in paths for name in path))
    if len(paths) > _MOST_PATHS:
        return Gate(1, tuple(Gate(len(path), path) for path in paths))

    def flat() -> Node:
        return simplified(1, [simplified(len(path), path) for path in paths])

    if len(paths) < 2:
        return flat()
    together = {(a, b) for path in paths for a in path for b in path}
    apart = _groups(names, lambda a, b: (a, b) in together)
    if len(apart) > 1:
        return simplified(1, [from_paths([path for path in paths if path[0] in group]) for group in apart])
    stages = _groups(names, lambda a, b: (a, b) not in together)
    parts = [list(dict.fromkeys(tuple(name for name in path if name in stage) for path in paths)) for stage in stages]
    if len(stages) > 1 and prod(map(len, parts)) == len(paths):
        return simplified(len(parts), map(from_paths, parts))
    return flat()


def gates_of(mesh: Mesh, most: int = MAX_PATHS) -> Node | None:
    """A mesh as gates over its components, unless it has more than so many paths."""
    paths = mesh.paths(most)
    if paths is not None and len(mesh.names) < len(mesh.links):
        sets = list(dict.fromkeys(map(frozenset, paths)))
        paths = [tuple(sorted(path)) for path in sets if not any(other < path for other in sets)]
    return None if paths is None else from_paths(paths)


def _joined(first: Link, second: Link, node: str) -> Link | None:
    """The one link that two make at a node that nothing else touches, unless no route can pass it."""
    for a, b in ((first, second), (second, first)):
        if (a.target == node or not a.one_way) and (b.source == node or not b.one_way):
            start, end = (link.source if link.target == node else link.target for link in (a, b))
            return Link(a.component, start, end, a.one_way or b.one_way) if start != end else None
    return None


def _folded(mesh: Mesh) -> Node | None:
    """As `gates_of`, after merging the links in parallel and in series, which multiply the paths but are no mesh."""
    parts: dict[str, Node] = {str(index): link.component for index, link in enumerate(mesh.links)}
    links, count = [link._replace(component=name) for name, link in zip(parts, mesh.links, strict=True)], 0
    while count != (count := len(links)):
        beside: dict[object, Link] = {}
        for link in links:
            first = beside.setdefault(link[1:3] if link.one_way else frozenset(link[1:3]), link)
            if first is not link:
                parts[first.component] = simplified(1, [parts[first.component], parts[link.component]])
        kept = {link.component: link for link in beside.values()}
        touching: dict[str, list[Link]] = {}
        for link in kept.values():
            for end in {link.source, link.target} - {mesh.source, mesh.sink}:
                touching.setdefault(end, []).append(link)
        for node, pair in touching.items():
            if len(pair) == 2 and all(kept.get(link.component) == link for link in pair):
                whole = simplified(2, [parts[kept.pop(link.component).component] for link in pair])
                if joined := _joined(pair[0], pair[1], node):
                    kept[joined.component], parts[joined.component] = joined, whole
        links = list(kept.values())

    def unfolded(node: Node) -> Node:
        if isinstance(node, Gate):
            return simplified(node.need, map(unfolded, node.parts))
        return parts[node] if isinstance(node, str) else node

    found = gates_of(Mesh(links, mesh.source, mesh.sink))
    return None if found is None else unfolded(found)


def in_gates(node: Node) -> Node:
    """The same structure without meshes."""
    if isinstance(node, Gate) and meshes_in(node):
        return simplified(node.need, map(in_gates, node.parts))
    found = (gates_of(node) or _folded(node)) if isinstance(node, Mesh) else node
    if found is None:
        message = _(
            "A stretch of this network has more than {limit} paths, too many for a formula. Give the components "
            "numbers, or one reliability for all.",
            limit=MAX_PATHS,
        )
        raise TooLarge(message)
    return found


def repeats(node: Node) -> int:
    return sum(len(shared_names(gate)) for gate in gates_in(node))


def is_series_parallel(node: Node) -> bool:
    """Whether it reduces without conditioning."""
    forms = (gates_of(mesh, _MOST_PATHS // 5) for mesh in meshes_in(node))
    return all(form is not None and not repeats(form) for form in forms) and not any(map(shared_names, gates_in(node)))


@lru_cache(maxsize=4096)
def regrouped(node: Node) -> Node:
    """The same structure with fewer repeated components, if that is quickly found."""
    if not isinstance(node, Gate) or not repeats(node) or len(node.names) > _MOST_NAMES:
        return node
    try:
        candidate = from_paths(minimal_paths(node, node.names, _MOST_PATHS))
    except TooLarge:
        return node
    return candidate if repeats(candidate) < repeats(node) else node


def _depth(node: Node) -> int:
    return 1 + max(map(_depth, node.parts)) if isinstance(node, Gate) else 0


@lru_cache(maxsize=1024)
def best_pivot(gate: Gate) -> str:
    """The repeated component whose two cases leave the fewest repeats, and then the least nesting."""
    shared = [name for name, _count in shared_names(gate).most_common()]
    if len(gate.names) > _MOST_NAMES_TRIED:
        return shared[0]

    def left_over(name: str) -> tuple[int, int]:
        cases = [regrouped(given(gate, {name: state})) for state in (True, False)]
        return sum(map(repeats, cases)), max(map(_depth, cases))

    return min(shared, key=left_over)
