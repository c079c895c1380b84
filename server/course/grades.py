"""Points are never stored: they follow from the attempts, the terms and the overrides as those are now."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from ..storage.tables import Assignment, Attempt, Extension, Hint, Item, Override, Revision, Student
from .terms import Terms

COUNTED = ("correct", "incorrect")


@dataclass
class Standing:
    """How one student stands on one part. Everything is in the order in which it came."""

    item: Item
    part: dict[str, Any]
    terms: Terms
    attempts: list[Attempt] = field(default_factory=list)
    hints: list[Hint] = field(default_factory=list)
    overrides: list[Override] = field(default_factory=list)

    @property
    def counted(self) -> list[Attempt]:
        return [attempt for attempt in self.attempts if attempt.verdict in COUNTED]

    @property
    def attempts_left(self) -> int | None:
        """One that is still being marked holds its place. A comment may be rewritten at will."""
        limit = self.terms.attempt_limit
        if limit is None or not self.part["marked"]:
            return None
        return max(0, limit - sum(attempt.verdict in (*COUNTED, "pending") for attempt in self.attempts))

    @property
    def override(self) -> Override | None:
        return self.overrides[-1] if self.overrides and self.overrides[-1].points is not None else None

    @property
    def is_solved(self) -> bool:
        return any(attempt.verdict == "correct" for attempt in self.attempts)

    def earned(self, attempt: Attempt, score: float | None = None) -> float:
        share = self.terms.share(attempt.created_at, attempt.hints)
        return float(self.part["points"] * (attempt.score if score is None else score) * share)

    def points_from(self, scores: Iterable[tuple[Attempt, float]]) -> float | None:
        """With these scores for the attempts that count."""
        if self.override:
            return self.override.points
        earned = [self.earned(attempt, score) for attempt, score in scores]
        return None if not earned else max(earned) if self.terms.assignment.counts == "best" else earned[-1]

    @property
    def points(self) -> float | None:
        """None while nothing has been marked."""
        return self.points_from((attempt, attempt.score) for attempt in self.counted)


def total(standings: Iterable[Standing]) -> float | None:
    found = [points for standing in standings if (points := standing.points) is not None]
    return sum(found) if found else None


def possible(items: Iterable[Item]) -> float:
    return float(sum(part["points"] for item in items for part in item.revision.parts.values()))


class Gradebook:
    """The work on some items of one assignment: a student's, or the whole class's."""

    def __init__(
        self,
        db: Session,
        assignment: Assignment,
        student: Student | None = None,
        items: Sequence[Item] | None = None,
        marks: bool = False,
    ) -> None:
        """With `marks`, each attempt's marks and contest are loaded too."""
        self.assignment, self.items = assignment, list(assignment.items if items is None else items)

        def rows(table: Any, condition: Any, *options: Any) -> Any:
            query = select(table).where(condition).order_by(table.id).options(*options)
            query = query.where(table.student_id == student.id) if student else query
            return db.scalars(query.execution_options(populate_existing=True)).unique()

        self._extensions = {row.student_id: row for row in rows(Extension, Extension.assignment_id == assignment.id)}
        self._work: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        for table in (Attempt, Hint, Override):
            options = (joinedload(Attempt.marks), joinedload(Attempt.contest)) if marks and table is Attempt else ()
            for row in rows(table, table.item_id.in_([item.id for item in self.items]), *options):
                self._work[table, row.student_id, row.item_id, row.part].append(row)

    def terms(self, student: Student) -> Terms:
        return Terms(self.assignment, self._extensions.get(student.id))

    def standing(self, student: Student, item: Item, part: str, revision: Revision | None = None) -> Standing:
        work = (self._work[table, student.id, item.id, part] for table in (Attempt, Hint, Override))
        return Standing(item, (revision or item.revision).parts[part], self.terms(student), *work)

    def standings(self, student: Student, item: Item | None = None) -> list[Standing]:
        items = [item] if item else self.items
        return [self.standing(student, each, part) for each in items for part in each.revision.parts]
