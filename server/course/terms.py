"""The rules of an assignment as they apply to one student."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from ..storage.tables import Assignment, Extension
from .points import exact
from .tokens import DAY

MINUTE = 60
# A test's draft that has arrived in time may still be waiting for a thread.
COLLECTED_AFTER_SECONDS = 45


@lru_cache(maxsize=4096)
def _left(
    points: float, score: float, days_late: int, late_penalty: float, hints: int, hint_penalty: float
) -> Fraction:
    late, for_hints = days_late * exact(late_penalty), hints * exact(hint_penalty)
    share = max(Fraction(0), 1 - for_hints / 100) * max(Fraction(0), 1 - late / 100)
    return exact(points) * exact(score) * share


@dataclass(frozen=True)
class Terms:
    """An assignment's dates and limits for one student, with their extension if they have one."""

    assignment: Assignment
    extension: Extension | None = None

    @property
    def is_test(self) -> bool:
        return self.assignment.minutes is not None

    @property
    def extra_minutes(self) -> int:
        return (self.extension.extra_minutes or 0) if self.extension and self.is_test else 0

    @property
    def minutes(self) -> int:
        """How long a sitting of a timed test lasts."""
        return (self.assignment.minutes or 0) + self.extra_minutes

    @property
    def due_at(self) -> float | None:
        """An extension never shortens, even if the class's date is moved past it. Extra time moves a test's window too."""
        due, own = self.assignment.due_at, self.extension.due_at if self.extension else None
        return None if due is None else max(due, own or due) + MINUTE * self.extra_minutes

    def end_of_sitting(self, start: float) -> float:
        return min(start + MINUTE * self.minutes, self.due_at or math.inf)

    def may_be_started(self, time: float) -> bool:
        return self.is_test and self.has_opened(time) and time < (self.due_at or math.inf)

    @property
    def release_at(self) -> float | None:
        """Nobody sees the solution before their own due date."""
        release, own = self.assignment.release_at, self.extension.due_at if self.extension else None
        if self.is_test and self.due_at is not None:
            own = self.due_at + COLLECTED_AFTER_SECONDS
        return release if release is None or own is None else max(release, own)

    @property
    def attempt_limit(self) -> int | None:
        limit = self.assignment.attempt_limit
        return None if limit is None else limit + (self.extension.extra_attempts if self.extension else 0)

    def has_opened(self, time: float) -> bool:
        return self.assignment.opens_at is None or self.assignment.opens_at <= time

    def is_released(self, time: float) -> bool:
        return (release := self.release_at) is not None and release <= time

    def days_late(self, time: float) -> int:
        """Each day that has begun."""
        return 0 if (due := self.due_at) is None else max(0, math.ceil((time - due) / DAY))

    def holds_back(self, time: float) -> bool:
        """Whether the student must not learn anything of how their answers are marked."""
        return self.is_test and not self.is_released(time)

    def takes_answers(self, time: float) -> bool:
        """A timed test takes drafts instead."""
        if self.is_test:
            return False
        too_late = self.assignment.late_penalty is None and self.days_late(time) > 0
        return self.has_opened(time) and not too_late and not self.is_released(time)

    def allows_practice(self, time: float) -> bool:
        """Another variant has the same formulas, so while attempts count for something it would be a free one."""
        return self.is_released(time) or (self.attempt_limit is None and self.takes_answers(time))

    def left_of(self, points: float, score: float, time: float, hints: int) -> Fraction:
        """What the penalties leave of a score on a part, for an answer that is sent at this time after so many hints."""
        late = self.assignment.late_penalty or 0
        return _left(points, score, self.days_late(time) if late else 0, late, hints, self.assignment.hint_penalty)

    def next_change(self, time: float) -> float | None:
        """When an answer will next earn less, or no longer be taken."""
        if not self.takes_answers(time):
            return None
        next_day = None if self.due_at is None else self.due_at + self.days_late(time) * DAY
        return min((each for each in (next_day, self.release_at) if each is not None), default=None)

    def is_over(self, time: float) -> bool:
        """Whether work that has not been done is overdue."""
        return self.days_late(time) > 0 or self.is_released(time)
