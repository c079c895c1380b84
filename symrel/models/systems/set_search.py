"""How the minimal paths and cuts of a small system are found by hand. The decision diagram gives the same sets.

A block diagram or a fault tree is worked group by group. A network's paths are its routes, and its cuts are the
smallest sets that break every path.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations, groupby, product
from math import comb, prod
from typing import NamedTuple

from ...derivation import Sets, Step, Table
from ...messages import Listing, Text, _, joined, sentences
from .mesh import Mesh
from .reduction import group_names
from .structure import Gate, Node, gates_in, is_coherent, meshes_in

_MOST_GATES = 16
_MOST_CANDIDATES = 40
_MOST_ROUTES = 16
_MOST_COLUMNS = 14

Family = list[frozenset[str]]


class Search(NamedTuple):
    """The steps that lead up to the sets, and the sentence with which the sets themselves are given."""

    steps: list[Step]
    last: Text


NO_SEARCH = Search([], "")


def _as_sets(family: Iterable[frozenset[str]], order: Sequence[str]) -> Sets:
    return Sets(tuple(tuple(name for name in order if name in members) for members in family))


def _minimal(candidates: Family) -> tuple[Family, Family]:
    """The sets that are minimal, and those that contain a smaller one."""
    distinct = list(dict.fromkeys(candidates))
    kept = [members for members in distinct if not any(other < members for other in distinct)]
    return kept, [members for members in distinct if members not in kept]


def _struck_out(dropped: Family, order: Sequence[str]) -> Text:
    if not dropped:
        return ""
    each = Listing(tuple(_as_sets([members], order) for members in dropped))
    return _("Strike out what contains a smaller set: {sets}.", sets=each)


def by_groups(
    top: Node, order: Sequence[str], rule: Text, describe: Callable[[Gate, Text], Text], of_dual: bool
) -> Search:
    """The search for the sets that pass every gate of `top`, or with `of_dual`, for those that block it.

    Each of a group's sets joins one set from each of the parts that it needs, and `rule` says that in the subject's
    words. `describe` says what a group is, given the names of its parts.
    """
    if not isinstance(top, Gate) or meshes_in(top) or not is_coherent(top):
        return NO_SEARCH
    if sum(1 for _gate in gates_in(top)) > _MOST_GATES:
        return NO_SEARCH
    families: dict[Node, Family] = {name: [frozenset([name])] for name in top.names}
    names: dict[Node, str] = {name: name for name in top.names}
    fresh_names, rows = group_names({*order, *(gate.name for gate in gates_in(top))}), []

    def worked(gate: Gate) -> tuple[Text, Family]:
        """What the gate is, and the sets that are struck out in it."""
        for part in gate.parts:
            if isinstance(part, Gate) and part not in families:
                what, dropped = worked(part)
                names[part] = part.name or next(fresh_names)
                rows.append((names[part], what, families[part], dropped))
        parts = [families[part] for part in gate.parts]
        need = len(parts) - gate.need + 1 if of_dual else gate.need
        if comb(len(parts), need) > _MOST_CANDIDATES:
            raise OverflowError
        choices = list(combinations(parts, need))
        if sum(prod(map(len, chosen)) for chosen in choices) > _MOST_CANDIDATES:
            raise OverflowError
        families[gate], dropped = _minimal([frozenset().union(*one) for chosen in choices for one in product(*chosen)])
        return describe(gate, joined([names[part] for part in gate.parts])), dropped

    try:
        what, dropped = worked(top)
    except OverflowError:
        return NO_SEARCH

    def listed(family: Family) -> Text:
        return Listing(tuple(_as_sets([members], order) for members in family))

    headings: tuple[Text, ...] = (_("Group"), _("What it is"), _("Its sets"), _("Struck out"))
    columns = 4 if any(row[3] for row in rows) else 3
    body = tuple((name, what, listed(kept), listed(lost))[:columns] for name, what, kept, lost in rows)
    step = Step(rule, Table(headings[:columns], body)) if rows else Step(rule)
    return Search([step], sentences(_("The whole is {what}.", what=what), _struck_out(dropped, order)))


def by_routes(mesh: Mesh, labels: Mapping[str, Text], order: Sequence[str], cuts: Sets | None) -> Search:
    """The search for a network's paths; or, if its `cuts` are given, for those."""
    if (routes := mesh.paths(_MOST_ROUTES)) is None:
        return NO_SEARCH
    source, sink = (labels.get(node, node) for node in (mesh.source, mesh.sink))
    rows = tuple((Listing((source, *route, sink), " – "), _as_sets([frozenset(route)], order)) for route in routes)
    reason = _("Follow every route from the source to the sink that passes no node twice, and note its components.")
    followed = Step(reason, Table((_("Route"), _("Components")), rows))
    paths, dropped = _minimal(list(map(frozenset, routes)))
    if cuts is not None:
        return _cuts_across(paths, followed, order, cuts)
    return Search([followed], _struck_out(dropped, order) or _("None of these sets contains another."))


def _cuts_across(paths: Family, followed: Step, order: Sequence[str], cuts: Sets) -> Search:
    """The search for the cuts, after the step that has `followed` the routes to the minimal paths."""
    used = [name for name in order if any(name in path for path in paths)]
    if len(used) > _MOST_COLUMNS or len(cuts.members) > _MOST_CANDIDATES:
        return NO_SEARCH
    marks = tuple((_as_sets([path], order), *("×" if name in path else "" for name in used)) for path in paths)
    reason = _(
        "A cut must break every path. Mark the components of each minimal path, and look for columns that between "
        "them have a mark in every row."
    )
    by_size = {size: list(same) for size, same in groupby(cuts.members, len)}
    rows = tuple(
        (size, Listing(tuple(Sets((cut,)) for cut in by_size[size])) if size in by_size else _("no cut"))
        for size in range(1, max(by_size) + 1)
    )
    sizes = _("Try single columns, then pairs, and so on. Pass over every set that contains a cut found before.")
    steps = [Step(reason, Table((_("Path"), *used), marks)), Step(sizes, Table((_("Columns"), _("Cuts")), rows))]
    return Search([followed, *steps], _("Every larger cut contains one of these."))
