"""How values flow through a solution, so that a change to one step reaches the final answer.

A later line uses an earlier one by its name, by writing out its formula again, or by carrying its number along.
"""

from collections.abc import Iterator, Mapping, Set
from itertools import combinations

from .floats import Digits, Node, complement, nodes_in, number, product, scaled, total
from .links import key_of, rounds_to
from .premises import solved
from .steps import Link, Step, World, leaves, steps_in
from .work import Work

_MOST_COMBINED = 4
_CONVERSIONS = (24, 60, 100, 365, 1000, 8760)


class Flow:
    """How values pass from each step of a solution to the later ones.

    `formulas` are the steps' own, with each value that was carried along replaced by the step that it came from.
    """

    def __init__(self, work: Work) -> None:
        self.work = work
        self.values = {step: [world(step.leaf) for world in work.worlds] for step in work.steps}
        self.steps = [step for step in work.steps if isinstance(self.values[step][0], float)]
        self._data = {key_of(each) for value in work.data for each in (value, 1 - value)}
        self._used = {used for step in work.steps for used in steps_in(step.node)}
        self._used |= {used for step in work.steps if step.origin for used in steps_in(step.origin)}
        self.formulas: dict[Step, Node] = {}
        self._sources = {step: self._earlier(step) for step in work.steps}
        for step in work.steps:
            self.formulas[step] = self._carried(step.node, self._sources[step], outermost=True)

    def _earlier(self, step: Step) -> list[Step]:
        """The results above a step. An equation is none, nor is a number that words merely mention."""
        found = []
        for other in self.steps:
            above = self.work.steps.index(other) < self.work.steps.index(step) and other.line <= step.line
            if above and other.entries and not other.in_equation and other.entries[0].statement.asserts:
                found.append(other)
        return found

    def _gives(self, step: Step, digits: Digits) -> Node | None:
        """The step, or its complement, if a number is that."""
        value = self.values[step][0]
        written = [entry.digits.value for entry in step.entries if entry.digits]
        if self.work.is_symbolic(step.leaf) or digits.value in (0, 1):
            return None
        # A number is written without its sign, which stands before it.
        own_node = Node("-", (step.leaf,)) if value < 0 else step.leaf
        value, written = abs(value), list(map(abs, written))
        for node, own, numbers in (
            (own_node, value, written),
            (complement(step.leaf), 1 - value, [1 - each for each in written]),
        ):
            if any(key_of(each) == key_of(digits.value) for each in (own, *numbers)):
                return node
            if digits.figures >= (3 if digits.is_whole else 2) and any(
                rounds_to(each, digits) for each in (own, *numbers)
            ):
                return node if key_of(digits.value) not in self._data else None
        return None

    def _in_the_head(self, sources: list[Step]) -> Iterator[Node]:
        """What a student may have done to some results without writing it down."""
        numeric = [step for step in sources if not self.work.is_symbolic(step.leaf) and not self._is_replaced(step)]
        unused = [step.leaf for step in numeric if step not in self._used][-_MOST_COMBINED:]
        for size in range(len(unused), 1, -1):
            for some in combinations(unused, size):
                yield from (total(*some), product(*some), complement(total(*some)), product(*map(complement, some)))
        for leaf in (step.leaf for step in reversed(numeric[-_MOST_COMBINED:])):
            yield from (Node("^", (leaf, number(power))) for power in (2, 3, -1))
            yield from (Node("exp", (Node("-", (leaf,)),)), scaled(leaf, 2), scaled(leaf, 0.5))
            for datum in map(number, sorted(self.work.data)[: 2 * _MOST_COMBINED]):
                yield from (product(leaf, datum), total(leaf, datum))

    def _combined(self, digits: Digits, sources: list[Step]) -> Node | None:
        """The formula behind a number that is neither a datum nor a result, but a simple function of some."""
        if (digits.figures < 2 and digits.is_whole) or digits.value in _CONVERSIONS:
            return None
        for node in self._in_the_head(sources):
            value = self.work.worlds[0](node)
            if isinstance(value, float) and (
                key_of(value) == key_of(digits.value) or (digits.figures >= 3 and rounds_to(value, digits))
            ):
                return node
        return None

    def _equal(self, first: Node, second: Node) -> bool:
        for world in self.work.worlds:
            a, b = world(first), world(second)
            if not isinstance(a, float) or not isinstance(b, float) or abs(a - b) > 1e-10 * abs(b):
                return False
        return True

    def _carried(self, node: Node, sources: list[Step], outermost: bool = False) -> Node:
        found: list[tuple[Step, Node]] = []
        if node.op == "number":
            found = [(step, given) for step in sources if (given := self._gives(step, node.data))]
            if key_of(node.data.value) in self._data or (node.data.is_whole and node.data.value < 10):
                # It may as well be a datum or a count, so it goes only to a result that nothing else has used.
                found = [(step, given) for step, given in found if step not in self._used and given.op == "step"]
            elif not found and (combined := self._combined(node.data, sources)):
                self._used.update(steps_in(combined))
                return combined
        elif node.parts and node.op != "-" and not (outermost and not self.work.is_symbolic(node)):
            found = [(step, step.leaf) for step in sources if step not in self._used and self._equal(node, step.leaf)]
            terms = [step.leaf for step in sources if step not in self._used][-_MOST_COMBINED:]
            if outermost and not found and len(terms) > 1 and not steps_in(node) and self._equal(node, total(*terms)):
                self._used.update(steps_in(total(*terms)))
                return total(*terms)
        if found:
            unused = [pair for pair in found if pair[0] not in self._used and not self._is_replaced(pair[0])]
            step, given = min(unused, key=lambda pair: pair[1].op != "step") if unused else found[-1]
            self._used.add(step)
            return given
        parts = [
            self._carried(part, sources)
            for part in node.parts[: 1 if node.op == "^" and node.parts[1].op == "number" else None]
        ]
        return node._replace(parts=(*parts, *node.parts[len(parts) :])) if parts else node

    def _is_replaced(self, step: Step) -> bool:
        return any(other.origin and step in steps_in(other.origin) for other in self.work.steps)

    def everywhere(self, formulas: Mapping[Step, Node], source: Step) -> dict[Step, Node]:
        """The formulas if every number that equals one step's value was carried along from it."""

        def carried(node: Node) -> Node:
            if node.op == "number":
                return self._gives(source, node.data) or node
            if (
                node.op == "step"
                and node.data is not source
                and node.data.entries
                and self.values[node.data] == self.values[source]
            ):
                return node
            exponent = node.op == "^" and node.parts[1].op == "number"
            return node._replace(
                parts=tuple(part if exponent and index else carried(part) for index, part in enumerate(node.parts))
            )

        return {step: carried(node) if source in self._sources[step] else node for step, node in formulas.items()}

    def repaired(self, slips: Set[Step] = frozenset()) -> dict[Step, Node]:
        """The formulas had nothing been rounded or approximated, and had some `slips` not been made."""
        exact = (Link.ROUNDED, Link.CLOSE, Link.SAME, Link.CONVERTED, Link.WHOLE, Link.APPROXIMATED)
        return {
            step: step.origin if step.origin and (step in slips or step.link in exact) else node
            for step, node in self.formulas.items()
        }

    def ancestors(self, step: Step, formulas: Mapping[Step, Node]) -> list[Step]:
        """The steps that one depends on, and the equations too if it has unknowns."""
        found = [leaf.data for leaf in leaves(formulas[step], "step", formulas)]
        if leaves(formulas[step], "unknown", formulas) and step.entries:
            for equation in self.work.premises.equations:
                found += [equation, *(leaf.data for leaf in leaves(formulas[equation], "step", formulas))]
        return [each for each in dict.fromkeys(found) if each is not step]

    def world(self, formulas: Mapping[Step, Node], turn: int, solving: bool) -> World | None:
        world = self.work.worlds[turn].having(formulas)
        return solved(world, self.work.premises.equations, 1e-2) if solving else world

    def error(self, formulas: Mapping[Step, Node], step: Step) -> float:
        """The relative error that the rounded numbers which could not be traced may leave in a step."""
        numbers = [
            part.data
            for leaf in (step.leaf, *leaves(step.leaf, "step", formulas))
            for part in nodes_in(formulas[leaf.data])
            if part.op == "number"
        ]
        errors = [
            self.work.rounding.error(digits) / (min(digits.value, abs(1 - digits.value)) or 1)
            for digits in numbers
            if digits.figures >= 3
        ]
        return sum(errors)
