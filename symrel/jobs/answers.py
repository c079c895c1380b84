"""The jobs on a student's answer. Their fields are those of `POST /api/v1/check`."""

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import ClassVar

from ..marking.verdict import Verdict
from ..messages import Text, _, say
from ..problems.source import ExerciseSource
from ..problems.withholding import NOTHING_WITHHELD, Withholding
from .job import Reply, RequestJob
from .replies import MarkedAttempt, Preview


@dataclass(frozen=True)
class AnswerJob(RequestJob[Reply]):
    """A job that ends undecided when it fails, so that a fault of ours costs no attempt and stops no batch.

    A subclass implements `run` and `undecided`. A faulty request or key is still a Refusal.
    """

    PAST_THE_LIMIT: ClassVar[Text] = _(
        "Checking this answer passed the limit of time or memory. It costs no attempt; try a simpler form of it."
    )

    source: ExerciseSource
    withholding: Withholding = NOTHING_WITHHELD

    @abstractmethod
    def undecided(self, message: str) -> Reply:
        """The reply that says only this."""

    def failed(self, cause: Text | None) -> Reply:
        if cause is None:
            from ..marking.judgement import UNDECIDED

            cause = UNDECIDED.message
        return self.undecided(say(cause, self.lang))

    @property
    def topic(self) -> Hashable:
        exercise = self.given("exercise")
        return None if exercise is None else (str(exercise), str(self.given("seed")))


@dataclass(frozen=True)
class CheckAnswer(AnswerJob[Verdict]):
    """Marks an answer against a key, or a part of an exercise."""

    def run(self) -> Verdict:
        from .work import checking

        return checking.verdict(checking.prepared(self.fields, self.source, self.withholding))

    def undecided(self, message: str) -> Verdict:
        return Verdict("undecided", message)


@dataclass(frozen=True)
class PreviewAnswer(AnswerJob[Preview]):
    """Shows how an answer is read, without marking it."""

    def run(self) -> Preview:
        from .work import checking

        return checking.preview(checking.prepared(self.fields, self.source, self.withholding))

    def undecided(self, message: str) -> Preview:
        return Preview(message=message)


@dataclass(frozen=True)
class MarkAttempt(AnswerJob[MarkedAttempt]):
    """Marks an answer that a class has stored. `earlier_notations` are those of its earlier answers, by part."""

    earlier_notations: tuple[tuple[str, str], ...] = ()

    def run(self) -> MarkedAttempt:
        from .work import checking

        return checking.attempt(checking.prepared(self.fields, self.source, self.withholding, self.earlier_notations))

    def undecided(self, message: str) -> MarkedAttempt:
        return MarkedAttempt(Verdict("undecided", message))
