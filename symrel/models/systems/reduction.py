"""The probability that a structure works, one series, parallel or k-out-of-n group at a time."""

from collections import ChainMap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from itertools import count as count_from
from math import comb
from typing import TYPE_CHECKING

import flint
from sympy import Add, Expr, Integer, S, Symbol

from ...algebra.names import fresh, split
from ...algebra.ratio import too_large
from ...algebra.textbook import written
from ...algebra.written import (
    Factors,
    Minus,
    Power,
    Terms,
    children,
    factors,
    factors_of,
    minus,
    power,
    replaced,
    symbols_of,
    terms,
)
from ...derivation import Figure, Panels, Step, equal
from ...messages import Message, NoAnswer, Text, _, joined, sentences
from ..outline import first_few, summarised
from ..parameters import Parameters
from .factorising import best_pivot, in_gates, regrouped
from .mesh import Mesh
from .structure import Gate, Node, given, meshes_in, names_in, shared_names, simplified

if TYPE_CHECKING:
    from .figures import Draw

_MOST_STATES_LISTED = 16
_MOST_STAGES = 6000
_MOST_STEPS_SHOWN = 64
_MOST_BLOCKS_DRAWN = 30
_FIRST_STEPS = 6
_MOST_DECOMPOSITIONS = 150
_MOST_NODES = 8000
_MOST_LEVELS = 24
_FEWEST_LINKS_SWEPT = 5
_MOST_CASES_IN_SYMBOLS = 300_000


def complement(probability: Expr) -> Expr:
    """1 − p, without writing 1 − (1 − q)."""
    parts = list(probability.args) if isinstance(probability, Terms) else []
    if len(parts) == 2 and parts[0] == 1 and isinstance(parts[1], Minus):
        return parts[1].args[0]
    return Integer(1 - probability) if probability in (0, 1) else minus(1, probability)


def product(parts: Iterable[tuple[Expr, Expr | int]]) -> Expr:
    """A product of parts with their counts, in which equal parts become a power."""
    counts: dict[Expr, Expr] = {}
    for part, count in parts:
        counts[part] = counts.get(part, S.Zero) + count
    return (
        S.Zero
        if counts.get(S.Zero, 0) != 0
        else factors(power(part, written(count)) for part, count in counts.items() if part != 1)
    )


def flattened(node: Expr) -> Expr:
    """A formula with its parts put in, rid of the double complements and nested products that this makes."""
    if not isinstance(node, Terms | Factors | Minus | Power):
        return node
    parts = [flattened(child) for child in node.args]
    if isinstance(node, Factors):
        return factors(inner for part in parts for inner in factors_of(part))
    if isinstance(node, Terms) and len(parts) == 2 and parts[0] == 1 and isinstance(parts[1], Minus):
        return complement(parts[1].args[0])
    return node.func(*parts)


def group_names(taken: Collection[str]) -> Iterator[str]:
    """G1, G2 and so on; or with another letter, if components are called that."""
    used = {name.rstrip("0123456789") for name in taken if name[-1:].isdecimal()}
    letter = next(letters for count in count_from(1) for letter in "GHK" if (letters := letter * count) not in used)
    return (f"{letter}{number}" for number in count_from(1))


def _rounds(top: Gate) -> list[list[Gate]]:
    """The groups inside a gate, in the order of merging: first those of components alone, then those of such groups."""
    heights: dict[Node, int] = {}

    def height(node: Node) -> int:
        if isinstance(node, Gate) and len(node.parts) == 1:
            return height(node.parts[0])
        if isinstance(node, Gate) and node not in heights:
            # A group that needs conditioning is worked as a whole.
            heights[node] = 1 if shared_names(node) else 1 + max(map(height, node.parts))
        return heights.get(node, 0)

    rounds: list[list[Gate]] = [[] for _round in range(max(map(height, top.parts)))]
    for gate, number in heights.items():
        assert isinstance(gate, Gate)
        rounds[number - 1].append(gate)
    return rounds


@dataclass
class Reduction:
    """The work of reducing one structure: each group gets a symbol (a stage) and a step, from the innermost.

    `leaves` gives each component's written probability, and `copies` a symbolic number of them.
    `pivots` are the components to condition on first, where one occurs twice.
    """

    leaves: Mapping[str, Expr]
    parameters: Parameters
    base: str = "R"
    copies: Mapping[Node, Expr] = field(default_factory=dict)
    pivots: Sequence[str] = ()
    # Draws each stage. Without it there are no figures.
    draw: "Draw | None" = None
    stages: dict[Symbol, Expr] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    # The cases of the conditioning that is under way, from the outermost.
    _cases: list[Text] = field(default_factory=list)
    decompositions: int = 0
    _reduced: dict[Node, Expr] = field(default_factory=dict)
    _polynomials: dict[tuple[Expr, int], tuple[Mesh, Expr]] = field(default_factory=dict)

    @cached_property
    def _taken(self) -> dict[Symbol, Expr]:
        return {symbol: symbol for symbol in self.parameters.symbols.union(*map(symbols_of, self.leaves.values()))}

    @cached_property
    def _group_names(self) -> Iterator[str]:
        return group_names([*self.leaves, *(split(symbol.name)[1] for symbol in self._taken)])

    def reserved(self, name: str) -> Symbol:
        """A symbol that nothing else has, or will be given."""
        symbol = fresh(ChainMap(self.stages, self._taken), name)
        self._taken[symbol] = symbol
        return symbol

    def stage(self, form: Expr, symbol: Symbol | None) -> Symbol:
        if len(self.stages) > _MOST_STAGES:
            raise too_large()
        if symbol is None:
            symbol = self.reserved(f"{self.base}_{next(self._group_names)}")
        self.stages[symbol] = form
        return symbol

    def _named(self, reason: Text, form: Expr, symbol: Symbol | None) -> Symbol:
        unnamed, symbol = symbol is None, self.stage(form, symbol)
        naming = _("Call this {name}.", name=split(symbol.name)[1]) if unnamed else ""
        self.steps.append(Step(sentences(reason, naming), equal(symbol, form)))
        return symbol

    def _called(self, node: Node) -> object:
        if isinstance(node, Gate) and len(node.parts) == 1:
            return self._called(node.parts[0])
        reduced = node if isinstance(node, str) else self.reduce(node)
        return split(str(reduced))[1] if reduced in self.stages and not isinstance(node, str) else reduced

    def _names(self, gate: Gate) -> Text:
        names = [self._called(part) for part in gate.parts]
        if any(part in self.copies for part in gate.parts):
            names.insert(-1, "…")
        return joined(first_few(names, 8))

    def _labels(self, gates: Iterable[Gate]) -> dict[Node, str]:
        return {gate: str(self._called(gate)) for gate in gates}

    def _can_draw(self, node: Node) -> bool:
        return self.draw is not None and not meshes_in(node) and len(names_in(node)) <= _MOST_BLOCKS_DRAWN

    def figure(self, node: Node) -> Figure | None:
        """A structure that has been reduced, with the groups that were merged first framed and named."""
        if self.draw is None or not self._can_draw(node):
            return None
        rounds = _rounds(node) if isinstance(node, Gate) and not shared_names(node) else []
        first = [gate for gate in rounds[0] if gate in self._reduced] if rounds else []
        return self.draw(node, {}, self._labels(first))

    def in_rounds(self, node: Node, symbol: Symbol | None = None) -> Expr:
        """The same as `reduce`, in the order of a hand calculation, and with the diagram after each round of groups."""
        if self.draw is None or not isinstance(node, Gate) or not self._can_draw(node) or shared_names(node):
            return self.reduce(node, symbol)
        if symbol is None and node in self._reduced:
            return self._reduced[node]
        rounds, ends = _rounds(node), []
        for gates in rounds:
            for gate in gates:
                self.reduce(gate)
            ends.append(len(self.steps))
        found = self.reduce(node, symbol)
        # A figure names the groups of the next round too, which have their names only now.
        for number in reversed(range(len(rounds))):
            merged = self._labels(gate for gates in rounds[: number + 1] for gate in gates)
            coming = self._labels(rounds[number + 1]) if number + 1 < len(rounds) else {}
            if figure := self.draw(node, merged, coming):
                self.steps.insert(ends[number], Step(_("That leaves:"), figure))
        return found

    def reduce(self, node: Node, symbol: Symbol | None = None) -> Expr:
        """The symbol or formula of a node's probability; `symbol` names it."""
        if isinstance(node, Gate) and len(node.parts) == 1:
            return self.reduce(node.parts[0], symbol)
        if isinstance(node, Mesh):
            if symbol or node not in self._reduced:
                self._reduced[node] = self._swept(node, symbol) or self.reduce(in_gates(node), symbol)
            return self._reduced[node]
        if not isinstance(node, Gate):
            form = Integer(node) if isinstance(node, bool) else self.leaves[node]
            return self._named(_("The system is this one component."), form, symbol) if symbol else form
        if symbol or node not in self._reduced:
            self._reduced[node] = (self._conditioned if shared_names(node) else self.combined)(
                node, symbol or self.symbol_of(node)
            )
        return self._reduced[node]

    def _swept(self, mesh: Mesh, symbol: Symbol | None) -> Expr | None:
        """The polynomial of a mesh whose links are all equal."""
        leaf, *others = {self.leaves[name] for name in mesh.names}
        if others or not _FEWEST_LINKS_SWEPT <= len(mesh.links) == len(mesh.names):
            return None
        # Meshes of one shape have the same levels.
        if (key := (leaf, id(mesh.levels))) not in self._polynomials:
            if sum(len(highs) for _link, highs, _lows in mesh.levels) > _MOST_CASES_IN_SYMBOLS:
                raise too_large()
            variable, x = Symbol("x"), flint.fmpz_poly([0, 1])
            coefficients = mesh.chance([(x, 1 - x)] * len(mesh.links), True).coeffs()
            form = replaced(written(Add(*(int(c) * variable**k for k, c in enumerate(coefficients)))), {variable: leaf})
            reason = _(
                "The {count} links from {source} to {sink} are equal. Take them one at a time, and keep the chance of "
                "each way in which the nodes between the links taken and those to come can be joined.",
                count=len(mesh.links),
                source=mesh.source,
                sink=mesh.sink,
            )
            self._polynomials[key] = mesh, self._named(reason, form, symbol)
        return self._polynomials[key][1]

    def all_needed(self, names: Text) -> Message:
        return _("{names} are in series, so each must work.", names=names)

    def one_needed(self, names: Text, counted: list[tuple[Expr, Expr]]) -> tuple[Message, Expr]:
        form = minus(1, product((complement(part), count) for part, count in counted))
        return _("{names} are in parallel, so the group fails only if each of them does.", names=names), form

    def some_needed(self, need: int, names: Text, plain: Message) -> Message:
        return plain

    def symbol_of(self, gate: Gate) -> Symbol | None:
        """A group's own symbol, where it has a name."""
        return None

    def combined(self, gate: Gate, symbol: Symbol | None) -> Symbol:
        counted = [(self.reduce(part), self.copies.get(part, S.One)) for part in gate.parts]
        names = self._names(gate)
        if gate.series:
            return self._named(self.all_needed(names), product(counted), symbol)
        if gate.parallel:
            return self._named(*self.one_needed(names, counted), symbol)
        if any(count != 1 for _part, count in counted):
            raise NoAnswer(
                _("Give a number for the copies of “{name}”.", name=next(p for p in gate.parts if p in self.copies))
            )
        return self._voting(gate.need, [part for part, _count in counted], names, symbol)

    def _voting(self, need: int, parts: list[Expr], names: Text, symbol: Symbol | None) -> Symbol:
        total = len(parts)
        if len(set(parts)) == 1:
            part = parts[0]
            form = terms(
                factors([Integer(comb(total, up)), power(part, up), power(complement(part), total - up)])
                for up in range(total, need - 1, -1)
            )
            reason = _(
                "At least {k} of {n} equal parts must work: add the terms of the binomial expansion from {n} down to {k}.",
                k=need,
                n=total,
            )
            return self._named(self.some_needed(need, names, reason), form, symbol)
        if sum(comb(total, up) for up in range(need, total + 1)) <= _MOST_STATES_LISTED:
            form = terms(
                product(
                    [
                        *((parts[i], 1) for i in range(total) if i not in failed),
                        *((complement(parts[i]), 1) for i in failed),
                    ]
                )
                for down in range(total - need + 1)
                for failed in combinations(range(total), down)
            )
            return self._named(
                self.some_needed(
                    need,
                    names,
                    _("At least {k} of {names} must work: add up the states in which they do.", k=need, names=names),
                ),
                form,
                symbol,
            )
        return self._voting_by_recurrence(need, parts, names, symbol)

    def _voting_by_recurrence(self, need: int, parts: list[Expr], names: Text, symbol: Symbol | None) -> Symbol:
        enough: dict[int, Expr] = {}
        stages = []
        for index, part in enumerate(parts, 1):
            before, enough = enough, {}
            for k in range(max(1, need - len(parts) + index), min(need, index) + 1):
                cases = [(part, before.get(k - 1, S.One)), (complement(part), before.get(k, S.Zero))]
                form = terms(product((p, 1) for p in case) for case in cases)
                enough[k] = self.stage(form, symbol if index == len(parts) else None)
                stages.append(enough[k])
        reason = _(
            "At least {k} of {names} must work. Take them one at a time: enough work if this one does and one fewer "
            "of the earlier ones do, or if it fails and enough of the earlier ones work.",
            k=need,
            names=names,
        )
        self.steps.append(summarised(self.some_needed(need, names, reason), stages, lambda s: equal(s, self.stages[s])))
        return enough[need]

    def _conditioned(self, gate: Gate, symbol: Symbol | None) -> Expr:
        if meshes_in(gate):
            return self.reduce(in_gates(gate), symbol)
        pivot = next((name for name in self.pivots if name in gate.names), None)
        tidy = regrouped(simplified(gate.need, gate.parts))
        if tidy != gate and not (isinstance(tidy, Gate) and shared_names(tidy)):
            place, repeated = len(self.steps), joined(first_few(list(shared_names(gate)), 8))
            found = self.in_rounds(tidy, symbol)
            reason = _(
                "What occurs twice ({names}) must count once, so first rearrange the system without the repeats.",
                names=repeated,
            )
            self.steps.insert(place, Step(reason, *filter(None, [self.figure(tidy)])))
            return found
        return self.decompose(gate, pivot or best_pivot(gate), symbol)

    def case_of(self, pivot: str, state: bool) -> Message:
        return _("{name} works", name=pivot) if state else _("{name} has failed", name=pivot)

    def settled(self, state: bool) -> Message:
        return _("Nothing else is needed.") if state else _("No path is left.")

    def decompose(self, gate: Gate, pivot: str, symbol: Symbol | None) -> Symbol:
        """Total probability over the two states of one component."""
        self.decompositions += 1
        if self.decompositions > _MOST_DECOMPOSITIONS:
            raise too_large()
        left = {state: regrouped(given(gate, {pivot: state})) for state in (True, False)}
        place = len(self.steps)
        good, bad = (self._case(node, self.case_of(pivot, state)) for state, node in left.items())
        panels = [(self.case_of(pivot, state), figure) for state, node in left.items() if (figure := self.figure(node))]
        reason = _("Condition on {name}, since each of its two cases leaves a simpler system.", name=pivot)
        self.steps.insert(place, Step(reason, Panels(tuple(panels))) if len(panels) == 2 else Step(reason))
        cases = [(self.leaves[pivot], good), (complement(self.leaves[pivot]), bad)]
        form = terms(product((part, 1) for part in case) for case in cases)
        return self._named(_("Weigh the two cases of {name} by their probabilities.", name=pivot), form, symbol)

    def _case(self, node: Node, condition: Text) -> Expr:
        """The probability of what is left in one case. The user's next pivot is taken even where reduction would do."""
        self._cases.append(condition)
        heading, place = _("Case: {label}.", label=joined(self._cases)), len(self.steps)
        pivot = next((name for name in self.pivots if name in names_in(node)), None)
        found = self.decompose(node, pivot, None) if pivot and isinstance(node, Gate) else self.in_rounds(node)
        self._cases.pop()
        if len(self.steps) > place:
            first = self.steps[place]
            self.steps[place] = Step(sentences(heading, first.reason), *first.lines)
        elif isinstance(node, bool):
            self.steps.append(Step(sentences(heading, self.settled(node))))
        else:
            self.steps.append(Step(sentences(heading, _("What is left is {name}.", name=self._called(node)))))
        return found

    def shown_steps(self) -> list[Step]:
        if len(self.steps) <= _MOST_STEPS_SHOWN:
            return self.steps
        skipped = _("Go on in the same way, through {count} more steps.", count=len(self.steps) - _FIRST_STEPS - 1)
        return [*self.steps[:_FIRST_STEPS], Step(skipped), self.steps[-1]]

    def in_full(self, symbol: Symbol) -> Expr | None:
        """A stage in the components' own probabilities; None if that is too long to write."""
        sizes: dict[Expr, int] = {}

        def size(node: Expr) -> int:
            return sizes.get(node) or 1 + sum(map(size, children(node)))

        forms: dict[Expr, Expr] = {}
        depths: dict[Expr, int] = {}
        for stage, form in self.stages.items():
            sizes[stage] = size(form)
            depths[stage] = 1 + max((depths.get(part, 0) for part in symbols_of(form)), default=0)
        if sizes[symbol] > _MOST_NODES or depths[symbol] > _MOST_LEVELS:
            return None
        for stage, form in self.stages.items():
            forms[stage] = replaced(form, forms)
        return flattened(forms[symbol])


# Makes a Reduction from the arguments of its constructor. Another rule for a gate is another reducer.
Reducer = Callable[..., Reduction]
