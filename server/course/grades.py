"""Points are never stored: they follow from the attempts, the terms and the overrides as those are now."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, Executable, Select, bindparam, exists, select
from sqlalchemy.orm import Session, joinedload

from ..storage.prepared import Lookup, Prepared
from ..storage.tables import Assignment, Attempt, Contest, Extension, Hint, Item, Override, Revision, Student
from .points import exact
from .terms import Terms

COUNTED = ("correct", "incorrect")
_TABLES = (Extension, Attempt, Hint, Override)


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
    def pending(self) -> Attempt | None:
        """The last one that is still being marked."""
        return next((attempt for attempt in reversed(self.attempts) if attempt.verdict == "pending"), None)

    @property
    def texts_in_force(self) -> list[str]:
        """Those that need not be sent again: the last, and where the best counts, each that was marked."""
        all_count = self.terms.assignment.counts == "best" and self.part["marked"]
        return [attempt.text for attempt in self.attempts[-1:] + (self.counted if all_count else [])]

    @property
    def attempts_left(self) -> int | None:
        return self.left_after(attempt.verdict for attempt in self.attempts)

    def left_after(self, verdicts: Iterable[str]) -> int | None:
        """One that is still being marked holds its place. A comment may be rewritten at will."""
        limit = self.terms.attempt_limit
        if limit is None or not self.part["marked"]:
            return None
        return max(0, limit - sum(verdict in (*COUNTED, "pending") for verdict in verdicts))

    @property
    def override(self) -> Override | None:
        return self.overrides[-1] if self.overrides and self.overrides[-1].points is not None else None

    @property
    def is_solved(self) -> bool:
        return any(attempt.verdict == "correct" for attempt in self.attempts)

    @property
    def possible(self) -> Fraction:
        return exact(self.part["points"])

    def earned(self, attempt: Attempt, score: float | None = None) -> Fraction:
        own = attempt.score if score is None else score
        return self.terms.left_of(self.part["points"], own, attempt.created_at, attempt.hints)

    def at_stake(self, time: float) -> Fraction:
        """What a right answer that is sent at this time would earn."""
        return self.terms.left_of(self.part["points"], 1, time, len(self.hints))

    def points_from(self, scores: Iterable[tuple[Attempt, float]]) -> Fraction | None:
        """With these scores for the attempts that count. A mended exercise may be worth less than an old override."""
        if self.override and self.override.points is not None:
            return min(exact(self.override.points), self.possible)
        earned = [self.earned(attempt, score) for attempt, score in scores]
        return None if not earned else max(earned) if self.terms.assignment.counts == "best" else earned[-1]

    @property
    def points(self) -> Fraction | None:
        """None while nothing has been marked."""
        return self.points_from([(attempt, attempt.score) for attempt in self.counted])

    @property
    def has_its_tick(self) -> bool:
        """Whether its points are those of a right answer."""
        return self.is_a_tick(self.points)

    def is_a_tick(self, points: Fraction | None) -> bool:
        """The same, with the `points` at hand. An answer that was replaced, or earns nothing, does not count."""
        if not points:
            return False
        if self.override:
            return points == self.possible
        counting = self.counted if self.terms.assignment.counts == "best" else self.counted[-1:]
        return any(attempt.verdict == "correct" and self.earned(attempt) == points for attempt in counting)

    @property
    def replies(self) -> list[Contest]:
        """The contests that an instructor has answered."""
        contests = (attempt.contest for attempt in self.attempts)
        return [contest for contest in contests if contest and contest.reply is not None]


def total(standings: Iterable[Standing]) -> Fraction | None:
    found = [points for standing in standings if (points := standing.points) is not None]
    return sum(found, Fraction(0)) if found else None


def possible(items: Iterable[Item]) -> Fraction:
    """Of a pool, a student gets one exercise."""
    most: dict[str | int, Fraction] = {}
    for item in items:
        points = sum((exact(part["points"]) for part in item.revision.parts.values()), Fraction(0))
        most[item.pool or item.id] = max(points, most.get(item.pool or item.id, points))
    return sum(most.values(), Fraction(0))


def _wanted(table: Any, of_one_student: bool, one_item: bool) -> list[ColumnElement[bool]]:
    if table is Extension:
        wanted = table.assignment_id == bindparam("assignment")
    else:
        wanted = table.item_id == bindparam("items") if one_item else table.item_id.in_(bindparam("items"))
    return [wanted, table.student_id == bindparam("student")] if of_one_student else [wanted]


@cache
def _query(table: Any, of_one_student: bool, one_item: bool, marks: bool) -> Select[Any]:
    """Built once, since building a query costs more than running it. A list of items is written out on every run."""
    query = select(table).where(*_wanted(table, of_one_student, one_item)).order_by(table.id)
    return query.options(joinedload(Attempt.marks), joinedload(Attempt.contest)) if marks else query


@cache
def _lookup(table: Any) -> Lookup[Any]:
    return Lookup(table, *_wanted(table, True, True))


def _filled(one_item: bool) -> Executable:
    return select(*(exists().where(*_wanted(table, True, one_item)) for table in _TABLES))


_FILLED_FOR_ONE_ITEM, _FILLED = Prepared(_filled(True)), _filled(False)


def _rows(db: Session, values: dict[str, Any], marks: bool) -> Iterator[Sequence[Any]]:
    """Those of each table."""
    of_one_student, one_item = values["student"] is not None, isinstance(values["items"], int)
    filled: Sequence[bool] = (True,) * len(_TABLES)
    if of_one_student:
        # Most of a student's tables are empty, and one plain query tells which.
        (filled,) = _FILLED_FOR_ONE_ITEM.rows(db, **values) if one_item else db.connection().execute(_FILLED, values)
    for table, any_row in zip(_TABLES, filled, strict=True):
        with_marks = marks and table is Attempt
        if not any_row:
            yield ()
        elif of_one_student and one_item and not with_marks:
            yield _lookup(table).all(db, **values)
        else:
            yield db.scalars(_query(table, of_one_student, one_item, with_marks), values).unique().all()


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
        one_item = len(self.items) == 1
        values = {
            "assignment": assignment.id,
            "items": self.items[0].id if one_item else [item.id for item in self.items],
            "student": student and student.id,
        }
        extensions, *work = _rows(db, values, marks)
        self._extensions = {row.student_id: row for row in extensions}
        self._work: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
        for row in chain(*work):
            self._work[type(row), (row.student_id, row.item_id, row.part)].append(row)

    def terms(self, student: Student) -> Terms:
        return Terms(self.assignment, self._extensions.get(student.id))

    def standing(self, student: Student, item: Item, part: str, revision: Revision | None = None) -> Standing:
        whose, work = (student.id, item.id, part), self._work
        own = work[Attempt, whose], work[Hint, whose], work[Override, whose]
        return Standing(item, (revision or item.revision).parts[part], self.terms(student), *own)

    def standings(self, student: Student, item: Item | None = None) -> list[Standing]:
        items = [item] if item else self.items
        return [self.standing(student, each, part) for each in items for part in each.revision.parts]
