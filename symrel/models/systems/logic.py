"""A structure as numbered gates over signed inputs, in which it is cheap to simplify.

An input is the number of a leaf or of a gate, and is negative where it is negated. A parallel group is the negation of a
series of negations, so each rule is stated once, for series. Equal gates have one number.
"""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import chain

from .structure import Gate, Node

TRUE, FALSE = 1, -1

# How many of its inputs must hold, and those inputs.
Rule = tuple[int, tuple[int, ...]]
# Each gate comes after those among its inputs, so the top is the last. An input that is not a key is a leaf.
Gates = dict[int, Rule]


def _signed(numbers: dict[int, int], given: int) -> int:
    return numbers.get(given, given) if given > 0 else -numbers.get(-given, -given)


def _uses(gates: Gates) -> Counter[int]:
    return Counter(map(abs, chain.from_iterable(inputs for _need, inputs in gates.values())))


def gates_below(rules: Gates, top: int, stops: Container[int] = ()) -> Gates:
    """Those that an input depends on, down to some `stops`, which are taken as leaves."""
    found: Gates = {}

    def visit(gate: int) -> None:
        for each in map(abs, rules[gate][1]):
            if each in rules and each not in found and each not in stops:
                visit(each)
        found[gate] = rules[gate]

    if abs(top) in rules:
        visit(abs(top))
    return found


class Logic:
    """Of a structure without meshes. `top` is an input, and `names` has the component of each leaf."""

    def __init__(self, structure: Node) -> None:
        self.rules: Gates = {}
        self._numbers: dict[object, int] = {}
        self.names: dict[int, str] = {}
        self.top = self._read(structure, {})

    def _number(self, key: object) -> int:
        return self._numbers.setdefault(key, len(self._numbers) + 2)

    def _read(self, node: Node, known: dict[int | str, int]) -> int:
        """`known` has the components that have been read, and the gates by their ids."""
        if isinstance(node, str):
            self.names[leaf := self._number(node)] = node
            known[node] = leaf
            return leaf
        if not isinstance(node, Gate):
            assert isinstance(node, bool)
            return TRUE if node else FALSE
        inputs = [known.get(part if type(part) is str else id(part)) or self._read(part, known) for part in node.parts]
        gate = self.at_least(node.need, inputs)
        return known.setdefault(id(node), -gate if node.negated else gate)

    def all_of(self, inputs: Iterable[int]) -> int:
        kept = dict.fromkeys(inputs)
        kept.pop(TRUE, None)
        if FALSE in kept or len(set(map(abs, kept))) < len(kept):
            return FALSE
        if len(kept) < 2:
            return next(iter(kept), TRUE)
        self.rules.setdefault(gate := self._number(frozenset(kept)), (len(kept), tuple(kept)))
        return gate

    def at_least(self, need: int, inputs: Sequence[int]) -> int:
        if need == len(inputs):
            return self.all_of(inputs)
        if need == 1:
            return -self.all_of([-each for each in inputs])
        if TRUE in inputs or FALSE in inputs:
            return self.at_least(need - inputs.count(TRUE), [each for each in inputs if abs(each) != TRUE])
        if not 0 < need < len(inputs):
            return TRUE if need <= 0 else FALSE
        self.rules.setdefault(gate := self._number((need, *sorted(inputs))), (need, tuple(inputs)))
        return gate

    def new_series(self, inputs: Sequence[int]) -> int:
        """With a number of its own, even if there is an equal gate."""
        self.rules[gate := self._number(object())] = len(inputs), tuple(inputs)
        return gate

    def gates(self) -> Gates:
        return gates_below(self.rules, self.top)

    def _rewrite(self, gates: Gates, changed: Gates) -> None:
        """From the bottom up. The `changed` rules are in terms of the old inputs."""
        numbers: dict[int, int] = {}
        for gate, rule in gates.items():
            if gate in changed or not numbers.keys().isdisjoint(map(abs, rule[1])):
                need, inputs = changed.get(gate, rule)
                numbers[gate] = self.at_least(need, [_signed(numbers, each) for each in inputs])
        self.top = _signed(numbers, self.top)

    def flatten(self) -> None:
        """A series that only one other series uses becomes part of it. Gates keep their numbers, so this comes last."""
        gates = self.gates()
        uses, inner = _uses(gates), dict[int, tuple[int, ...]]()
        for gate, (need, inputs) in gates.items():
            if need < len(inputs):
                continue
            if not inner.keys().isdisjoint(inputs):
                inputs = tuple(dict.fromkeys([own for each in inputs for own in inner.get(each, (each,))]))
                self.rules[gate] = len(inputs), inputs
            if uses[gate] == 1:
                inner[gate] = inputs

    def absorb(self) -> None:
        """Inside one input of a series, the other inputs may be taken to hold: if one does not, the series fails anyway.

        A shared gate is told only what holds on every route to it. That an input holds is no help inside that input
        itself, since no gate is among its own inputs.
        """
        gates = self.gates()
        # Only what occurs again is worth knowing. An input that holds has a bit, and so has its negation.
        shared = [each for each, count in _uses(gates).items() if count > 1]
        bits = {each: 1 << place for place, each in enumerate((*shared, *(-each for each in shared)))}
        known, settled = {abs(self.top): 0}, Gates()
        for gate, (need, inputs) in reversed(gates.items()):
            if (facts := known.pop(gate, None)) is None:
                continue
            holding = failing = 0
            for each in inputs:
                if each in bits:
                    holding, failing = holding | bits[each], failing | bits[-each]
            if facts & (holding | failing):
                inputs = tuple(
                    [
                        TRUE if facts & bits.get(each, 0) else FALSE if facts & bits.get(-each, 0) else each
                        for each in inputs
                    ]
                )
                settled[gate] = need, inputs
            if need == len(inputs):
                facts |= holding
            for each in map(abs, inputs):
                if each in gates:
                    known[each] = known.get(each, facts) & facts
        if settled:
            self._rewrite(gates, settled)


def simplified_logic(structure: Node) -> Logic:
    logic = Logic(structure)
    logic.absorb()
    logic.flatten()
    return logic
