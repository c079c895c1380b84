"""Tries the variants of an exercise, for those that a class should not be given."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Expr, Rational

from ..algebra.balls import value_at
from ..algebra.units import NO_UNIT
from ..algebra.written import Grid, symbols_of
from ..marking.answers import Answer, judge_content
from ..marking.diagnosis import mistaken_keys
from ..marking.equivalence import same
from ..marking.key import Choice, Key
from ..marking.slips import bare
from ..messages import SymrelError, Text, _
from .exercise import Exercise, Variant
from .tasks import task_of

_NEGLIGIBLE = Rational(1, 10**14)


@dataclass(frozen=True)
class Fault:
    part: str
    seeds: tuple[int | None, ...]
    message: Text


def _degeneracy(key: Key) -> Text | None:
    if isinstance(key.form, Choice) and len(key.form.right) > 1:
        return _("Several cases tie for the best.")
    if key.number is None or isinstance(key.number, Grid):
        return None
    value = value_at(key.number, {}) * key.unit.scale
    if value == 0 or (key.probability and min(value, 1 - value) < _NEGLIGIBLE):
        return _("The answer is 0, or a probability too near 0 or 1 to type.")
    return None


def _passing_mistakes(key: Key) -> Iterator[str]:
    """The mistakes that lead to another formula, but to a number that is marked right."""
    if key.number is None or key.accepts == "formula":
        return
    for code, mistaken in mistaken_keys(key, key.number, NO_UNIT):
        forms = [
            k.form
            for k in (key, mistaken)
            if isinstance(k.form, Expr) and not isinstance(k.form, Grid) and symbols_of(k.form)
        ]
        allowed = code == "approximate_for_exact" and key.alternatives
        if (
            mistaken.number is None
            or mistaken.unit != key.unit
            or allowed
            or (len(forms) == 2 and same(forms[0], forms[1], key.domains))
        ):
            continue
        try:
            cells = [k.number.cells if isinstance(k.number, Grid) else [k.number] for k in (key, mistaken)]
            identical = [value_at(c, {}) for c in cells[0]] == [value_at(c, {}) for c in cells[1]]
            # Among the many arrows of a chain there is always one whose loss hardly changes the number.
            if code == "missing_transition" and not identical:
                continue
            if (len(forms) == 2 or not identical) and judge_content(
                replace(bare(key), form=None), Answer(mistaken.number, mistaken.number)
            ):
                yield code
        except ArithmeticError:
            continue


def _faults(variant: Variant, part: str) -> Iterator[Text]:
    try:
        task = task_of(variant, part)
        _texts = (variant.statement, variant.note, variant.question(task.part), task.steps)
    except SymrelError as error:
        yield error.message
        return
    if task.key is not None:
        yield from filter(None, [_degeneracy(task.key)])
        for code in sorted(set(_passing_mistakes(task.key)).difference(variant.exercise.file.harmless)):
            yield _(
                "The mistake “{code}” would be marked right. Change the numbers, tighten “tolerance”, or list it under “harmless”.",
                code=code,
            )


def lint(exercise: Exercise, seeds: int) -> list[Fault]:
    """Tries the author's own numbers, and then the seeds from 1."""
    found: dict[tuple[str, Text], list[int | None]] = {}
    variants = {
        tuple((variant := Variant(exercise, seed)).values.items()): variant for seed in (*range(seeds, 0, -1), None)
    }
    for variant in sorted(variants.values(), key=lambda variant: variant.seed or 0):
        for part in exercise.parts:
            for fault in _faults(variant, part.id):
                found.setdefault((part.id, fault), []).append(variant.seed)
    return [Fault(part, tuple(where), message) for (part, message), where in found.items()]
