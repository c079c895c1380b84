"""What each name stands for at some line of a solution: a symbol of the question, a step above, or an unknown."""

from collections.abc import Iterator, Mapping

from sympy import Expr, Symbol

from ...algebra.names import TIME, split
from ...algebra.units import BASE_UNITS, NO_UNIT, Unit
from ...algebra.written import At
from ..setting import Setting
from .floats import Node, as_symbol, compiled, in_symbols, names_of, scaled
from .steps import Step

# These stay free where the question does not have them: time, and the variable of Laplace's transform.
_VARIABLES = (TIME, Symbol("s"), Symbol("T"))
_MOST_RECENT = 6


class Meanings:
    """The names that a solution has defined so far, and the steps that defined them."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        # The steps that each name has been given to, in order.
        self.history: dict[Expr, list[Step]] = {}
        self.steps: list[Step] = []

    def define(self, name: Expr, step: Step) -> None:
        if step not in self.history.setdefault(name, []):
            self.history[name].append(step)
            step.names.append(name)

    def of_question(self, name: Expr) -> Node | None:
        return self.compiled(name) if self.setting.gives(name) else None

    def compiled(self, tree: Expr) -> Node:
        """A formula in the question's own terms."""
        given = self.setting.given
        if not given or given.keys().isdisjoint(names_of(tree)):
            return in_symbols(tree)
        return compiled(tree, lambda name: self.compiled(given[name]) if name in given else as_symbol(name))

    def _latest(self, names: list[Expr]) -> Step | None:
        steps = [self.history[name][-1] for name in names if name in self.history]
        return max(steps, key=self.steps.index, default=None)

    def _applied(self, name: At) -> Node | None:
        """R(10) is R(t) at 10, and R(t) is the same as R."""
        head, argument = name.args
        functions = [each for each in self.history if isinstance(each, At) and each.args[0] == head]
        variable = next((each.args[1] for each in functions if each.args[1] in (TIME, Symbol("n"), Symbol("k"))), None)
        if argument == TIME and variable in (None, TIME):
            step = self._latest([name, head])
            return step.leaf if step else None
        if name in self.history:
            return self.history[name][-1].leaf
        if variable is None or argument == Symbol("s") or argument.is_infinite:
            return None
        return Node("at", (self.history[At(head, variable)][-1].leaf, compiled(argument, self.meaning)), variable)

    def of_student(self, name: Expr) -> Node | None:
        if isinstance(name, At):
            return self._applied(name)
        if not self.history or (name not in self.history and self.of_question(name)):
            return None
        applied = [each for each in self.history if isinstance(each, At) and each.args[0] == name]
        timed = [each for each in applied if each.args[1] == TIME]
        step = self._latest([name, *(applied if timed else ())])
        return step.leaf if step else None

    def meaning(self, name: Expr) -> Node:
        found = self.of_student(name) or self.of_question(name)
        return found or (as_symbol(name) if name in _VARIABLES else Node("unknown", (), name))

    def is_sure(self, name: Expr) -> bool:
        """Whether a name can only mean one thing. In a general formula, R₁ and Q are any component's."""
        if name in self.history:
            return len(self.history[name]) == 1
        return name in self.setting.domains and not (
            self.setting.values and split(name.name)[1] and name.name[0] in "RQ"
        )

    def _unit(self, name: Expr, node: Node) -> Unit:
        if node.op == "step":
            return node.data.unit
        dimension = self.setting.dimensions.get(name)
        time = self.setting.time_unit
        return Unit(((time, int(dimension.time)),)) if dimension and dimension.time and time else NO_UNIT

    def time_ratio(self, unit: Unit, time: str) -> float:
        """The factor that takes a number in one unit into the like unit built on another unit of time."""
        if unit.time in (None, time):
            return 1.0
        return float(BASE_UNITS[unit.time].scale / BASE_UNITS[time].scale) ** float(unit.dimension.time)

    def in_time_unit(self, meanings: Mapping[Expr, Node], time: str) -> dict[Expr, Node]:
        """The meanings with every name whose unit is known counted in one unit of time."""
        return {name: scaled(node, self.time_ratio(self._unit(name, node), time)) for name, node in meanings.items()}

    def _in_other_units(self, meanings: Mapping[Expr, Node]) -> Iterator[dict[Expr, Node]]:
        if self.setting.time_unit:
            for time in dict.fromkeys((self.setting.time_unit, "h", "day", "year")):
                yield self.in_time_unit(meanings, time)
            yield {name: self._as_stated(node) for name, node in meanings.items()}

    def in_every_unit(self, name: Expr) -> list[Node]:
        """What a name means, in each unit that a student may count it in."""
        meaning = self.meaning(name)
        return list(dict.fromkeys([meaning, *(each[name] for each in self._in_other_units({name: meaning}))]))

    def others(self, meanings: Mapping[Expr, Node]) -> Iterator[dict[Expr, Node]]:
        """What else a student may have meant by the names of a formula."""
        yield from self._in_other_units(meanings)
        yield {name: self.of_question(name) or node for name, node in meanings.items()}
        yield {name: self.of_student(name) or node for name, node in meanings.items()}
        for name in meanings:
            options = [step.leaf for step in self.history.get(name, [])[-_MOST_RECENT:]]
            options += filter(None, [self.of_question(name)])
            # In a general formula such as R = 1 − Q, a letter stands for whatever was last worked out.
            is_general = not self.is_sure(name) or name in (Symbol("R"), Symbol("Q"))
            if is_general and name not in self.history:
                options += [step.leaf for step in self.steps[-_MOST_RECENT:]]
            yield from ({**meanings, name: option} for option in options)

    def _as_stated(self, node: Node) -> Node:
        """A datum as the number in the statement, whatever its unit."""
        if node.op != "symbol" or node.data not in self.setting.stated or not self.setting.values[node.data]:
            return node
        return scaled(node, float(self.setting.stated[node.data] / self.setting.values[node.data]))
