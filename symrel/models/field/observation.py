"""What was seen of repairable units."""

import math
from dataclasses import dataclass
from functools import cached_property

from sympy import Rational


@dataclass(frozen=True)
class Watched:
    """A unit's ages at failure, in order. If it was watched `until_failure`, the last of them is its `end`."""

    name: str
    failures: tuple[float, ...]
    end: Rational
    until_failure: bool = False


@dataclass(frozen=True)
class Observation:
    """The units of a failure log, and the sums over them that a fit needs."""

    units: tuple[Watched, ...]

    @property
    def unit_count(self) -> int:
        return len(self.units)

    @cached_property
    def count(self) -> int:
        return sum(len(unit.failures) for unit in self.units)

    @cached_property
    def common_end(self) -> Rational | None:
        ends = {unit.end for unit in self.units}
        return ends.pop() if len(ends) == 1 else None

    @cached_property
    def longest(self) -> float:
        return max(float(unit.end) for unit in self.units)

    @cached_property
    def free(self) -> list[tuple[float, float]]:
        """Each failure with its unit's end, but for those that ended an observation and so could not fall elsewhere."""
        return [(age, float(u.end)) for u in self.units for age in (u.failures[:-1] if u.until_failure else u.failures)]

    @cached_property
    def log_ratios(self) -> float:
        return math.fsum(math.log(end / age) for age, end in self.free)

    @cached_property
    def log_ages(self) -> float:
        return math.fsum(math.log(age) for unit in self.units for age in unit.failures)

    @cached_property
    def _log_ends(self) -> list[float]:
        return [math.log(unit.end) for unit in self.units]

    def exposure(self, shape: float, order: int = 0) -> float:
        """A derivative of ΣT^β by β, over the largest T^β so that it cannot overflow."""
        top = max(self._log_ends)
        return math.fsum(math.exp(shape * (end - top)) * end**order for end in self._log_ends)

    def mean_counts(self) -> list[tuple[float, float]]:
        """The failures per unit up to each one's age, each shared among the units still watched (Nelson's estimate)."""
        ends, total, points = sorted((float(unit.end) for unit in self.units), reverse=True), 0.0, []
        for age in sorted(age for unit in self.units for age in unit.failures):
            while ends[-1] < age:
                ends.pop()
            points.append((age, total := total + 1 / len(ends)))
        return points
