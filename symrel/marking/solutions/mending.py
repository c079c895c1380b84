"""Finds the line to blame for a wrong answer, by mending it.

A step is at fault if, once it is replaced by a fact of the model or changed a little, the student's own later lines
reach the key. Several steps may pass that test, so each is weighed by what else speaks for and against it.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from sympy import Symbol

from ...algebra.names import split
from .changes import Changes
from .facts import Facts, Standing, Values
from .floats import Node, NoValue, as_symbol, size_of
from .flow import Flow
from .links import TIME_RATIOS
from .premises import leaves
from .steps import Link, Step, steps_in
from .work import Work

SLIP = "slip"
ROUNDING = "too_few_digits"

_MOST_TRIALS = 2500
_MOST_TRIALS_SOLVING = 150
_EXACTLY = 1e-9
# Some facts are known only to the digits that a derivation shows.
_AS_SHOWN = 1e-5
# The symbols that students use for their own results, so that another value for one of them shows nothing.
_REUSED = ("R", "Q", "P", "A", "U", "m", "N", "T", "n")

# The mistakes that are made in putting numbers in, and not in the formula that they are put into.
_IN_THE_NUMBERS = (SLIP, "miscopied", "wrong_unit", "rate_for_time", "miscounted", "complement_on_the_way")

# Whether some values, which are right to within a relative error, are the key's.
Reaches = Callable[[Sequence[float], float], bool]


@dataclass(frozen=True)
class Blame:
    """The first wrong line. If `mended`, putting it right is all that the solution needs."""

    line: int
    code: str | None
    mended: bool = False
    # The steps whose values the mistake has spoilt.
    spoilt: frozenset[Step] = frozenset()


@dataclass(frozen=True)
class _Mend:
    code: str | None
    standing: Standing


class Mending:
    def __init__(self, work: Work, final: Step, reaches: Reaches, facts: Callable[[], Facts]) -> None:
        self.work, self.final, self._reaches, self._facts = work, final, reaches, facts
        self.flow = Flow(work)
        self._trials = 0
        self._turns = 2 if work.is_symbolic(final.leaf) or not work.setting.values else 1

    @cached_property
    def facts(self) -> Facts:
        return self._facts()

    def _arrives(self, formulas: Mapping[Step, Node], error: float, solving: bool) -> bool:
        self._trials += _MOST_TRIALS // _MOST_TRIALS_SOLVING if solving else 1
        values: list[float] = []
        for turn in range(self._turns):
            world = self.flow.world(formulas, turn, solving)
            if world is None or not isinstance(value := world(self.final.leaf), float):
                return False
            values.append(value)
            if not self._reaches(values, error):
                return False
        return True

    def arrives(self, formulas: Mapping[Step, Node]) -> bool:
        solving = bool(leaves(self.final.leaf, "unknown", formulas))
        return self._arrives(formulas, self.flow.error(formulas, self.final), solving)

    def _blame(self, step: Step, code: str | None, mended: bool, formulas: Mapping[Step, Node]) -> Blame:
        spoilt = [each for each in self.work.steps if step in self.flow.ancestors(each, formulas)]
        return Blame(
            step.line if code in _IN_THE_NUMBERS else self.work.first_line(step),
            code,
            mended,
            frozenset([step, *spoilt]),
        )

    def _values(self, node: Node, formulas: Mapping[Step, Node]) -> Values | None:
        first, second = (world.having(formulas)(node) for world in self.work.worlds)
        return (first, second) if isinstance(first, float) and isinstance(second, float) else None

    def _standing(self, step: Step, formulas: Mapping[Step, Node]) -> Standing:
        values = self._values(step.leaf, formulas)
        if values is None or not self.work.premises.determine(step.leaf):
            return Standing.NONE
        tolerance = min(self.flow.error(formulas, step), 0.01) + _EXACTLY
        ratios = (1, *TIME_RATIOS[:4], *TIME_RATIOS[9:13]) if self.work.setting.time_unit else (1,)
        return max(self.facts.standing((values[0] * ratio, values[1] * ratio), tolerance) for ratio in ratios)

    def _slip(self) -> Blame | None:
        """The first side that does not follow from the one before it, if that is certain or if it explains the answer."""
        broken = [step for step in self.work.steps if step.link in (Link.FALSE, Link.DOUBTFUL)]
        for step in sorted(broken, key=lambda step: step.line):
            own = self.flow.repaired({step})
            if step.origin and self.arrives(own):
                return self._blame(step, SLIP, True, own)
            later = self.flow.repaired({each for each in broken if each.line >= step.line})
            if step.link is Link.FALSE or (
                step.origin
                and len(broken) > 1
                and step in self.flow.ancestors(self.final, later)
                and self.arrives(later)
            ):
                return self._blame(step, SLIP, False, own)
            if step.origin and self._standing(step, own) and not self._standing(step, self.flow.repaired()):
                # It may be a new meaning for an old name, but then the old value would have been used.
                if (
                    step.entries[0].statement is getattr(step.entries[0].before, "statement", None)
                    or step is self.final
                ):
                    return self._blame(step, SLIP, False, own)
        return None

    def _inexact(self, formulas: Mapping[Step, Node]) -> Blame:
        """The step at fault where exact work along the student's lines reaches the key."""
        path = [self.final, *self.flow.ancestors(self.final, formulas)]
        for link, code in ((Link.APPROXIMATED, "approximate_for_exact"), (Link.WHOLE, "wrongly_rounded")):
            if steps := [step for step in path if step.link is link]:
                code = SLIP if link is Link.APPROXIMATED and self.work.setting.approximate else code
                return self._blame(min(steps, key=lambda step: step.line), code, True, formulas)
        worst, line, rough = 0.0, self.final.line, False
        for step in path:
            for entry in step.entries:
                before = entry.before and self.work.worlds[0](entry.before.node)
                value = self.work.worlds[0](entry.node)
                if (
                    isinstance(before, float)
                    and isinstance(value, float)
                    and abs(before - value) > worst * size_of(before)
                ):
                    worst, line = abs(before - value) / (size_of(before) or 1), entry.side.line
                    rough = entry.link is not Link.ROUNDED or (entry.digits is not None and entry.digits.figures < 2)
        return Blame(line, SLIP if rough else ROUNDING, True, frozenset(step for step in path if step.line >= line))

    def _named(self, step: Step, formulas: Mapping[Step, Node]) -> bool | None:
        """Whether a step has the value that its name, such as R₃₄, says that it has. None if the name says nothing."""
        values = self._values(step.leaf, formulas)
        for name in (name for name in step.names if isinstance(name, Symbol) and values):
            base, subscript, _mark = split(name.name)
            if step.hides and base not in _REUSED and step is not self.final:
                return (
                    False
                    if not steps_in(formulas[step]) and (not step.node.parts or not self._standing(step, formulas))
                    else None
                )
            if (
                base in ("R", "Q")
                and subscript.lower() in ("s", "sys")
                and self.facts.groups
                and step is not self.final
            ):
                own, whole = values[0] if base == "R" else 1 - values[0], self.facts.groups[0][1][0]  # type: ignore[index]
                return True if abs(own - whole) <= 0.01 * size_of(whole) else None
            for components, true in self.facts.groups if base in ("R", "Q") else ():
                letters = "".join(sorted(components, key=lambda each: (len(each), each)))
                hidden = any(
                    step.hides
                    for each in components
                    for step in self.work.meanings.history.get(Symbol(f"{base}_{each}"), [])
                )
                if sorted(re.sub("_", "", subscript).lower()) == sorted(letters.lower()) and not hidden:
                    assert values
                    own = values[0] if base == "R" else 1 - values[0]
                    return abs(own - true[0]) <= 0.01 * size_of(true[0])
        return None

    @cached_property
    def _changes(self) -> Changes:
        setting = self.work.setting
        symbols = [name for name in setting.domains if name in setting.values or name in self.work.free]
        data = {self.work.worlds[0](as_symbol(name)): as_symbol(name) for name in sorted(symbols, key=str)[:8]}
        return Changes(self.work.worlds[0], list(data.values()), bool(setting.dimensions))

    def _facts_between(self, step: Step, formulas: dict[Step, Node], error: float, solving: bool) -> Iterator[Node]:
        """The facts that could take a step's place. Each is tried in turn, nearest to the step's own value first."""
        value = self.work.worlds[0](step.leaf)
        if not isinstance(value, float) or solving:
            return
        ratios = (
            (1.0, *TIME_RATIOS[:4], *TIME_RATIOS[9:13]) if step.unit.time and self.work.setting.time_unit else (1.0,)
        )
        setting = self.work.setting
        if step.unit.time and setting.time_unit:
            own = self.work.meanings.in_time_unit({Symbol("x"): step.leaf}, setting.time_unit)[Symbol("x")]
            ratios = (1 / own.parts[1].data.value,) if own.parts else (1.0,)
        for first, second in self.facts.values:
            if (first == second) == (self._turns == 1 or not self.work.is_symbolic(step.leaf)) and (
                first < 1 or not 0 < value < 1 or setting.dimensions
            ):
                for ratio in ratios:
                    sign = -ratio if value < 0 else ratio
                    yield Node("fact", (), (first * sign, second * sign))

    def _mend(self, step: Step, formulas: dict[Step, Node]) -> _Mend | None:
        """The best way in which one step can be changed so that the final answer is the key."""
        solving = bool(leaves(self.final.leaf, "unknown", formulas))
        error = self.flow.error(formulas, self.final)
        found: list[_Mend] = []
        for code, node in self._changes.of(formulas[step]):
            if self._trials > _MOST_TRIALS:
                break
            trial = {**formulas, step: node}
            if self._arrives(trial, error, solving):
                standing = Standing.RESULT if step is self.final or not step.entries else self._standing(step, trial)
                found.append(_Mend(code, standing))
                if standing:
                    return found[-1]
        if step is self.final:
            return _Mend(None, Standing.RESULT)
        for node in self._facts_between(step, formulas, error, solving):
            if self._trials > _MOST_TRIALS:
                break
            if self._arrives(trial := {**formulas, step: node}, error + _AS_SHOWN, solving):
                return _Mend(None, self._standing(step, trial))
        return found[0] if found else None

    def _weighed(self, formulas: dict[Step, Node], before: int) -> Iterator[tuple[float, Step, _Mend | None]]:
        path = [*self.flow.ancestors(self.final, formulas), self.final]
        steps = [
            step
            for step in self.flow.steps
            if step.line < before
            and (step in path or not step.in_equation)
            and (step in path or step.names or step.entries[1:])
        ]
        steps = [
            step
            for step in steps
            if step in path or not any(self.work.entries[index][:1] == step.entries[:1] for index in self.work.restated)
        ]
        is_fact = {step: self._standing(step, formulas) for step in self.flow.steps}
        for step in sorted(steps, key=lambda step: step.line):
            unwritten = (
                not step.node.parts
                and (step.node.op == "number" or not step.entries[0].side.amount)
                and bool(leaves(formulas[step], "step") or leaves(formulas[step], "unknown"))
            )
            if formulas[step].op == "step" or (step.origin and formulas[step] is step.origin) or unwritten:
                # It only repeats an earlier step.
                if not (
                    step is self.final
                    and step.names
                    and formulas[step].op == "step"
                    and step.origin is None
                    and is_fact[step]
                ):
                    continue
            named = self._named(step, formulas)
            if named:
                continue
            mend = self._mend(step, formulas) if step in path else None
            if (
                not (mend and mend.standing)
                and step is not self.final
                and (wider := self.flow.everywhere(formulas, step)) != formulas
            ):
                mend = self._mend(step, wider) or mend
            inputs = self.flow.ancestors(step, formulas)
            unsound = any(not is_fact.get(each, True) and each.entries for each in inputs)
            above = [each for each in steps if each.line < step.line and each not in inputs and each not in path]
            weight = (
                3.0 * (named is False)
                - 1.5 * unsound
                - 0.75 * any(not is_fact[each] for each in above if each.entries and self.work.has_value(each.leaf))
            )
            if mend:
                weight += 1 + (1.0 if mend.code else 0.0)
                weight += 1.5 if step is self.final else (0, 1.25, 2)[mend.standing] - (0, 0.25, 0.75)[is_fact[step]]
                # That probabilities add up to 1 is hardly ever where a model goes wrong.
                weight -= 1.5 * (
                    not step.entries
                    and not leaves(step.leaf, "symbol")
                    and {leaf.data.value for leaf in leaves(step.leaf, "number")} == {1}
                )
                # A change to a value that was only carried here could as well be made where it came from.
                weight -= 0.5 * (mend.code == "complement_on_the_way" and bool(steps_in(formulas[step])))
            elif not step.entries and [each for each in path if not each.entries] == [step]:
                # It is the only premise, and all that comes after follows from it.
                weight += 2
            elif step.entries and not is_fact[step] and self.work.has_value(step.leaf):
                weight += 1.5
            yield weight, step, mend

    def _concept(self, formulas: dict[Step, Node], before: int, least: float) -> Blame | None:
        weighed = list(self._weighed(formulas, before))
        self.weighed = weighed
        weight, step, mend = max(weighed, key=lambda each: each[0], default=(0.0, self.final, None))
        misnamed = [each for each in weighed if each[0] >= 4 and self._named(each[1], formulas) is False]
        weight, step, mend = misnamed[0] if misnamed else (weight, step, mend)
        if weight < least:
            return None
        wider = self.flow.everywhere(formulas, step)
        return self._blame(step, mend.code if mend else None, mend is not None, wider)

    def blame(self) -> Blame | None:
        """None without evidence, or if the search runs out."""
        slip = None
        with suppress(NoValue):
            if (slip := self._slip()) and slip.mended:
                return slip
            formulas = self.flow.repaired({step for step in self.work.steps if slip and step.link is Link.FALSE})
            if slip:
                return self._concept(formulas, slip.line, 3.5) or slip
            if self.arrives(formulas):
                return self._inexact(formulas)
            return self._concept(formulas, len(self.work.solution.lines) + 1, 2.0)
        return slip
