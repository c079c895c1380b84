"""Weighs the steps of a solution whose arithmetic holds, to find the one that does not agree with the model.

Several steps can often be mended so as to reach the key: a missing factor of 2 could be put into any line. What decides is
whether the mended value is itself a fact of the model, whether the student's value is one, and what its name promises.
"""

from dataclasses import dataclass

from sympy import Expr, Symbol

from ...algebra.names import split
from .facts import Standing
from .floats import size_of
from .links import key_of
from .steps import Step, leaves, steps_in
from .trials import Formulas, Mend, Trials

# What speaks for a step's being the wrong one.
_CAN_BE_MENDED = 1.0
_BY_A_SMALL_CHANGE = 1.0
_INTO_A_FACT = {Standing.NONE: 0.0, Standing.PART: 1.25, Standing.RESULT: 2.0}
_INTO_THE_KEY = 1.5
_REPLACED_BY_THE_KEY = 1.0
_IS_NO_FACT = 1.5
_BELIES_ITS_NAME = 3.0
_IS_THE_ONLY_PREMISE = 2.0
# And against it.
_IS_A_FACT = {Standing.NONE: 0.0, Standing.PART: 0.25, Standing.RESULT: 0.75}
_USES_WHAT_IS_NO_FACT = 1.5
_STANDS_BELOW_WHAT_IS_NO_FACT = 0.75
_MENDS_AN_EARLIER_VALUE = 0.5
_ONE_RESULT_FOR_ANOTHER = 0.5

# Students use these for their own results, so another value for one of them shows nothing.
_REUSED = ("R", "Q", "P", "A", "U", "m", "N", "T", "n")
_NAMED_WITHIN = 0.01


@dataclass(frozen=True)
class Suspect:
    """A step that may be the wrong one, with the weight of the evidence against it."""

    step: Step
    weight: float
    mend: Mend | None
    misnamed: bool


class Suspects:
    """The steps above some line, given the formulas of a solution that has no slip."""

    def __init__(self, trials: Trials, formulas: Formulas, above: int) -> None:
        self.trials, self.formulas, self.work = trials, formulas, trials.work
        self.path = [*trials.flow.ancestors(trials.final, formulas), trials.final]
        restated = {
            entries[0].step for index, entries in self.work.entries.items() if entries and index in self.work.restated
        }
        steps = [step for step in trials.flow.steps if step.line < above]
        # Off the path to the answer, only a named or worked-out result can matter.
        off_path = [step for step in steps if (step.names or step.entries[1:]) and not step.in_equation]
        self.steps = [step for step in steps if step in self.path or (step in off_path and step not in restated)]
        self.standings = {step: trials.standing(step, formulas) for step in trials.flow.steps}

    def _is_no_fact(self, step: Step) -> bool:
        return bool(step.entries) and self.standings.get(step) is Standing.NONE and not leaves(step.leaf, "unknown")

    def _only_repeats(self, step: Step) -> bool:
        """Whether a step has no formula of its own that could be wrong."""
        formula = self.formulas[step]
        if not step.entries:
            # That probabilities add up to 1 is hardly ever where a model goes wrong.
            return {leaf.data.value for leaf in leaves(step.leaf, "number")} == {1} and not leaves(step.leaf, "symbol")
        if formula.op == "step" and step is self.trials.final and step.names and step.origin is None:
            # `FOR = A` says that one quantity is another.
            return not self.standings[step]
        if formula.op == "step" or formula is step.origin:
            return True
        is_bare = (
            step.node.op == "number"
            or step.entries[0].side.amount is None
            or (step.node.op == "unknown" and len(step.entries) > 1)
        )
        return is_bare and bool(leaves(formula, "step") or leaves(formula, "unknown"))

    def _subgroup(self, base: str, subscript: str) -> float | None:
        """The reliability of the components that a subscript such as 34 or CDE lists, if they are a subgroup."""
        history = self.work.meanings.history
        for components, values in self.trials.facts.groups:
            hidden = any(step.hides for each in components for step in history.get(Symbol(f"{base}_{each}"), []))
            if sorted(subscript.replace("_", "").lower()) == sorted("".join(components).lower()) and not hidden:
                return values[0]
        return None

    def _keeps_promise(self, step: Step, name: Expr) -> bool | None:
        """Whether a step has the value that a name such as R₃₄ or μ says that it has. None if the name says nothing."""
        values = self.trials.values(step, self.formulas)
        if not isinstance(name, Symbol) or values is None or step is self.trials.final:
            return None
        base, subscript, _mark = split(name.name)
        from_the_data = not steps_in(self.formulas[step])
        if step.hides and base not in _REUSED:
            return False if from_the_data and not (step.node.parts and self.standings[step]) else None
        if base not in ("R", "Q", "p", "q"):
            return None
        works = values[0] if base in ("R", "p") else 1 - values[0]
        setting = self.work.setting
        given = [float(value) for each, value in setting.values.items() if each.name in ("R", "p")]
        if not subscript and from_the_data and key_of(works) in map(key_of, given):
            return True
        true = self._subgroup(base, subscript)
        return None if true is None else abs(works - true) <= _NAMED_WITHIN * size_of(true)

    def _mend(self, step: Step) -> Mend | None:
        """Along the numbers that were surely carried on from the step; failing that, along all that may have been."""
        mend = self.trials.mend(step, self.formulas) if step in self.path else None
        if (mend and mend.standing) or step is self.trials.final:
            return mend
        wider = self.trials.flow.everywhere(self.formulas, step)
        return (self.trials.mend(step, wider) if wider != self.formulas else None) or mend

    def _for_the_mend(self, step: Step, mend: Mend) -> float:
        weight = (
            _CAN_BE_MENDED
            + (_BY_A_SMALL_CHANGE if mend.code else 0)
            - (_MENDS_AN_EARLIER_VALUE if mend.inherited else 0)
        )
        if step is self.trials.final:
            return weight + (_INTO_THE_KEY if mend.code else _REPLACED_BY_THE_KEY)
        if mend.code is None and self.standings[step] is Standing.RESULT:
            weight -= _ONE_RESULT_FOR_ANOTHER
        return weight + _INTO_A_FACT[mend.standing] - _IS_A_FACT[self.standings[step]]

    def _suspect(self, step: Step, misnamed: bool) -> Suspect:
        mend, inputs = self._mend(step), self.trials.flow.ancestors(step, self.formulas)
        weight = _BELIES_ITS_NAME if misnamed else 0.0
        if mend:
            weight += self._for_the_mend(step, mend)
        elif [each for each in self.path if not each.entries] == [step]:
            weight += _IS_THE_ONLY_PREMISE
        elif self._is_no_fact(step):
            weight += _IS_NO_FACT
        if any(map(self._is_no_fact, inputs)):
            weight -= _USES_WHAT_IS_NO_FACT
        if any(each.line < step.line and each not in self.path and self._is_no_fact(each) for each in self.steps):
            weight -= _STANDS_BELOW_WHAT_IS_NO_FACT
        return Suspect(step, weight, mend, misnamed)

    def weighed(self) -> list[Suspect]:
        """From the top down, without the steps that are shown to be right."""
        found = []
        for step in sorted(self.steps, key=lambda step: step.line):
            promises = {self._keeps_promise(step, name) for name in step.names}
            if not self._only_repeats(step) and True not in promises:
                found.append(self._suspect(step, misnamed=False in promises))
        return found
