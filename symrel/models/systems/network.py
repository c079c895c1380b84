"""The `network` kind of model: components are links, and the system works while they join source to sink."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from pydantic import Field

from ...algebra.names import natural
from ...derivation import Edge, Figure, Graph
from ...messages import TooLarge, _, suggestion
from ...reading.documents import Document
from ...reading.schemas import Schema, validated
from ..declarations import Declarations, Settings
from ..outline import Outline
from ..request import Request
from .components import ComponentFile
from .cuts import add_sets
from .factorising import from_paths
from .model import SystemModel
from .schema import read_components, require_single
from .structure import Node, simplified
from .system import System

MAX_PATHS = 20_000
_MOST_SEARCHED = 2_000_000
_MOST_DRAWN = 30


class LinkFile(Schema):
    component: str
    between: list[str] | None = Field(default=None, min_length=2, max_length=2)
    source: str | None = Field(default=None, alias="from")
    target: str | None = Field(default=None, alias="to")


class NetworkFile(Schema):
    kind: Literal["network"]
    name: str | None = None
    source: str
    sink: str
    links: list[LinkFile] = Field(min_length=1)
    components: dict[str, ComponentFile | str | None] = Field(default_factory=dict)
    each: ComponentFile | None = None
    crews: int | None = Field(default=None, ge=1)
    repair: bool = True
    values: dict[str, str] = Field(default_factory=dict)


@dataclass(frozen=True)
class Link:
    component: str
    source: str
    target: str
    one_way: bool


@dataclass(frozen=True, kw_only=True)
class NetworkModel(SystemModel):
    links: tuple[Link, ...]
    source: str
    sink: str

    def figure(self) -> Figure | None:
        if len(self.links) > _MOST_DRAWN:
            return None
        names = list(dict.fromkeys([self.source, *(end for link in self.links for end in (link.source, link.target))]))
        edges = tuple(
            Edge(names.index(link.source), names.index(link.target), link.component, link.one_way)
            for link in self.links
        )
        return Graph(tuple(names), edges, sink=names.index(self.sink))

    def _reduce(self, outline: Outline, request: Request) -> None:
        if len(self.links) <= _MOST_DRAWN:
            add_sets(outline, self.system, self.parameters, "paths")
        super()._reduce(outline, request)


def _paths(links: list[Link], source: str, sink: str) -> list[tuple[str, ...]]:
    """The components of every route that visits no node twice."""
    leaving: dict[str, list[tuple[str, str]]] = {}
    for link in links:
        leaving.setdefault(link.source, []).append((link.target, link.component))
        if not link.one_way:
            leaving.setdefault(link.target, []).append((link.source, link.component))
    found: list[tuple[str, ...]] = []
    pending: list[tuple[tuple[str, ...], tuple[str, ...]]] = [((source,), ())]
    for _step in range(_MOST_SEARCHED):
        if not pending or len(found) > MAX_PATHS:
            break
        nodes, components = pending.pop()
        if nodes[-1] == sink:
            found.append(tuple(dict.fromkeys(components)))
        else:
            pending += [
                ((*nodes, n), (*components, c)) for n, c in reversed(leaving.get(nodes[-1], ())) if n not in nodes
            ]
    if pending:
        raise TooLarge(_("A stretch of this network has more than {limit} paths.", limit=MAX_PATHS))
    return found


def _structure(links: list[Link], source: str, sink: str) -> Node:
    """The stretches between the nodes that every route passes are in series."""
    import networkx

    graph = networkx.Graph([(link.source, link.target) for link in links])
    if not networkx.has_path(graph, source, sink):
        return False
    route, stages = networkx.shortest_path(graph, source, sink), []
    blocks = list(networkx.biconnected_components(graph))
    along = [next(block for block in blocks if a in block and b in block) for a, b in pairwise(route)]
    shared = len({link.component for link in links}) < len(links)
    for block in (block for index, block in enumerate(along) if index == 0 or block is not along[index - 1]):
        ends = [node for node in route if node in block]
        paths = _paths([link for link in links if link.source in block and link.target in block], ends[0], ends[-1])
        if shared and len(paths) <= MAX_PATHS // 10:
            sets = list(dict.fromkeys(map(frozenset, paths)))
            paths = [tuple(sorted(path)) for path in sets if not any(other < path for other in sets)]
        stages.append(from_paths(paths))
    return simplified(len(stages), stages)


def read_network(document: Document, settings: Settings) -> NetworkModel:
    file, links = validated(NetworkFile, document), []
    for index, link in enumerate(file.links):
        ends = link.between or [end for end in (link.source, link.target) if end is not None]
        if len(set(ends)) != 2 or (link.between and (link.source or link.target)):
            raise document.error(
                _("A link joins two different nodes, with “between: [a, b]” or with “from” and “to”."), "links", index
            )
        links.append(Link(link.component, ends[0], ends[1], not link.between))
    nodes = list(dict.fromkeys(end for link in links for end in (link.source, link.target)))
    for key, name in (("source", file.source), ("sink", file.sink)):
        if name not in nodes:
            raise document.error(
                _("No link touches the node “{name}”. {hint}", name=name, hint=suggestion(name, nodes)), key
            )
    structure = _structure(links, file.source, file.sink) if file.source != file.sink else False
    if isinstance(structure, bool):
        raise document.error(_("No route leads from the source to the sink."), "sink")
    declarations = Declarations(document, file.values, settings)
    components = read_components(
        declarations, sorted({link.component for link in links}, key=natural), file.components, file.each
    )
    require_single(document, components, "components")
    system = System(structure, components, file.crews, file.repair)
    return NetworkModel(
        parameters=declarations.finish(), system=system, links=tuple(links), source=file.source, sink=file.sink
    )
