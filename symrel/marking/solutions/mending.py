"""Finds the line to blame for a wrong answer, by mending it.

A step is at fault if, once it is worked out rightly, replaced by a fact of the model or changed a little, the student's
own later lines reach the key. Without such evidence no line is blamed: a wrong red mark is worse than none.
"""

from contextlib import suppress
from dataclasses import dataclass

from .floats import NoValue, size_of
from .steps import Entry, Link, Step
from .suspects import Suspects
from .trials import Formulas, Trials

SLIP = "slip"
ROUNDING = "too_few_digits"

# The weight that a suspect needs to be blamed; to be blamed although a slip is certain further down; and for a name that
# its value belies to outrank a heavier suspect below it.
_ENOUGH, _ENOUGH_BESIDE_A_SLIP, _ENOUGH_IF_MISNAMED = 2.0, 3.5, 4.0
# The mistakes that are made in putting numbers in, and not in the formula that they are put into.
_IN_THE_NUMBERS = (SLIP, "miscopied", "wrong_unit", "rate_for_time", "miscounted", "complement_on_the_way")


@dataclass(frozen=True)
class Blame:
    """The first wrong line. If `mended`, putting it right is all that the solution needs."""

    line: int
    code: str | None
    mended: bool = False
    # The steps whose values the mistake has spoilt.
    spoilt: frozenset[Step] = frozenset()
    # The steps above it that lead to the key once it is mended.
    sound: frozenset[Step] = frozenset()


def _blame(trials: Trials, step: Step, code: str | None, mended: bool) -> Blame:
    work, formulas = trials.work, trials.flow.everywhere(trials.flow.repaired(set(trials.work.steps)), step)
    spoilt = [each for each in work.steps if step in trials.flow.ancestors(each, formulas)]
    line = step.line if code in _IN_THE_NUMBERS else work.first_line(step)
    sound = [each for each in trials.flow.ancestors(trials.final, formulas) if mended and each.line < line]
    return Blame(line, code, mended, frozenset([step, *spoilt]), frozenset(sound))


def _leaves_the_facts(trials: Trials, step: Step) -> bool:
    """Whether a step turns a fact into something that is none, within one statement or as the final answer."""
    first = step.entries[0]
    one_statement = first.before is not None and first.before.statement is first.statement
    was_a_fact = trials.standing(step, trials.flow.repaired({step}))
    return (
        (one_statement or step is trials.final)
        and bool(was_a_fact)
        and not trials.standing(step, trials.flow.repaired())
    )


def _slip(trials: Trials) -> Blame | None:
    """The first side that does not follow from the one before it, if that is certain or if it explains the answer."""
    flow = trials.flow
    broken = sorted(
        (step for step in trials.work.steps if step.link in (Link.FALSE, Link.DOUBTFUL)), key=lambda step: step.line
    )
    for place, step in enumerate(broken):
        if step.origin and trials.arrives(flow.repaired({step})):
            return _blame(trials, step, SLIP, mended=True)
        later = flow.repaired(set(broken[place:]))
        one_of_several = step in flow.ancestors(trials.final, later) and trials.arrives(later)
        if step.link is Link.FALSE or (step.origin and (one_of_several or _leaves_the_facts(trials, step))):
            return _blame(trials, step, SLIP, mended=False)
    return None


def _inexact(trials: Trials, formulas: Formulas) -> Blame:
    """The step at fault, where exact work along the student's own lines reaches the key."""
    work, path = trials.work, [trials.final, *trials.flow.ancestors(trials.final, formulas)]
    approximation = SLIP if work.setting.approximate else "approximate_for_exact"
    for link, code in ((Link.APPROXIMATED, approximation), (Link.WHOLE, "wrongly_rounded")):
        if steps := [step for step in path if step.link is link]:
            return _blame(trials, min(steps, key=lambda step: step.line), code, mended=True)

    def error(entry: Entry) -> float:
        before, value = entry.before and work.number(entry.before.node), work.number(entry.node)
        comparable = before and value is not None and entry.link is not Link.CONVERTED
        return abs(before - value) / size_of(before) if comparable else 0.0  # type: ignore[arg-type, operator]

    worst = max((entry for step in path for entry in step.entries), key=error)
    is_rounding = worst.link is Link.ROUNDED and worst.digits is not None and worst.digits.figures > 1
    code = ROUNDING if is_rounding or not error(worst) else SLIP
    return Blame(worst.side.line, code, True, frozenset(step for step in path if step.line >= worst.side.line))


def _mistake(trials: Trials, formulas: Formulas, above: int, enough: float) -> Blame | None:
    suspects = Suspects(trials, formulas, above).weighed()
    misnamed = [each for each in suspects if each.misnamed and each.weight >= _ENOUGH_IF_MISNAMED]
    first = misnamed[0] if misnamed else max(suspects, key=lambda each: each.weight, default=None)
    if first is None or first.weight < enough:
        return None
    return _blame(trials, first.step, first.mend.code if first.mend else None, mended=first.mend is not None)


def blame_for(trials: Trials) -> Blame | None:
    """None without evidence, or if the search runs out."""
    slip, flow = None, trials.flow
    with suppress(NoValue):
        false = {step for step in trials.work.steps if step.link is Link.FALSE}
        if not false and trials.arrives(flow.repaired()):
            return _inexact(trials, flow.repaired())
        if (slip := _slip(trials)) is None:
            return _mistake(trials, flow.repaired(), len(trials.work.solution.lines) + 1, _ENOUGH)
        if not slip.mended:
            return _mistake(trials, flow.repaired(false), slip.line, _ENOUGH_BESIDE_A_SLIP) or slip
    return slip
