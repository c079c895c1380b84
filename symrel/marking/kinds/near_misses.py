"""Names the mistake behind a wrong answer that is the key's formula with one small change, or another fact of the model."""

from collections import deque
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sympy import Expr

from ...algebra.balls import value_at
from ...algebra.written import Grid, size_of, symbols_of
from ..points import Space, space_of
from ..solutions import floats
from ..solutions.changes import Changes
from ..solutions.facts import points_of
from ..solutions.floats import Batch, Node, Number, Point, as_symbol, digits_of
from ..solutions.meanings import Meanings
from .value_mistakes import has_time_in_it

if TYPE_CHECKING:
    from .values import Value, ValueKey

_MOST_NODES = 120
_MOST_DATA = 8
# A datum that runs through the small whole numbers is of another sort at each.
_MOST_SORTS = 12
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

    def codes(self, candidates: Iterable[tuple[str, Sequence[float]]], exactly: bool = False) -> set[str]:
        (first, second), scale = self.values, self.scale
        noises, reach = (_EXACTLY * abs(first), _EXACTLY * abs(second)), _NEIGHBOURHOOD * floats.size_of(first)
        farthest = max(reach, self.margin)
        offs = [
            (code, max(off, abs(b * scale - second) - noises[1]))
            for code, (a, b) in candidates
            if (off := abs(a * scale - first) - noises[0]) <= farthest
        ]
        near = {f"{off:.3g}" for _code, off in offs if self.margin < off < reach}
        margin = self.margin if not exactly and (len(near) + 1) * self.margin <= _MOST_CHANCE * reach else 0.0
        return {code for code, off in offs if off <= margin}


def _sort_of(value: Number | None) -> float | None:
    """All that `Changes` asks of a value: whether it is a probability, or which small whole number it is."""
    if not isinstance(value, float):
        return None
    return 0.5 if 0 < value < 1 else value if value.is_integer() and value < 10 else None


class _Changed:
    """The small changes of a formula. They serve every variant whose parts have values of the same sort."""

    def __init__(self, form: Node, data: Sequence[Node], timed: bool, point: Point) -> None:
        sorts: dict[Node, float | None] = {}
        changes = list(Changes(lambda node: sorts.setdefault(node, _sort_of(point(node))), data, timed).of(form))
        self._asked, self._sorts = Batch(sorts), list(sorts.values())
        self._codes, self._formulas = [code for code, _node in changes], Batch(node for _code, node in changes)

    def serves(self, point: Point) -> bool:
        return list(map(_sort_of, self._asked.at(point))) == self._sorts

    def at(self, points: Sequence[Point]) -> list[tuple[str, Sequence[float]]]:
        """The code of each change that has a value at every point, with those values."""
        first = self._formulas.at(points[0])
        second = self._formulas.at(points[1]) if points[0].free else first
        found: list[Any] = list(zip(first, second, strict=True))
        return [(code, values) for code, values in zip(self._codes, found, strict=True) if None not in values]


@lru_cache(maxsize=64)
def _known_changes(_form: Node, _data: tuple[Node, ...], _timed: bool) -> deque[_Changed]:
    return deque(maxlen=_MOST_SORTS)


@lru_cache(maxsize=128)
def _changed_at(
    form: Node, data: tuple[Node, ...], timed: bool, values: tuple[tuple[Expr, float], ...], space: Space
) -> list[tuple[str, Sequence[float]]]:
    points, known = [Point(dict(values), space.domains, turn) for turn in range(2)], _known_changes(form, data, timed)
    changed = next((each for each in tuple(known) if each.serves(points[0])), None)
    if changed is None:
        known.append(changed := _Changed(form, data, timed, points[0]))
    return changed.at(points)


def _changed(key: "ValueKey") -> list[tuple[str, Sequence[float]]]:
    if key.form is None or size_of(key.form) > _MOST_NODES:
        return []
    setting = key.setting
    form = Meanings(setting).compiled(key.form)
    data = tuple(as_symbol(name) for name in sorted(key.symbols, key=str)[:_MOST_DATA])
    # A pure number, such as a fitted shape, has no rate or time in it to mistake.
    timed = bool(setting.dimensions and (key.symbols or key.unit.time))
    space = space_of(frozenset(setting.domains), setting.domains)
    return _changed_at(form, data, timed, tuple(setting.floats.items()), space)


def near_miss(key: "ValueKey", answer: "Value") -> str | None:
    """For one formula or number, in an exercise."""
    setting = key.setting
    if isinstance(answer.plain, Grid) or (answer.unit and answer.unit.dimension != key.unit.dimension):
        return None
    points = points_of(setting)
    try:
        target = _Target(key, answer, points)
        changed = _changed(key)
    except (ArithmeticError, ValueError, TypeError):
        return None
    codes = target.codes(changed)
    codes |= target.codes(("intermediate_value", values) for values in key.shown_values())
    if "complement" in codes and has_time_in_it(key):
        # The changes and the facts take any value below 1 for a probability, but 1 less a rate or a time means nothing.
        return None
    if target.margin > _FOUR_DIGITS * floats.size_of(target.values[0]) and not target.codes(changed, exactly=True):
        # A datum in the place of another comes within three digits of almost anything.
        codes.discard("miscopied")
    for rank in (codes.difference(*_VAGUER), *(codes & each for each in _VAGUER)):
        if rank:
            return rank.pop() if len(rank) == 1 else None
    return None
