"""Cuts a structure into modules: gates that share nothing below them with the rest, and so count as one component."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .logic import FALSE, TRUE, Gates, Logic, gates_below, simplified_logic
from .structure import Node

# Two moments of a walk.
_Span = tuple[int, int]


def _walk(gates: Gates) -> tuple[dict[int, _Span], dict[int, _Span]]:
    """When a walk from the top enters and leaves each gate, and when it first and last meets each input.

    It goes into a gate only once. Whatever it meets only during its stay in a gate belongs to that gate alone.
    """
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    stays: dict[int, _Span] = {}
    now = 0

    def visit(gate: int) -> None:
        nonlocal now
        entered = now
        for each in map(abs, gates[gate][1]):
            now += 1
            if first.setdefault(each, now) == now and each in gates:
                visit(each)
            last[each] = now
        now += 1
        stays[gate] = entered, now

    visit(top := next(reversed(gates)))
    return stays, {each: (start, last[each]) for each, start in first.items()} | {top: stays[top]}


def _own_clusters(spans: Sequence[tuple[int, int, int]], stay: _Span) -> Iterator[list[int]]:
    """The runs of a gate's inputs that share something with each other, and nothing with anything else."""
    run: list[int] = []
    start = end = 0
    for first, last, each in (*spans, (max(span[1] for span in spans) + 1, 0, 0)):
        if first > end:
            if len(run) > 1 and stay[0] < start and end < stay[1]:
                yield run
            run, start = [], first
        run.append(each)
        end = max(end, last)


class _Cutter:
    """Finds the modules that a structure has, and makes more by bracketing some inputs of a series."""

    def __init__(self, logic: Logic) -> None:
        self.logic, self.gates = logic, logic.gates()
        self.modules = set[int]()

    def _bracket(self, groups: Iterable[tuple[list[int], Iterable[int]]]) -> None:
        """Each group of inputs becomes a module, in all the series that use it."""
        changes = defaultdict[int, dict[int, int]](dict)
        for group, users in groups:
            self.modules.add(module := self.logic.new_series(group))
            for user in users:
                changes[user].update(dict.fromkeys(group, module))
        for user, modules in changes.items():
            inputs = tuple(dict.fromkeys([modules.get(each, each) for each in self.logic.rules[user][1]]))
            self.logic.rules[user] = len(inputs), inputs

    def find(self) -> None:
        stays, met = _walk(self.gates)
        for gate, (need, inputs) in self.gates.items():
            spans = sorted([(*met[abs(each)], each) for each in inputs])
            start, end = spans[0][0], max([span[1] for span in spans])
            if stays[gate][0] < start and end < stays[gate][1]:
                self.modules.add(gate)
            met[gate] = min(start, met[gate][0]), max(end, met[gate][1])
            # Only what the walk first met inside the gate can be its own.
            if need == len(inputs) > 2 and spans[-2][0] > stays[gate][0]:
                self._bracket((run, [gate]) for run in _own_clusters(spans, stays[gate]) if len(run) < need)

    def gather(self) -> None:
        """Leaves and modules that only ever occur together, in the same series, are one module."""
        users, rules = defaultdict[int, list[int]](list), self.logic.rules
        in_votes = set[int]()
        for gate, (need, inputs) in self.logic.gates().items():
            if need < len(inputs):
                in_votes.update(map(abs, inputs))
            for each in inputs:
                users[each].append(gate)
        groups = defaultdict[tuple[int, ...], list[int]](list)
        for each, own in users.items():
            if (
                -each not in users
                and abs(each) not in in_votes
                and (abs(each) not in rules or abs(each) in self.modules)
            ):
                groups[tuple(own)].append(each)
        self._bracket(
            (group, together)
            for together, group in groups.items()
            if len(group) > 1 and (len(together) > 1 or len(group) < len(rules[together[0]][1]))
        )


def _oriented(gates: Gates, top: int) -> Gates:
    """With each gate in the sense in which the top first uses it, so that only a true negation leaves a sign."""
    senses, turned = {abs(top): 1 if top > 0 else -1}, dict(gates)
    for gate, (need, inputs) in reversed(gates.items()):
        if senses[gate] < 0:
            need, inputs = len(inputs) - need + 1, tuple([-each for each in inputs])
        signed = [
            each * senses.setdefault(abs(each), 1 if each > 0 else -1) if abs(each) in gates else each
            for each in inputs
        ]
        turned[gate] = need, tuple(signed)
    return turned


class Modules(NamedTuple):
    """The gates of each module, in which other modules are leaves. Those come before it, so the top is the last.

    `names` has the component of each of the other leaves.
    """

    gates: dict[int, Gates]
    names: dict[int, str]


def modules_of(structure: Node) -> Modules:
    """Of a structure without meshes, once it is simplified. The top module holds when the structure works."""
    logic = simplified_logic(structure)
    if abs(logic.top) not in logic.rules:
        # A constant or one component is left. Any number that is not taken will do for a gate over it.
        rule = (int(logic.top == FALSE), ()) if abs(logic.top) == TRUE else (1, (logic.top,))
        return Modules({TRUE: {TRUE: rule}}, logic.names)
    cutter = _Cutter(logic)
    cutter.find()
    cutter.gather()
    gates = _oriented(gates_below(logic.rules, logic.top), logic.top)
    found = {gate: gates_below(gates, gate, cutter.modules) for gate in gates if gate in cutter.modules}
    return Modules(found, logic.names)
