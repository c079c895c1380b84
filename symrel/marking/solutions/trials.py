"""Tries other formulas in a step's place, and sees whether the student's own later lines then reach the key."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from .changes import Changes
from .facts import Facts, Standing, Values
from .floats import ONE, Node, as_symbol, complement, exchanged, scaled
from .flow import Flow
from .steps import Step, leaves, steps_in
from .work import Work

Formulas = Mapping[Step, Node]
# Whether some values, which are right to within a relative error, are the key's.
Reaches = Callable[[Sequence[float], float], bool]

MOST_TRIALS = 2500
# Solving the student's equations again takes as long as this many plain trials.
_COST_OF_SOLVING = 16
_NOT_IN_EQUATIONS = ("wrong_unit", "added_for_multiplied", "overlap_ignored")
_MOST_DATA = 8
_EXACTLY, _ROUGHLY = 1e-9, 0.01
# Some facts are known only to the digits that a derivation shows.
_AS_SHOWN = 1e-5
_UNITS_OF_TIME = (1, *(ratio**sign for ratio in (24, 60, 365, 8760) for sign in (1, -1)))


@dataclass(frozen=True)
class Mend:
    """A way to put a step right. `code` names its small change; a step that had to be replaced whole has none.

    `standing` is that of the mended value. `inherited` says that the change is to a value which came from an earlier step.
    """

    code: str | None
    standing: Standing
    inherited: bool = False


class Trials:
    """The search for a repair of one solution. It stops after a fixed number of trials."""

    def __init__(self, work: Work, final: Step, reaches: Reaches, facts: Callable[[], Facts]) -> None:
        self.work, self.final, self.flow = work, final, Flow(work)
        self._reaches, self._facts = reaches, facts
        self._left = MOST_TRIALS
        self._turns = 2 if work.is_symbolic(final.leaf) or not work.setting.values else 1

    @cached_property
    def facts(self) -> Facts:
        return self._facts()

    def _is_solved(self, formulas: Formulas) -> bool:
        """Whether the final answer comes from solving equations."""
        return bool(leaves(self.final.leaf, "unknown", formulas))

    def _arrives(self, formulas: Formulas, error: float, solving: bool) -> bool:
        self._left -= _COST_OF_SOLVING if solving else 1
        values: list[float] = []
        for turn in range(self._turns):
            world = self.flow.world(formulas, turn, solving)
            value = world and world(self.final.leaf)
            if not isinstance(value, float) or not self._reaches([*values, value], error):
                return False
            values.append(value)
        return True

    def arrives(self, formulas: Formulas) -> bool:
        return self._arrives(formulas, self.flow.error(formulas, self.final), self._is_solved(formulas))

    def values(self, step: Step, formulas: Formulas) -> Values | None:
        first, second = (world.having(formulas)(step.leaf) for world in self.work.worlds)
        return (first, second) if isinstance(first, float) and isinstance(second, float) else None

    def standing(self, step: Step, formulas: Formulas) -> Standing:
        """Whether a step's value is a fact of the model, in any unit of time."""
        values = self.values(step, formulas)
        if values is None or not self.work.premises.determine(step.leaf):
            return Standing.NONE
        tolerance = min(self.flow.error(formulas, step), _ROUGHLY) + _EXACTLY
        ratios = _UNITS_OF_TIME if self.work.setting.time_unit else (1,)
        return max(self.facts.standing((values[0] * ratio, values[1] * ratio), tolerance) for ratio in ratios)

    @cached_property
    def _changes(self) -> Changes:
        setting = self.work.setting
        symbols = sorted(
            (name for name in setting.domains if name in setting.values or name in self.work.free), key=str
        )
        data = {self.work.number(as_symbol(name)): as_symbol(name) for name in symbols[:_MOST_DATA]}
        return Changes(self.work.worlds[0], list(data.values()), bool(setting.dimensions))

    def _replacements(self, step: Step) -> Iterator[Node]:
        """The facts of the same sort as a step's value, in its unit."""
        work, value = self.work, self.work.number(step.leaf)
        if value is None:
            return
        factor = -1.0 if value < 0 else 1.0
        if step.unit.time and work.setting.time_unit:
            factor /= work.meanings.time_ratio(step.unit, work.setting.time_unit)
        constant = self._turns == 1 or not work.is_symbolic(step.leaf)
        is_probability = 0 < value < 1 and not work.setting.dimensions
        for first, second in self.facts.values:
            if (first == second) == constant and (first < 1 or not is_probability):
                yield Node("fact", (), (first * factor, second * factor))

    def _is_inherited(self, old: Node, new: Node) -> bool:
        for leaf in (step.leaf for step in steps_in(old)):
            wrapped = [complement(leaf), Node("/", (ONE, leaf)), *(scaled(leaf, by) for by in Changes.MULTIPLES)]
            if any(exchanged(old, leaf, each) == new for each in wrapped):
                return True
        return False

    def mend(self, step: Step, formulas: Formulas) -> Mend | None:
        """The best way in which one step can be changed so that the final answer is the key."""
        solving, error = self._is_solved(formulas), self.flow.error(formulas, self.final)
        # The key is a fact, and an equation has no value that could be one.
        needs_no_standing = step is self.final or not step.entries
        found = None
        for code, node in self._changes.of(formulas[step]):
            if self._left <= 0:
                break
            if solving and code in _NOT_IN_EQUATIONS:
                continue
            if self._arrives(trial := {**formulas, step: node}, error, solving):
                standing = Standing.RESULT if needs_no_standing else self.standing(step, trial)
                mend = Mend(code, standing, self._is_inherited(formulas[step], node))
                if standing:
                    return mend
                found = found or mend
        if step is self.final:
            return Mend(None, Standing.RESULT)
        for node in () if solving else self._replacements(step):
            if self._left <= 0:
                break
            if self._arrives(trial := {**formulas, step: node}, error + _AS_SHOWN, solving):
                return Mend(None, self.standing(step, trial))
        return found
