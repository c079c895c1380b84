"""What a job is, and the ways in which it can end."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import ClassVar, Generic, TypeVar

from ..messages import LANGUAGES, InputError, Text, _, say
from ..problems.withholding import Withheld

Reply = TypeVar("Reply")


@dataclass(frozen=True)
class Refusal:
    """Why a job has no reply, in the job's language."""

    cause: str
    withheld: bool = False


class OverBudget(Exception):
    """A job was stopped for using more processor time than it was given. It may be sent again with more."""


def accepted(outcome: Reply | Refusal) -> Reply:
    """The reply of a job. A refusal is raised, as Withheld or InputError."""
    if not isinstance(outcome, Refusal):
        return outcome
    if outcome.withheld:
        raise Withheld(outcome.cause)
    raise InputError(outcome.cause)


@dataclass(frozen=True)
class Job(ABC, Generic[Reply]):
    """A piece of work for a worker process, with all that it needs. The job and its reply travel by pickle.

    A subclass is a frozen dataclass that names the type of its reply and implements `run`:

        @dataclass(frozen=True)
        class CountExercises(Job[int]):
            source: ExerciseSource

            def run(self) -> int:
                from ..problems.catalogue import exercise_files

                return len(exercise_files(self.source))

    `pool.run(CountExercises(source))` then gives an int, or a Refusal if `run` raised a SymrelError.
    """

    PAST_THE_LIMIT: ClassVar[Text] = _("This passed the limit of time or memory. Try a smaller model.")

    lang: str = field(default="en", kw_only=True)

    @abstractmethod
    def run(self) -> Reply:
        """Do the work in this process. Import what is heavy here, so that the sender does not load it."""

    def failed(self, cause: Text | None) -> Reply | Refusal:
        """The outcome when the job passed a limit, or symrel itself failed. A cause of None is in the log only."""
        return Refusal(say(cause or _("symrel failed on this. The cause is in the log of the service."), self.lang))

    @property
    def topic(self) -> Hashable:
        """Jobs with one topic need the same keys, so they are best sent to the same worker. None is no topic."""
        return None

    @property
    def repeatable(self) -> bool:
        """Whether an equal job always has the same reply, which may then be remembered."""
        return False


@dataclass(frozen=True)
class RequestJob(Job[Reply]):
    """A job on a request from outside. Its `fields` are any JSON, which is validated in the worker."""

    fields: object
    lang: str = field(default="en", init=False)

    def __post_init__(self) -> None:
        asked = self.given("lang")
        object.__setattr__(self, "lang", asked if isinstance(asked, str) and asked in LANGUAGES else "en")

    def given(self, name: str) -> object:
        return self.fields.get(name) if isinstance(self.fields, dict) else None
