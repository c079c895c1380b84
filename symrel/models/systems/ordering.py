"""Orders the leaves of some gates for a decision diagram, whose size can depend on that by many powers of ten.

A diagram is wide at a level where it must remember much: where many gates have some inputs decided above, and wait for
others below. No one rule keeps that low on every tree, so several orders are made, and judged by it before any is built.
"""

from collections import defaultdict
from itertools import accumulate

from .logic import Gates

# Each thing to remember would double the width, if all their combinations were possible and told apart. Few are.
_WIDENING = 2**0.5
_MOST_REMEMBERED = 1000
# Below this estimate, making more orders takes longer than the diagram does.
_NARROW = 1000
_MOST_INPUTS_SORTED_AGAIN = 50


class _Orders:
    def __init__(self, gates: Gates) -> None:
        self.top = next(reversed(gates))
        self.inputs = {gate: list(dict.fromkeys(map(abs, inputs))) for gate, (_need, inputs) in gates.items()}
        self.users = defaultdict[int, list[int]](list)
        # The top has weight 1, and each gate shares its weight out among its inputs.
        weights = defaultdict[int, float](float, {self.top: 1.0})
        for gate, inputs in reversed(self.inputs.items()):
            share = weights[gate] / len(inputs)
            for each in inputs:
                weights[each] += share
                self.users[each].append(gate)
        for inputs in self.inputs.values():
            inputs.sort(key=weights.__getitem__, reverse=True)

    def walk(self) -> list[int]:
        """The leaves as a walk from the top meets them, again and again. It enters each gate once, heaviest input first."""
        met: list[int] = []
        unseen, pending = dict(self.inputs), [self.top]
        while pending:
            if (each := pending.pop()) not in self.inputs:
                met.append(each)
            elif each in unseen:
                pending += reversed(unseen.pop(each))
        return met

    def smallest_first(self) -> list[int]:
        """A walk that goes on to the input with the fewest leaves that are not yet placed."""
        below = {each: 1 << place for place, each in enumerate(self.users) if each not in self.inputs}
        for gate, inputs in self.inputs.items():
            leaves = 0
            for each in inputs:
                leaves |= below[each]
            below[gate] = leaves
        order: list[int] = []
        unplaced = below[self.top]

        def size(each: int) -> int:
            return (below[each] & unplaced).bit_count()

        def visit(gate: int) -> None:
            nonlocal unplaced
            inputs = sorted(self.inputs[gate], key=size)
            while inputs:
                if not below[each := inputs.pop(0)] & unplaced:
                    continue
                if each not in self.inputs:
                    order.append(each)
                    unplaced ^= below[each]
                    continue
                visit(each)
                if 1 < len(inputs) <= _MOST_INPUTS_SORTED_AGAIN:
                    inputs.sort(key=size)

        visit(self.top)
        return order

    def closing(self, order: list[int]) -> list[int]:
        """The same order, but a leaf moves up to where it is the last input that some gate waits for."""
        waiting = {gate: set(inputs) for gate, inputs in self.inputs.items()}
        decided: dict[int, None] = {}
        for leaf in order:
            following = [leaf]
            for each in following:
                if each in decided:
                    continue
                decided[each] = None
                for user in self.users[each]:
                    (rest := waiting[user]).discard(each)
                    if not rest:
                        following.append(user)
                    elif len(rest) == 1 and (last := min(rest)) not in waiting:
                        following.append(last)
        return [each for each in decided if each not in waiting]

    def estimate(self, order: list[int]) -> float:
        """Grows with the size of the diagram. Gates that have the same inputs decided need one thing remembered."""
        levels = {leaf: level for level, leaf in enumerate(order)}
        # A set of decided inputs has a number, which is found from that of the set without its last input.
        sets: dict[tuple[int, int], int] = {}
        needed_until: list[int] = []
        changes = [0] * len(order)
        for gate, inputs in self.inputs.items():
            *earlier, (levels[gate], _last) = steps = sorted([(levels[each], each) for each in inputs])
            number = -1
            for place, (level, each) in enumerate(earlier, 1):
                number = sets.setdefault((number, each), len(sets))
                if number == len(needed_until):
                    needed_until.append(level)
                if (until := steps[place][0]) > needed_until[number]:
                    changes[needed_until[number]] += 1
                    changes[until] -= 1
                    needed_until[number] = until
        return sum([_WIDENING ** min(count, _MOST_REMEMBERED) for count in accumulate(changes)])


def _interleaved(met: list[int]) -> list[int]:
    """Each new leaf goes right after the one that was met before it, wherever that stands."""
    after, before = {0: 0}, 0
    for leaf in met:
        if leaf not in after:
            after[leaf], after[before] = after[before], leaf
        before = leaf
    order = [after[0]]
    while after[order[-1]]:
        order.append(after[order[-1]])
    return order


def orders_for(gates: Gates) -> list[list[int]]:
    """Different orders of the leaves, the most promising first."""
    if len(gates) == 1:
        return [list(dict.fromkeys(abs(each) for _need, inputs in gates.values() for each in inputs))]
    rules = _Orders(gates)
    met = rules.walk()
    heaviest = list(dict.fromkeys(met))
    estimates = {tuple(heaviest): rules.estimate(heaviest)}
    if min(estimates.values()) > _NARROW:
        for order in (rules.closing(heaviest), rules.smallest_first(), rules.closing(_interleaved(met))):
            estimates[tuple(order)] = rules.estimate(order)
    return [list(order) for order in sorted(estimates, key=estimates.__getitem__)]
