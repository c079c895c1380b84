"""Goes through a solution once: keeps the student's names, and checks each side against the one before it."""

from collections.abc import Sequence, Set
from dataclasses import replace

from sympy import Expr, Symbol

from ...algebra.names import TIME
from ...algebra.written import At
from ...reading.clauses import BOUNDS, EQUALS
from ...reading.solution import Side, Solution, Statement
from ...reading.words import APPROXIMATELY, WHERE, words_in
from ..setting import Setting
from .certainty import is_beyond_doubt
from .floats import Node, NoValue, names_of, scaled
from .linking import Linker
from .state import State, node_of
from .steps import Entry, Link, Step, steps_in, unknowns_in

_MUCH_SMALLER = ("<<", ">>", "≪", "≫", "\\ll", "\\gg")


def names_in(side: Side) -> tuple[Expr, ...]:
    return names_of(side.amount.tree) if side.amount else ()


class Work(State):
    """A solution that has been followed. It is built from the question alone, and knows nothing of the key's value.

    `free` are the symbols that the answer is a formula of. With `whole`, a result may be rounded up or down.
    """

    def __init__(
        self, solution: Solution, setting: Setting, free: Set[Symbol] = frozenset(), whole: bool = False
    ) -> None:
        super().__init__(setting)
        self.solution, self.free = solution, free
        # The sides that could be read, by the place of their statement in the solution.
        self.entries: dict[int, list[Entry]] = {}
        # The statements that give no result: they repeat the question, choose a value, or relate unknowns.
        self.restated: set[int] = set()
        # The statements that define a name for one above them.
        self.hoisted: set[int] = set()
        says_so = APPROXIMATELY.intersection(solution.words) or any(
            sign in "".join(solution.lines) for sign in _MUCH_SMALLER
        )
        self._linker = Linker(self, whole, setting.approximate or bool(says_so))
        self._used: set[Step] = set()
        self._unknowns = self._find_unknowns()
        for index in range(len(solution.statements)):
            self._follow(index)

    def first_line(self, step: Step) -> int:
        """Where a step's formula is first written, which may be in names that could not be followed."""
        entry = step.entries[0] if step.entries else None
        if entry is None or entry.link is not Link.UNCHECKED or entry.statement.is_mention:
            return step.line
        if entry.before and self.has_value(entry.before.node):
            return step.line
        line = min(step.line, entry.statement.sides[1].line)
        for name in entry.statement.heads[:1]:
            for earlier in self.meanings.history.get(name, []):
                if earlier.line == line - 1 and earlier.node.parts and not self.has_value(earlier.node):
                    return earlier.line
        return line

    def _is_unknown(self, name: Expr) -> bool:
        return self.meanings.meaning(name).op == "unknown"

    def _find_unknowns(self) -> set[Expr]:
        """The names that stand in an equation, such as `λP1 = μP2`, before anything defines them."""
        defined: set[Expr] = set()
        found: set[Expr] = set()
        for statement in self.solution.statements:
            if not statement.is_mention and not statement.heads and set(names_in(statement.sides[0])) - defined:
                names = {name for side in statement.sides[:2] for name in names_in(side)} - defined
                found.update(filter(self._is_unknown, names))
            defined.update(statement.heads)
        return found

    def _is_qualified(self, index: int) -> bool:
        """Whether the next statement is tied to a formula without a name: by “where”, or by a comma after it."""
        statement, *following = self.solution.statements[index : index + 2]
        is_a_formula = statement.sides[0].name is None and not statement.before.strip()
        return any(
            WHERE.intersection(words_in(each.lead)[-1:]) or (is_a_formula and each.lead.strip() in (",", ";"))
            for each in following
        )

    def _hoist(self, index: int) -> None:
        """Follows first the statements further down that define this one's names, as after “where”."""
        statements = self.solution.statements
        begun = {name for place in self.entries for name in statements[place].heads}
        for side in statements[index].sides[len(statements[index].heads) :]:
            for name in names_in(side):
                if name not in self._unknowns and name not in begun and self._is_unknown(name):
                    places = [place for place, other in enumerate(statements) if name in other.heads]
                    self.hoisted.update(places[:1])
                    for place in places[:1]:
                        self._follow(place)

    def _entry(self, side: Side, statement: Statement) -> Entry | None:
        if side.amount is None:
            return None
        try:
            meanings = {name: self.meanings.meaning(name) for name in names_in(side)}
            return Entry(side, statement, node_of(side, meanings), meanings)
        except NoValue:
            # It is beyond floats, so it can still be the final answer but cannot be followed.
            return Entry(side, statement, Node("beyond"), {})

    def _heads(self, statement: Statement) -> list[Expr]:
        """The names that a statement defines. In `A = P1 = …`, a second name that has a value is the chain's first side."""
        for place, name in enumerate(statement.heads[1:], 1):
            if self.meanings.of_student(name) or name in self.premises.determined:
                return statement.heads[:place]
        return statement.heads

    def _follow(self, index: int) -> None:
        if index in self.entries:
            return
        statement, entries = self.solution.statements[index], self.entries.setdefault(index, [])
        if not statement.is_mention or self._is_qualified(index):
            self._hoist(index)
        heads = self._heads(statement)
        sides = list(statement.sides[len(heads) :])
        # As in `1 - 0.0037 = 0.9963 = Rs`.
        if (
            not heads
            and len(sides) > 1
            and (last := sides[-1].name)
            and self._is_unknown(last)
            and last not in self._unknowns
        ):
            heads, sides = [last], sides[:-1]
        unbroken = True
        for side in sides:
            entry = self._entry(side, statement)
            if entry and entries:
                self._carry_on(entries[-1], entry, unbroken)
            elif entry:
                self._start(index, heads, entry, unbroken)
            if entry:
                entries.append(entry)
                self._used.update(steps_in(entry.node))
            unbroken = entry is not None
        if entries and index not in self.restated and entries[0].side.sign in EQUALS + BOUNDS:
            # In `R = 0.9993 > 0.999` the name's value ends at the comparison.
            ends = next(
                (place for place, each in enumerate(entries) if place and each.side.sign not in EQUALS), len(entries)
            )
            for name in heads:
                self.meanings.define(name, entries[ends - 1].step)

    def _new_step(self, entry: Entry) -> None:
        entry.step.link = entry.link
        self.steps.append(entry.step)

    def _start(self, index: int, heads: Sequence[Expr], entry: Entry, unbroken: bool) -> None:
        """The first side that has a value. It may say again what its name meant, or what the line above said."""
        name = next((each for each in heads if self.meanings.of_student(each) or each in self._unknowns), None)
        name = heads[0] if name is None and heads else name
        if name is None:
            self._after_a_bare_line(index, entry)
        elif self._relates_unknowns(name, entry):
            self._unknowns.add(name)
            self._new_step(entry)
            entry.step.in_equation = bool(unknowns_in(entry.node))
            self._equation(self.meanings.meaning(name), entry)
            self.restated.update([index] if unknowns_in(entry.node) else [])
        elif self.meanings.of_student(name) or name in self.premises.determined:
            self._restate(self.meanings.meaning(name), entry, unbroken)
        else:
            self._new_step(entry)
            if not self._is_unknown(name):
                self._of_the_question(index, name, entry)

    def _relates_unknowns(self, name: Expr, entry: Entry) -> bool:
        """Whether `name = …` is an equation like any other, and no definition: `m = 1 + m/2`, or `P1 = 2 P2`."""
        unknowns = unknowns_in(entry.node)
        if not self._is_unknown(name):
            return False
        if name in unknowns or (isinstance(name, At) and name.args[1] == TIME and name.args[0] in unknowns):
            return True
        in_unknowns = entry.node.parts and any(node.op == "unknown" for node in entry.meanings.values())
        return name in self._unknowns and bool(in_unknowns or name not in self.premises.determined)

    def _of_the_question(self, index: int, name: Expr, entry: Entry) -> None:
        """A symbol of the question on the left: the data restated, a special case, or a new meaning for it."""
        meaning, statement = self.meanings.meaning(name), entry.statement
        last, symbolic = self._entry(statement.sides[-1], statement) or entry, self.is_symbolic(meaning)
        of_the_answer = name in self.free or (name in self.setting.given and bool(self.free))
        if entry.digits and symbolic:
            self.conditions[name] = entry.digits.value
        if entry.side.sign not in EQUALS or (symbolic and of_the_answer and (entry.digits or unknowns_in(last.node))):
            self.restated.add(index)
        elif self.link(meaning, entry.node) is Link.SAME and self.link(meaning, last.node).holds:
            entry.link = Link.SAME
            self.restated.add(index)
        elif any(self.link(each, last.node).holds for each in self.meanings.in_every_unit(name)):
            entry.link, entry.step.is_datum = Link.SAME, True
        else:
            entry.step.hides = not symbolic or (name in self.setting.given and not self.setting.values)

    def _restate(self, earlier: Node, entry: Entry, unbroken: bool) -> None:
        """A name that stands on the left again is either worked out further or used for something new."""
        step = earlier.data if earlier.op == "step" else None
        if step in steps_in(entry.node) or not (self.has_value(earlier) and self.has_value(entry.node)):
            entry.link = Link.SAME if self.link(earlier, entry.node) is Link.SAME else Link.UNCHECKED
            self._new_step(entry)
            return
        if step is None:
            # The name is an unknown that the equations determine, or a function at some argument.
            before = Entry(replace(entry.side, amount=None), entry.statement, earlier, {})
            self._new_step(before)
            meant = earlier.op == "unknown" and self.premises.certain and entry.side.sign == "="
        else:
            before, statement = step.entries[-1], entry.statement
            directly_below = (
                entry.side.line - before.side.line <= 1 and statement.stands_alone and step not in self._used
            )
            once = len(self.meanings.history.get(statement.heads[0], [])) == 1 if statement.heads else False
            meant = directly_below and once and bool(entry.digits) and not before.digits
        self._carry_on(before, entry, unbroken and meant)
        reused = (
            step is not None
            and not self.is_symbolic(earlier)
            and (step in self._used or not entry.statement.stands_alone)
        )
        if entry.link is Link.DOUBTFUL and reused:
            entry.link, entry.step.link, entry.step.origin = Link.UNCHECKED, Link.UNCHECKED, None

    def _after_a_bare_line(self, index: int, entry: Entry) -> None:
        """A formula alone on its line may be the line above it, written another way."""
        statements, above = self.solution.statements, self.entries.get(index - 1)
        alone = above and entry.statement.stands_alone and statements[index - 1].stands_alone
        alone = alone and not (self.solution.tables and self.number(entry.node) is not None)
        comparable = above and alone and self.has_value(above[-1].node) and self.has_value(entry.node)
        if above and comparable and (entry.statement.is_mention or self.link(above[-1].node, entry.node) is Link.SAME):
            # Where no line has anything else, the lines are one chain with its signs left out.
            is_a_chain = all(each.stands_alone for each in statements) and all(
                each.is_mention for each in statements[1:]
            )
            self._carry_on(above[-1], entry, is_a_chain and not above[-1].digits)
        else:
            self._new_step(entry)

    def _equation(self, left: Node, entry: Entry) -> None:
        if self.number(left) is None or self.number(entry.node) is None:
            return
        step, statement = Step(entry.side.line, Node("+", (left, Node("-", (entry.node,))))), entry.statement
        plain = entry.side.sign == "=" and all(isinstance(name, Symbol) for name in unknowns_in(step.node))
        entry.link = step.link = self.premises.add(
            step, plain and not any("log" in side.text for side in statement.sides)
        )
        if entry.link is Link.FALSE and not statement.stands_alone:
            entry.link = Link.DOUBTFUL
        if step in self.premises.equations:
            self.steps.append(step)

    def _carry_on(self, before: Entry, entry: Entry, meant: bool) -> None:
        """Links a side to the one before it. Unless they are surely `meant` to be equal, a difference is only doubtful."""
        entry.before, factor = before, 1.0
        unknowns = unknowns_in(Node("+", (before.node, entry.node))) if before.opens else []
        if unknowns and self._unknowns.issuperset(unknowns) and entry.side.sign in EQUALS + BOUNDS:
            before.step.in_equation = entry.step.in_equation = True
            self._new_step(entry)
            self._equation(before.node, entry)
            return
        if entry.side.sign not in EQUALS and before.statement is entry.statement and before.side.amount:
            entry.link = Link.UNCHECKED
        elif self.has_value(before.node) and self.has_value(entry.node):
            entry.link, factor = self._linker.link(before, entry)
            is_last = entry.statement is self.solution.statements[-1]
            if entry.link is Link.FALSE and not (meant and is_beyond_doubt(before, entry, self, is_last)):
                entry.link = Link.DOUBTFUL
        elif self.link(before.node, entry.node) is Link.SAME:
            entry.link = Link.SAME
        self._place(before, entry, scaled(before.step.leaf, factor))

    def _place(self, before: Entry, entry: Entry, origin: Node) -> None:
        """Puts a side that has been linked into the step before it, or into one of its own."""
        if entry.link.keeps_the_value:
            entry.step = before.step
            entry.step.entries.append(entry)
        else:
            self._new_step(entry)
            if entry.link is Link.CONVERTED:
                entry.step.node = origin
            elif entry.link is not Link.UNCHECKED:
                entry.step.origin = origin
            for name in before.step.names if entry.link.holds and entry.statement.is_mention else ():
                self.meanings.define(name, entry.step)
        if entry.digits and (value := self.number(entry.step.leaf)) is not None:
            entry.step.drift = max(entry.step.drift, abs(entry.digits.value - value))
            self.rounding.note(entry.digits.value, value)
