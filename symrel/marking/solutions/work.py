"""Goes through a solution once: keeps the student's names, and checks each side against the one before it."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from sympy import Expr, Symbol

from ...algebra.units import PERCENT
from ...algebra.written import At
from ...reading.clauses import EQUALS
from ...reading.solution import Side, Solution, Statement
from ...reading.words import APPROXIMATELY, words_in
from ..setting import Setting, customary_small
from .floats import Node, NoValue, compiled, digits_of, nodes_in, number, scaled
from .links import TIME_RATIOS, Rounding, approximates, link_between
from .meanings import Meanings
from .premises import Premises, is_linear, leaves, unknowns_in
from .steps import Budget, Entry, Link, Step, World, steps_in

_EVALUATIONS = 40_000
# Such as R(3/4) or R2-4, which read as formulas and are meant as names.
_LIKE_A_LABEL = re.compile(r"[^\W\d]\w* ?[(\[]?[-+/,\d ]+[)\]]?|[^\W\d]\w*[(\[][-+/, \w]+[)\]]|[A-Z]\w*[-+/][A-Z0-9]")


def names_in(side: Side) -> list[Expr]:
    found: list[Expr] = []
    if side.amount:
        try:
            compiled(side.amount.tree, lambda name: found.append(name) or number(0))  # type: ignore[func-returns-value]
        except NoValue:
            return []
    return found


def heads_of(statement: Statement) -> list[Expr]:
    """The names that a statement starts with."""
    found = []
    for side, following in zip(statement.sides, statement.sides[1:], strict=False):
        if side.name is None or following.sign not in EQUALS + "≥≤><":
            break
        found.append(side.name)
    return found


class Work:
    """A solution that has been followed. It is built from the question alone, and knows nothing of the key's value.

    `free` are the symbols that the answer is a formula of. With `whole`, a result may be rounded up or down.
    """

    def __init__(
        self, solution: Solution, setting: Setting, free: Set[Symbol] = frozenset(), whole: bool = False
    ) -> None:
        self.solution, self.setting, self.free, self._whole = solution, setting, free, whole
        self.meanings = Meanings(setting)
        self.steps = self.meanings.steps
        self.budget = Budget(_EVALUATIONS)
        values = {name: float(value) for name, value in setting.values.items()}
        self.worlds = [World(values, setting.domains, turn, self.budget) for turn in range(2)]
        self.premises = Premises(self.worlds)
        self.data = {*values.values(), *map(float, setting.stated.values()), *setting.numbers}
        self.rounding = Rounding(self.data | {1 - value for value in self.data})
        # By the place of its statement in the solution.
        self.entries: dict[int, list[Entry]] = {}
        # The statements that only repeat the question, or choose a value for one of its symbols.
        self.restated: set[int] = set()
        # The statements that define a name for one above them.
        self.hoisted: set[int] = set()
        self._conditions: dict[Expr, float] = {}
        self._used: set[Step] = set()
        self._approximating = setting.approximate or bool(APPROXIMATELY.intersection(solution.words))
        self._approximating |= any(
            sign in line for line in solution.lines for sign in ("<<", ">>", "≪", "≫", "\\ll", "\\gg")
        )
        self._unknowns = self._find_unknowns()
        for index in range(len(solution.statements)):
            self._follow(index)

    def _find_unknowns(self) -> set[Expr]:
        """The names that stand in an equation before anything defines them."""
        defined: set[Expr] = set()
        found: set[Expr] = set()
        for statement in self.solution.statements:
            first = statement.sides[0]
            if not statement.is_mention and first.amount and first.name is None and set(names_in(first)) - defined:
                names = {name for side in statement.sides[:2] for name in names_in(side)} - defined
                found |= {name for name in names if self.meanings.meaning(name).op == "unknown"}
            defined.update(heads_of(statement))
        return found

    def worlds_for(self, *nodes: Node) -> list[World]:
        """One is enough where every symbol has its number."""
        return self.worlds if any(map(self.is_symbolic, nodes)) or self.premises.equations else self.worlds[:1]

    def is_symbolic(self, node: Node) -> bool:
        bound = {part.data for op in ("integral", "sum", "product", "at") for part in leaves(node, op)}
        return any(leaf.data not in self.setting.values and leaf.data not in bound for leaf in leaves(node, "symbol"))

    def has_value(self, node: Node) -> bool:
        return self.premises.determine(node) and self.worlds[0](node) is not None

    def first_line(self, step: Step) -> int:
        """Where a step's formula is first written, which may be in names that could not be followed."""
        entry = step.entries[0] if step.entries else None
        if entry is None or entry.link is not Link.UNCHECKED or entry.statement.is_mention:
            return step.line
        if entry.before and self.has_value(entry.before.node):
            return step.line
        line = min(step.line, entry.statement.sides[1].line)
        for name in heads_of(entry.statement)[:1]:
            for earlier in self.meanings.history.get(name, []):
                if earlier.line == line - 1 and earlier.node.parts and not self.has_value(earlier.node):
                    return earlier.line
        return line

    def _hoist(self, index: int) -> None:
        """Follows first the statements below this one that define its names, as after “where”."""
        statements = self.solution.statements
        heads = heads_of(statements[index])
        heads += [name for above in self.entries if above < index for name in heads_of(statements[above])]
        for name in (name for side in statements[index].sides[len(heads) :] for name in names_in(side)):
            if name not in self._unknowns and name not in heads and self.meanings.meaning(name).op == "unknown":
                later = next((i for i in range(index + 1, len(statements)) if name in heads_of(statements[i])), None)
                if later is not None and later not in self.entries:
                    self.hoisted.add(later)
                    self._follow(later)

    def _compiled(self, side: Side, meanings: Mapping[Expr, Node]) -> Node:
        assert side.amount
        node = compiled(side.amount.tree, meanings.__getitem__)
        if side.amount.unit != PERCENT:
            return node
        if digits := digits_of(node):
            return Node("number", (), digits._replace(value=digits.value / 100, place=digits.place / 100))
        return scaled(node, 0.01)

    def _entry(self, side: Side, statement: Statement) -> Entry | None:
        if side.amount is None:
            return None
        try:
            meanings = {name: self.meanings.meaning(name) for name in names_in(side)}
            return Entry(side, statement, self._compiled(side, meanings), meanings)
        except (NoValue, KeyError):
            # It is beyond floats, so it can still be the final answer but cannot be followed.
            return Entry(side, statement, Node("beyond"), {})

    def _follow(self, index: int) -> None:
        if index in self.entries:
            return
        statement, entries = self.solution.statements[index], self.entries.setdefault(index, [])
        if not statement.is_mention:
            self._hoist(index)
        heads = heads_of(statement)
        # In `A = P1 = …`, a second name that has a value already is the first side of the chain.
        for place, name in enumerate(heads[1:], 1):
            if self.meanings.of_student(name) or name in self.premises.determined:
                del heads[place:]
                break
        whole = True
        for side in statement.sides[len(heads) :]:
            entry = self._entry(side, statement)
            if entry and entries and side is statement.sides[-1] and entry.node.op == "unknown" and not heads:
                if side.name not in self._unknowns:
                    heads = [side.name]
                    continue
            if entry is None:
                whole = False
            elif entries:
                entries.append(entry)
                self._carry_on(entries[-2], entry, whole)
                whole = True
            else:
                entries.append(entry)
                self._start(index, heads, entry, whole)
                whole = True
            self._used.update(steps_in(entry.node) if entry else ())
        if entries and index not in self.restated and entries[0].side.sign in EQUALS + "≥≤":
            last = next((entry for entry in reversed(entries) if entry.side.sign in EQUALS), entries[0])
            if any(entry.side.sign not in EQUALS for entry in entries[1:]):
                last = entries[next(i for i, entry in enumerate(entries[1:]) if entry.side.sign not in EQUALS)]
            for name in heads:
                self.meanings.define(name, last.step)

    def _new_step(self, entry: Entry, origin: Node | None = None) -> None:
        entry.step = Step(entry.side.line, entry.node, entries=[entry], origin=origin, link=entry.link)
        self.steps.append(entry.step)

    def _start(self, index: int, heads: Sequence[Expr], entry: Entry, whole: bool) -> None:
        """The first side that has a value. It may say again what its name meant, or what the line above said."""
        self._new_step(entry)
        statement = entry.statement
        if not heads:
            if statement.stands_alone and statement.line > 1:
                self._after_a_bare_line(index, entry)
            return
        name = next((each for each in heads if self.meanings.of_student(each) or each in self._unknowns), heads[0])
        own, meaning = self.meanings.of_student(name), self.meanings.meaning(name)
        circular = any(each == name or At(each, Symbol("t")) == name for each in unknowns_in(entry.node))
        if meaning.op == "unknown" and (circular or name in self._unknowns):
            self._unknowns.add(name)
            if (
                name not in self.premises.determined
                or (
                    unknowns_in(entry.node)
                    and entry.node.op != "unknown"
                    and any(each.op == "unknown" for each in entry.meanings.values())
                    and self._unknowns.issuperset(unknowns_in(entry.node))
                )
                or not self.has_value(entry.node)
                or circular
            ):
                self._equation(meaning, entry)
                self.restated.update([index] if unknowns_in(entry.node) else [])
                return
            own = meaning
        if own:
            self._restate(own, entry, whole)
        elif meaning.op != "unknown":
            self._of_the_question(index, name, meaning, entry)

    def _of_the_question(self, index: int, name: Expr, meaning: Node, entry: Entry) -> None:
        """A symbol of the question on the left: the data restated, a special case, or a new meaning for it."""
        last = self._entry(entry.statement.sides[-1], entry.statement) or entry
        if entry.side.sign not in EQUALS:
            self.restated.add(index)
        elif (
            entry.digits
            and self.is_symbolic(meaning)
            and (name in self.free or (name in self.setting.given and self.free))
        ):
            self._conditions[name] = entry.digits.value
            self.restated.add(index)
        else:
            link = link_between(meaning, entry.node, self.worlds_for(meaning, entry.node), self.rounding)
            same = link_between(meaning, last.node, self.worlds_for(meaning, last.node), self.rounding)
            if link is Link.SAME and same.holds and (len(entry.statement.sides) == 2 or entry.node.op != "symbol"):
                entry.link = link
                self.restated.add(index)
            elif self._is_datum(name, meaning, last):
                entry.link = Link.SAME
                entry.step.origin, entry.step.link = meaning, Link.UNCHECKED
            else:
                entry.step.hides = not self.is_symbolic(meaning) or (
                    name in self.setting.given and not self.setting.values
                )
                if entry.digits and self.is_symbolic(meaning):
                    self._conditions[name] = entry.digits.value

    def _is_datum(self, name: Expr, meaning: Node, entry: Entry) -> bool:
        """Whether a side is what the question says of a symbol, rounded or in another unit."""
        options = [
            meaning,
            *(other[name] for other in self.meanings.others({name: meaning}, {}) if not steps_in(other[name])),
        ]
        worlds = self.worlds_for(meaning, entry.node)
        return any(link_between(option, entry.node, worlds, self.rounding).holds for option in dict.fromkeys(options))

    def _restate(self, earlier: Node, entry: Entry, whole: bool) -> None:
        """A name that stands on the left again is either worked out further or used for something new."""
        if not (self.has_value(earlier) and self.has_value(entry.node)):
            same = link_between(earlier, entry.node, self.worlds, self.rounding)
            entry.link = same if same is Link.SAME else Link.UNCHECKED
            return
        step = earlier.data if earlier.op == "step" else None
        if step in steps_in(entry.node):
            return
        before = step.entries[-1] if step else Entry(replace(entry.side, amount=None), entry.statement, earlier, {})
        if not step:
            self._new_step(before)
            self.steps.append(self.steps.pop(-2))
        self.steps.remove(entry.step)
        adjacent = entry.side.line - before.side.line <= 1 and entry.statement.stands_alone and step not in self._used
        evaluated = (
            bool(entry.digits)
            and not before.digits
            and len(self.meanings.history.get(entry.statement.sides[0].name, [])) == 1
        )
        self._carry_on(
            before, entry, whole and ((adjacent and evaluated) or (earlier.op == "unknown" and self._linear()))
        )
        if entry.link is Link.DOUBTFUL and step in self._used and not self.is_symbolic(earlier):
            entry.link = entry.step.link = Link.UNCHECKED
            entry.step.origin = None

    def _linear(self) -> bool:
        return all(is_linear(step.node) for step in self.premises.equations)

    def _after_a_bare_line(self, index: int, entry: Entry) -> None:
        """A formula alone on its line may be the line above it, written another way."""
        statements = self.solution.statements
        if (
            not index
            or not self.entries.get(index - 1)
            or not (statements[index - 1].stands_alone and self.has_value(entry.node))
        ):
            return
        before = self.entries[index - 1][-1]
        if not self.has_value(before.node):
            return
        chain = all(each.is_mention for each in statements[1 : index + 1]) and all(
            each.stands_alone for each in statements
        )
        if entry.statement.is_mention or link_between(before.node, entry.node, self.worlds, self.rounding) is Link.SAME:
            self.steps.remove(entry.step)
            self._carry_on(before, entry, chain and not before.digits)

    def _equation(self, left: Node, entry: Entry) -> None:
        node = Node("+", (left, Node("-", (entry.node,))))
        if not all(isinstance(self.worlds[0](side), float) for side in (left, entry.node)):
            return
        step = Step(entry.side.line, node)
        entry.link = self.premises.add(step)
        step.link = entry.link
        plain = entry.statement.stands_alone and all(isinstance(name, Symbol) for name in unknowns_in(node))
        if entry.link is Link.FALSE and not (plain and entry.side.sign == "="):
            entry.link = Link.DOUBTFUL
        if step in self.premises.equations:
            self.steps.append(step)

    def _carry_on(self, before: Entry, entry: Entry, meant: bool) -> None:
        """Links a side to the one before it. Unless they are surely `meant` to be equal, a difference is only doubtful."""
        entry.before = before
        opens = before.side is entry.statement.sides[0] and not entry.statement.is_mention
        if opens and unknowns_in(Node("+", (before.node, entry.node))) and entry.side.sign in EQUALS + "≥≤><":
            if self._unknowns.issuperset(unknowns_in(Node("+", (before.node, entry.node)))):
                self._new_step(entry)
                before.step.in_equation = entry.step.in_equation = True
                self._equation(before.node, entry)
                return
        factor = 1.0
        if entry.side.sign not in EQUALS and before.statement is entry.statement and before.side.amount:
            entry.link = Link.UNCHECKED
        elif self.has_value(before.node) and self.has_value(entry.node):
            entry.link, factor = self._link(before, entry)
            if entry.link is Link.FALSE and not (meant and self._is_beyond_doubt(before, entry)):
                entry.link = Link.DOUBTFUL
        elif link_between(before.node, entry.node, self.worlds, self.rounding) is Link.SAME:
            entry.link = Link.SAME
        if entry.link.keeps_the_value:
            entry.step = before.step
            entry.step.entries.append(entry)
        else:
            self._new_step(entry, None if entry.link is Link.UNCHECKED else scaled(before.step.leaf, factor))
            if entry.link is Link.CONVERTED:
                entry.step.node, entry.step.origin = scaled(before.step.leaf, factor), None
            for name in before.step.names if entry.link.holds and entry.statement.is_mention else ():
                self.meanings.define(name, entry.step)
        value = self.worlds[0](entry.step.leaf)
        if entry.digits and isinstance(value, float):
            entry.step.drift = max(entry.step.drift, abs(entry.digits.value - value))
            self.rounding.note(entry.digits.value, value)

    def _ratios(self, before: Entry, entry: Entry) -> list[float]:
        """The changes of unit that may lie between two sides."""
        units = before.unit or before.step.unit, entry.unit
        if units[0] and units[1] and units[0].dimension == units[1].dimension:
            ratio = float(units[0].scale / units[1].scale)
            if before.digits:
                return [ratio] if ratio != 1 else []
            return [ratio, *TIME_RATIOS]
        found = list(TIME_RATIOS) if units[0].time or units[1].time else []
        if "%" in before.side.text + entry.side.text + entry.statement.after:
            found += [100, 0.01]
        return found + [1000, 0.001] * any(unit.dimension.power for unit in units)

    def _link(self, before: Entry, entry: Entry) -> tuple[Link, float]:
        """The link, and the factor of a change of unit. Anything that the student may have meant is tried."""
        worlds = self.worlds_for(before.node, entry.node)
        ratios = self._ratios(before, entry)
        units = before.unit, entry.unit
        if before.digits and all(units) and units[0] != units[1]:
            if units[0].dimension != units[1].dimension:
                return Link.UNCHECKED, 1.0
            plain = Link.FALSE if ratios else Link.SAME
        else:
            plain = Link.SAME
        if plain is Link.SAME:
            plain = link_between(before.node, entry.node, worlds, self.rounding)
        if plain.holds or plain is Link.UNCHECKED:
            return plain, 1.0
        if before.digits and link_between(before.step.leaf, entry.node, worlds, self.rounding).holds and not all(units):
            return Link.CLOSE, 1.0
        for each, node, meanings in self._readings(before, entry):
            first, second = (node, entry.node) if each is before else (before.node, node)
            for ratio in self._near(first, second, [1.0] * (node != each.node) + ratios):
                link = link_between(scaled(first, ratio), second, self.worlds_for(first, second), self.rounding)
                if link.holds:
                    self._reread(each, node, meanings)
                    return (link if ratio == 1 else Link.CONVERTED), ratio
        return self._looser_link(before, entry) or plain, 1.0

    def _near(self, first: Node, second: Node, ratios: Sequence[float]) -> list[float]:
        values = self.worlds[0](first), self.worlds[0](second)
        if not isinstance(values[0], float) or not isinstance(values[1], float):
            return [ratio for ratio in ratios if ratio == 1]
        return [ratio for ratio in ratios if abs(values[0] * ratio - values[1]) <= 0.3 * abs(values[1])]

    def _readings(self, before: Entry, entry: Entry) -> Iterator[tuple[Entry, Node, Mapping[Expr, Node]]]:
        yield before, before.node, before.meanings
        for each in (before, entry):
            later = {name: node for name in each.meanings if (node := self.meanings.of_student(name))}
            seen = [dict(each.meanings)]
            for meanings in self.meanings.others(each.meanings, later) if each.meanings else ():
                circular = any(leaf.data is before.step for node in meanings.values() for leaf in leaves(node, "step"))
                if meanings not in seen and not circular and all(map(self.premises.determine, meanings.values())):
                    seen.append(meanings)
                    yield each, self._compiled(each.side, meanings), meanings

    def _reread(self, entry: Entry, node: Node, meanings: Mapping[Expr, Node]) -> None:
        entry.node, entry.meanings = node, meanings
        if (
            hasattr(entry, "step")
            and entry.step.entries[0] is entry
            and entry.step.link is not Link.CONVERTED
            and entry.step in self.steps
        ):
            entry.step.node = node
            self._used.update(steps_in(node))
            for world in self.worlds:
                world.forget()

    def _looser_link(self, before: Entry, entry: Entry) -> Link | None:
        world, opens = self.worlds[0], before.side is entry.statement.sides[0] and self.setting.loose
        first, second = world(before.node), world(entry.node)
        if not isinstance(first, float) or not isinstance(second, float):
            return None
        if self._whole and entry.digits and entry.digits.is_whole and abs(first - second) < 1:
            return Link.WHOLE
        if self._conditions:
            special = [each.moved(self._conditions) for each in self.worlds]
            if link_between(before.node, entry.node, special, self.rounding).holds:
                return Link.SPECIALISED
        if entry.side.sign == "≈" or self._approximating:
            if any(approximates(before.node, entry.node, world, small) for small in self._small(before.node)):
                return Link.APPROXIMATED
            if not self.is_symbolic(before.node) and abs(first - second) <= 0.05 * abs(first):
                return Link.APPROXIMATED if entry.side.sign == "≈" else Link.DOUBTFUL
        if self.is_symbolic(before.node) != self.is_symbolic(entry.node) and (
            entry.digits or self.setting.values or opens
        ):
            return Link.UNCHECKED
        # `1 - 0.9332 = 0.0668 × 2000 = 133.6` runs on from one calculation into the next.
        numbers = [part for part in nodes_in(entry.node) if part.op == "number" and part.data.figures > 1]
        if not entry.digits and any(
            link_between(before.node, part, [world], self.rounding).holds for part in numbers[:2]
        ):
            return Link.UNCHECKED
        if any(
            abs(first * ratio - second) <= 0.006 * abs(second) for ratio in TIME_RATIOS * bool(self.setting.time_unit)
        ):
            return Link.DOUBTFUL
        return None

    def _small(self, node: Node) -> Iterator[Set[Expr]]:
        symbols = {leaf.data for leaf in leaves(node, "symbol")}
        if known := self.setting.small or customary_small(symbols):
            yield known
        elif not self.setting.values:
            yield symbols
            yield from ({symbol} for symbol in sorted(symbols, key=str)[:4])

    def _is_beyond_doubt(self, before: Entry, entry: Entry) -> bool:
        """Whether two sides that differ show a line to be false, however the student meant their names and words."""
        statement = entry.statement
        nodes = [part for each in (before, entry) for part in nodes_in(each.node)]
        if statement.bracketed or any(part.op in ("integral", "at") for part in nodes):
            return False
        if "log" in before.side.text or (
            entry.side is statement.sides[-1] and entry.meanings and words_in(statement.after)
        ):
            return False
        opens = before.side is statement.sides[0]
        if opens and _LIKE_A_LABEL.fullmatch(before.side.text):
            return False
        if opens and (
            words_in(statement.lead.rpartition(":")[2])[-1:] not in ((), ("so",))
            or (before.digits and statement.before.strip())
        ):
            return False
        if before.meanings and entry.meanings:
            symbolic = self.is_symbolic(before.node)
            if opens and symbolic and statement is not self.solution.statements[-1] and self.setting.loose:
                return False
            if not symbolic and set(before.meanings) != set(entry.meanings):
                return False
        elif before.meanings and not entry.digits:
            return False
        sure = self.meanings.is_sure
        return all(
            sure(name) or (name in self.setting.given and not self.setting.values)
            for name in (*before.meanings, *entry.meanings)
        )
