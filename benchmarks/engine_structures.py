"""Block diagrams, networks and fault trees, beside repyability and relibmss."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any

import engine_models as models
from engine_timing import Contender, Timing, Work, best, fastest, print_head, print_row, speedup
from relibmss import BDD
from repyability import RBD, FaultTree, Network

from symrel.messages import TooLarge
from symrel.models import Request, model_from
from symrel.models.systems.diagram import in_floats
from symrel.models.systems.evaluation import Evaluation
from symrel.models.systems.factorising import in_gates
from symrel.models.systems.frontier import swept
from symrel.models.systems.minimal_sets import minimal_cuts
from symrel.models.systems.mission import chances_of
from symrel.models.systems.network import NetworkModel, structure_of
from symrel.models.systems.structure import Gate, Node, is_coherent
from symrel.reading.documents import Document
from symrel.reading.open_psa import read_open_psa

SYSTEMS = {
    **{f"{count} bridges": partial(models.bridges, count) for count in (10, 30, 100)},
    "50 out of 100": partial(models.voting, 50, 100),
    "1,000 blocks": partial(models.blocks, 1000),
    **{f"{side}×{side} grid": partial(models.grid, side, side) for side in (4, 6, 8)},
}
TARGETED_TREES = ("baobab1", "baobab3", "edf9202")


@dataclass(frozen=True)
class Tree:
    """A gate, by its number, fails if so many of its inputs have. Inputs come first, and events are in their order."""

    gates: list[tuple[int, list[int | str]]]
    events: list[str]

    @classmethod
    def of(cls, structure: Node) -> "Tree":
        tree, numbers = cls([], list(structure.names)), dict[int, int]()

        def number(node: Node) -> int | str:
            if isinstance(node, Gate) and id(node) not in numbers:
                inputs = list(map(number, node.parts))
                numbers[id(node)] = len(tree.gates)
                tree.gates.append((len(inputs) - node.need + 1, inputs))
            return numbers[id(node)] if isinstance(node, Gate) else node

        number(structure)
        return tree

    def structure(self) -> Gate:
        built: list[Gate] = []
        for fatal, inputs in self.gates:
            built.append(Gate(len(inputs) - fatal + 1, tuple([built[i] if type(i) is int else i for i in inputs])))
        return built[-1]


def tree_by_symrel(tree: Tree, pairs: dict[str, tuple[float, float]], cuts: bool) -> Work:
    if cuts:
        return lambda: minimal_cuts(tree.structure(), pairs)
    return lambda: Evaluation(tree.structure()).pair(pairs)[1]


def network_by_symrel(model: NetworkModel, pairs: dict[str, tuple[float, float]]) -> Work:
    swept.cache_clear()
    return lambda: Evaluation(structure_of(model.links, model.source, model.sink)).pair(pairs)[1]


def tree_by_repyability(tree: Tree, failing: dict[str, float], cuts: bool) -> Work:

    gates = {
        number: ("or", inputs) if fatal == 1 else ("and", inputs) if fatal == len(inputs) else ("vote", fatal, inputs)
        for number, (fatal, inputs) in enumerate(tree.gates)
    }
    if cuts:
        return lambda: FaultTree(gates, failing).minimal_cut_sets()
    return lambda: float(FaultTree(gates, failing).top_event_probability())


def blocks_by_repyability(structure: Gate, failing: dict[str, float]) -> Work:
    """As its own kind of block diagram: series and parallel groups under any top gate."""

    edges: list[tuple[str, str]] = []

    def exits(node: Node, entries: list[str]) -> list[str]:
        if not isinstance(node, Gate):
            edges.extend((entry, node) for entry in entries)
            return [node]
        if not node.series:
            return [name for part in node.parts for name in exits(part, entries)]
        for part in node.parts:
            entries = exits(part, entries)
        return entries

    exits("out", exits(structure, ["in"]))
    needs, working = {"out": 1 if structure.series else structure.need}, {name: 1 - q for name, q in failing.items()}
    return lambda: 1 - float(RBD(edges, k=needs).system_probability(working).item())


def network_by_repyability(model: NetworkModel, failing: dict[str, float]) -> Work:

    links = {link.component: (link.source, link.target, failing[link.component]) for link in model.links}
    return lambda: float(Network(links, model.source, model.sink).ff())


def tree_by_relibmss(tree: Tree, failing: dict[str, float], cuts: bool, order: list[str], backward: bool) -> Work:
    """It leaves the order of the variables, and that of a gate's inputs, to its user."""

    def work() -> Any:
        bdd = BDD()
        built: dict[int | str, Any] = {name: bdd.defvar(name) for name in order}
        for number, (fatal, inputs) in enumerate(tree.gates):
            parts = [built[name] for name in (inputs[::-1] if backward else inputs)]
            top = built[number] = (
                bdd.Or(parts) if fatal == 1 else bdd.And(parts) if fatal == len(parts) else bdd.kofn(fatal, parts)
            )
        return list(top.minpath().extract()) if cuts else top.prob(failing)

    return work


def network_by_relibmss(model: NetworkModel, failing: dict[str, float], backward: bool) -> Work:
    """It has no networks, so what the source reaches is spread over the links until nothing changes."""

    working = {name: 1 - chance for name, chance in failing.items()}

    def work() -> float:
        bdd = BDD()
        variables = {link.component: bdd.defvar(link.component) for link in model.links[:: -1 if backward else 1]}
        reached = {end: bdd.const(end == model.source) for link in model.links for end in (link.source, link.target)}
        before = None
        while before != (before := [node.get_id() for node in reached.values()]):
            for name, start, end, _one_way in model.links:
                reached[end] |= reached[start] & variables[name]
                reached[start] |= reached[end] & variables[name]
        return float(reached[model.sink].prob(working, [False]))

    return work


def relibmss_variants(tree: Tree, failing: dict[str, float], cuts: bool, *orders: list[str]) -> Iterator[Contender]:
    for order in orders or (tree.events[::-1], tree.events):
        for backward in (False, True):
            yield partial(tree_by_relibmss, tree, failing, cuts, order, backward)


def whole_derivation(document: Document, quantity: str) -> Timing:
    def prepared() -> Work:
        swept.cache_clear()
        model = model_from(document)
        return lambda: model.derive(Request(quantity)).results[0].value

    return best(prepared)


def check(name: str, own: Timing, others: list[Timing], same: Callable[[Any, Any], bool]) -> None:
    assert all(same(own.answer, other.answer) for other in others if other.finished), (name, own, others)


def close(first: Any, second: Any) -> bool:
    return math.isclose(first, second, rel_tol=1e-9)


def systems(limit: float) -> None:
    print_head(
        "Exact reliability",
        *("Model", "symrel", "Whole derivation", "repyability", "relibmss"),
        *("repyability ÷ symrel (1; grids 0.5)", "relibmss ÷ symrel (1)"),
    )
    for name, make in SYSTEMS.items():
        model = model_from(document := Document(make()))
        pairs = in_floats(chances_of(model.system, model.parameters))
        failing, structure = {name: pair[1] for name, pair in pairs.items()}, model.system.structure
        if isinstance(model, NetworkModel):
            ours, first = partial(network_by_symrel, model, pairs), [partial(network_by_repyability, model, failing)]
            second = [partial(network_by_relibmss, model, failing, backward) for backward in (False, True)]
            with suppress(TooLarge):
                # Handed the paths of each stretch, a peer has less to do than symrel.
                tree = Tree.of(in_gates(structure))
                first.append(partial(tree_by_repyability, tree, failing, False))
                second = [*relibmss_variants(tree, failing, False), *second]
        else:
            tree = Tree.of(structure)
            ours, second = partial(tree_by_symrel, tree, pairs, False), list(relibmss_variants(tree, failing, False))
            first = [
                partial(tree_by_repyability, tree, failing, False),
                partial(blocks_by_repyability, structure, failing),
            ]
        own, peers = best(ours), [fastest(first, limit), fastest(second, limit)]
        # A busy spell outlasts one series of runs, and the peers' variants are spread over several.
        own, whole = min(own, best(ours), key=attrgetter("seconds")), whole_derivation(document, "unreliability")
        check(name, own, [whole, *peers], close)
        ratios = speedup(peers[0], own, 0.5 if "grid" in name else 1), speedup(peers[1], own, 1)
        print_row([name, own, whole, *peers, *ratios])


def fingerprint(cuts: Any) -> tuple[int, int]:
    """The same for the same sets in any order, since a forked child hashes as its parent does."""
    return len(cuts), hash(frozenset(map(frozenset, cuts)))


def has_listable_cuts(structure: Node) -> bool:
    try:
        return bool(minimal_cuts(structure, structure.names))
    except TooLarge:
        return False


def trees(limit: float, folder: Path) -> None:
    print_head(
        "Fault trees",
        *("Tree", "Result", "symrel", "Whole derivation", "repyability", "relibmss"),
        *("relibmss, best order", "Better peer ÷ symrel (5)", "With the best order (5)"),
    )
    for path in sorted(folder.glob("*.xml")):
        model = model_from(document := read_open_psa(path))
        structure, pairs = model.system.structure, in_floats(chances_of(model.system, model.parameters))
        if not is_coherent(structure):
            # repyability has no negation.
            print_row([path.stem, "top probability", "", whole_derivation(document, "unreliability"), *[""] * 5])
            continue
        tree, failing = Tree.of(structure), {name: pair[1] for name, pair in pairs.items()}
        target = 5 if path.stem in TARGETED_TREES else None
        for cuts in (False, True) if has_listable_cuts(structure) else (False,):
            read = fingerprint if cuts else float
            own = best(partial(tree_by_symrel, tree, pairs, cuts), read)
            whole = whole_derivation(document, "cuts" if cuts else "unreliability")
            allowed = max(limit, 6 * own.seconds)
            plain = [
                fastest([partial(tree_by_repyability, tree, failing, cuts)], allowed, read),
                fastest([partial(tree_by_relibmss, tree, failing, cuts, tree.events, False)], allowed, read),
            ]
            orders = tree.events[::-1], list(pairs), list(pairs)[::-1]
            tuned = fastest(relibmss_variants(tree, failing, cuts, *orders), allowed, read)
            check(path.stem, own, [Timing(0, read(whole.answer)), *plain, tuned], tuple.__eq__ if cuts else close)
            ratios = [speedup(min(peers, key=attrgetter("seconds")), own, target) for peers in (plain, [*plain, tuned])]
            result = f"{own.answer[0]:,} cuts" if cuts else "top probability"
            print_row([path.stem, result, own, whole, *plain, tuned, *ratios])
