"""An answer that is one index of a feeder or a generating plant."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from ...algebra.units import Unit, Yearly
from ...messages import _
from ...models.parameters import unit_text
from ...reading.units import without_sharers
from ..judgement import Judgement, wrong_form
from ..script import Script
from ..solutions.asked import is_asked
from ..solutions.work import Work
from .base import Final, Key
from .single import SingleKey
from .values import Value

_ROW_OF_NUMBERS = re.compile(r"[\s|]*(?:[0-9][0-9.,]*(?:[eE]-?[0-9]+)?[\s|]+){2,}[0-9][0-9.,]*(?:[eE]-?[0-9]+)?[\s|]*")


@dataclass(frozen=True, kw_only=True)
class SupplyKey(SingleKey):
    """An index of the supply of power, whose unit may be said per customer, or without its “a year”."""

    def follow(self, lines: Sequence[str], lang: str) -> Work:
        """The heading and the rows of a table above the result are left unchecked."""
        rows = {place for place, line in enumerate(lines[:-1]) if _ROW_OF_NUMBERS.fullmatch(line)}
        rows |= {place - 1 for place in rows if "=" not in lines[place - 1]}
        kept = ["" if place in rows else line for place, line in enumerate(lines[:-1])]
        return super().follow(list(map(without_sharers, [*kept, *lines[-1:]])), lang)

    def _is_named(self, final: Final[Value]) -> bool:
        return any(is_asked(name, self.setting) for name in final.entries[0].statement.heads)

    def read(self, script: Script) -> Final[Value]:
        """“LOLE = 2.15 days” is the answer, although another line may fit the unit “days/year” better."""
        final = self._last_result(script)
        if not isinstance(self.unit.dimension, Yearly):
            return final
        plain = Unit(self.unit.powers[:-1])
        other = replace(self, unit=plain).read(script)
        (first,), (second,) = final.entries, other.entries
        is_later = (second.side.line, second.side.position) > (first.side.line, first.side.position)
        is_surer = self._is_named(other) or not (
            self._is_named(final) or (first.unit and first.unit.dimension != plain.dimension)
        )
        if second.unit.dimension == plain.dimension and is_later and is_surer:
            return other
        later = [other.answer] if is_later else []
        return replace(final, rivals=lambda: (*final.rivals(), *later, *other.rivals()))

    def _mixes_days_and_hours(self, answer: Value) -> bool:
        counts_days = [unit.time == "day" for unit in (answer.unit, self.unit) if unit.time]
        return self.setting.quantity == "lole" and len(set(counts_days)) > 1

    def fits(self, answer: Value) -> bool:
        return not self._mixes_days_and_hours(answer) and super().fits(answer)

    def judge(self, answer: Value) -> Judgement:
        if self._mixes_days_and_hours(answer):
            message = _(
                "Daily peaks give days and hourly loads give hours, and neither converts to the other. Answer in {unit}.",
                unit=unit_text(self.unit),
            )
            return wrong_form(message)
        return super().judge(answer)

    def as_mistake(self, code: str, other: Key[Any]) -> Key[Any]:
        other = super().as_mistake(code, other)
        if not isinstance(other, SingleKey):
            return other
        # A key takes only the mistakes of its own class.
        return SupplyKey(**{each.name: getattr(other, each.name) for each in fields(other)})
