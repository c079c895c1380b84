"""Names the mistake behind a wrong answer that is the key's formula with one small change, or another fact of the model."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ...algebra.balls import value_at
from ...algebra.written import Grid, size_of, symbols_of
from ..solutions import floats
from ..solutions.changes import Changes
from ..solutions.facts import points_of
from ..solutions.floats import Point, as_symbol, digits_of
from ..solutions.meanings import Meanings

if TYPE_CHECKING:
    from .values import Value, ValueKey

_MOST_NODES = 120
_MOST_DATA = 8
_EXACTLY = 1e-9
_FOUR_DIGITS = 5e-4
# A rounded number meets some candidate by chance if many lie near it; a match counts only while that is this unlikely.
_MOST_CHANCE = 0.06
_NEIGHBOURHOOD = 0.25
# Where several changes fit, a code that is not here says the most, and those further down say less and less.
_VAGUER = ({"multiplicity", "miscounted"}, {"term_left_out"}, {"intermediate_value"}, {"sign"}, {"miscopied"})


class _Target:
    """A student's answer as values at the points, each with the margin that its digits leave."""

    def __init__(self, key: "ValueKey", answer: "Value", points: Sequence[Point]) -> None:
        meanings = Meanings(key.setting)
        node = meanings.compiled(answer.plain)
        self.values = [point.value(node) for point in points]
        digits = digits_of(meanings.compiled(answer.tree))
        self.margin = digits.place / 2 if digits and digits.figures >= 3 else 0.0
        self.scale = 1.0
        if key.number is not None and not symbols_of(answer.plain):
            # The model counts in a unit of its own.
            own = points[0].value(meanings.compiled(key.form)) if key.form is not None else 0.0
            typed = float(key.unit.scale / answer.unit.scale) if answer.unit else 1.0
            self.scale = typed * (float(value_at(key.number, {})) / own if own else 1.0)

    def _off(self, candidate: Sequence[float]) -> float:
        return max(abs(a * self.scale - b) - _EXACTLY * abs(b) for a, b in zip(candidate, self.values, strict=False))

    def codes(self, candidates: Iterable[tuple[str, Sequence[float]]], exactly: bool = False) -> set[str]:
        offs = [(code, self._off(values)) for code, values in candidates]
        reach = _NEIGHBOURHOOD * floats.size_of(self.values[0])
        near = {f"{off:.3g}" for _code, off in offs if self.margin < off < reach}
        margin = self.margin if not exactly and (len(near) + 1) * self.margin <= _MOST_CHANCE * reach else 0.0
        return {code for code, off in offs if off <= margin}


def near_miss(key: "ValueKey", answer: "Value") -> str | None:
    """For one formula or number, in an exercise."""
    setting = key.setting
    if isinstance(answer.plain, Grid) or (answer.unit and answer.unit.dimension != key.unit.dimension):
        return None
    points = points_of(setting)
    try:
        target = _Target(key, answer, points)
        changed = []
        if key.form is not None and size_of(key.form) <= _MOST_NODES:
            data = [as_symbol(name) for name in sorted(key.symbols, key=str)[:_MOST_DATA]]
            # A pure number, such as a fitted shape, has no rate or time in it to mistake.
            timed = bool(setting.dimensions and (key.symbols or key.unit.time))
            for code, node in Changes(points[0], data, timed).of(Meanings(setting).compiled(key.form)):
                values = [point(node) for point in points]
                changed += [(code, values)] if all(isinstance(value, float) for value in values) else []
    except (ArithmeticError, ValueError, TypeError):
        return None
    codes = target.codes(changed)
    codes |= target.codes(("intermediate_value", values) for values in key.facts().shown)
    if target.margin > _FOUR_DIGITS * floats.size_of(target.values[0]) and not target.codes(changed, exactly=True):
        # A datum in the place of another comes within three digits of almost anything.
        codes.discard("miscopied")
    for rank in (codes.difference(*_VAGUER), *(codes & each for each in _VAGUER)):
        if rank:
            return rank.pop() if len(rank) == 1 else None
    return None
