"""What an answer is marked against, whatever its kind."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Protocol, Self, TypeAlias, TypeVar

from sympy import Expr, Rational, S, Symbol

from ...algebra.written import size_of, symbols_of
from ...derivation import Result
from ...messages import ReadError, Text, TooLarge, _
from ...reading.solution import read_solution
from ..forms import Form, form_fault
from ..judgement import Judgement, wrong_form
from ..script import Script
from ..setting import Setting
from ..solutions.facts import Facts, Values
from ..solutions.mending import Blame
from ..solutions.steps import Entry
from ..solutions.work import Work

LONGEST_ANSWER = 20_000


class Answer(Protocol):
    """A student's final answer, as its kind reads it."""

    @property
    def tree(self) -> Expr | None:
        """Its mathematics as it was written, if it has any."""

    def shown(self) -> list[object]:
        """For a renderer: one item a line."""


A = TypeVar("A", bound=Answer)

# The code of a typical mistake, and the key that it leads to.
Mistaken: TypeAlias = tuple[str, "Key[Any]"]


@dataclass(frozen=True)
class Final(Generic[A]):
    """The final answer of a script, and the line that completes it."""

    answer: A
    line: int
    # The sides of the solution that it was taken from.
    entries: tuple[Entry, ...] = ()
    # Where the answer is spread over several lines, what each of them adds.
    shown: Mapping[int, Sequence[object]] = field(default_factory=dict)
    # The answer as it stood before the student rounded or approximated it.
    unrounded: Callable[[], Iterable[A]] = tuple
    # What else may have been meant as the answer, where the words leave that open.
    rivals: Callable[[], Iterable[A]] = tuple

    @property
    def lines(self) -> list[int]:
        """All the lines that give a part of the answer."""
        return sorted({self.line, *self.shown, *(entry.side.line for entry in self.entries)})


@dataclass(frozen=True)
class Widget:
    """What a page needs to let a student enter an answer. It shows nothing of the key."""

    # The names and signs to offer beside the question's symbols.
    palette: tuple[str, ...] = ()
    sets: bool = False
    options: tuple[str, ...] = ()
    # The rows and columns of a table.
    shape: tuple[int, int] | None = None
    # The answer is one formula or one number.
    single: bool = False
    # What is drawn, as a part's `ask` names it, and the components to draw it with.
    drawing: str | None = None
    components: tuple[str, ...] = ()
    # The arrows of a state diagram have probabilities.
    discrete: bool = False


@dataclass(frozen=True, kw_only=True)
class Key(ABC, Generic[A]):
    """The right answer to a question, with the rules by which a student's answer is compared with it.

    A kind of answer implements `read`, `judge`, `fingerprint`, `instructions` and `widget`, and may add `mistakes`.
    """

    setting: Setting = field(default_factory=Setting)
    requirements: Form = field(default_factory=Form)
    # Other keys that are right too, such as the book's approximation.
    alternatives: tuple["Key[Any]", ...] = ()
    # The keys that mistakes in the model lead to; only a wrong answer pays for finding them.
    model_mistakes: Callable[[], Iterable[Mistaken]] = tuple
    # The keys of the exercise's other parts, as far as a student may be told that they have answered one of those.
    other_parts: Callable[[], Iterable["Key[Any]"]] = tuple
    # What is true of the model, by which the line of a mistake is found.
    facts: Callable[[], Facts] = Facts
    # The results on the way to this one, at which a student may have stopped.
    shown_values: Callable[[], Iterable[Values]] = tuple
    # The share of the score for a solution whose only fault is one slip.
    slip_credit: Rational = S.Zero

    @abstractmethod
    def read(self, script: Script) -> Final[A]:
        """Finds the final answer, without regard to whether it is right. Raises ReadError."""

    @abstractmethod
    def judge(self, answer: A) -> Judgement:
        """Whether an answer says what this one key says, whatever its form."""

    @abstractmethod
    def fingerprint(self, answer: A, diagnosis: str | None) -> object:
        """Plain data that is equal for equivalent wrong answers, so that a class's answers can be grouped."""

    @abstractmethod
    def instructions(self) -> list[Text]:
        """What the answer must look like, in sentences that show nothing of the key."""

    def demands(self) -> list[Text]:
        """Those of the instructions that are part of the question, and not advice on how to type its answer."""
        return []

    @abstractmethod
    def widget(self) -> Widget:
        """How the answer is entered on a page."""

    def follow(self, lines: Sequence[str], lang: str) -> Work:
        """Reads some lines as a solution, and checks their equalities."""
        return Work(read_solution(lines, self.setting.vocabulary(lang)), self.setting, self.symbols)

    def answer_in(self, text: str, lang: str) -> A:
        self.check_length(text)
        return self.read(Script(text, lang, self.follow)).answer

    def judge_final(self, final: Final[A]) -> tuple[Judgement, Final[A]]:
        """The judgement of a script's answer, and the form of it that was judged."""
        judgement = self.judge_in_full(final.answer)
        for earlier in () if judgement else final.unrounded():
            if better := self.judge_in_full(earlier):
                return better, replace(final, answer=earlier)
        if judgement.outcome == "incorrect" and any(map(self.judge_in_full, final.rivals())):
            message = _("It is not clear which value is your answer. End with it, on a line of its own.")
            return Judgement("invalid", message, code="ambiguous"), final
        return judgement, final

    def blame(self, script: Script, final: Final[A], judgement: Judgement) -> Blame | None:
        """The first line that can be shown to be wrong with the key's help."""
        return None

    def mistakes(self, answer: A) -> Iterator[Mistaken]:
        """What each typical mistake leads to, for an answer like this one."""
        return ((code, key) for code, key in self.model_mistakes() if isinstance(key, type(self)))

    def as_mistake(self, code: str, other: "Key[Any]") -> "Key[Any]":
        """The key of what a mistaken model gives, made ready to be one of this key's `model_mistakes`."""
        return other

    def fits(self, answer: A) -> bool:
        """Whether an answer is this key, where that is only a guess and so most likely not."""
        try:
            return bool(self.judge(answer))
        except (ArithmeticError, ReadError, TooLarge):
            return False

    def evident_mistakes(self, answer: A) -> set[str]:
        """The codes of the mistakes that show in an answer itself, so that they lead to no one key."""
        return set()

    def general_mistake(self, answer: A) -> str | None:
        """The code of what can be said of a wrong answer that no particular mistake fits."""
        return None

    @property
    def tree(self) -> Expr | None:
        """The key's mathematics, if it has any."""
        return None

    @property
    def symbols(self) -> Set[Symbol]:
        return frozenset() if self.tree is None else symbols_of(self.tree)

    @property
    def takes_formulas(self) -> bool:
        return bool(self.symbols)

    @property
    def has_symbols_in_answers(self) -> bool:
        """Whether the letters of an answer are symbols, which a notation renames, and not components or options."""
        widget = self.widget()
        return not (widget.sets or widget.options)

    def formula_spans(self, lines: Sequence[str]) -> list[tuple[int, int, int]] | None:
        """Where an answer has names of the student's own: the line, start and end of each formula among them."""
        return None

    def terms(self) -> list[object]:
        """The formulas, numbers or sets that would give this key away in a hint."""
        return []

    def flaw(self) -> Text | None:
        """Why a class should not be given a question with this key."""
        return None

    def listed(self, results: Sequence[Result]) -> list[object]:
        """What an answer sheet prints, given the results of the key's derivation."""
        return [results[0].form]

    def but(self, **changes: Any) -> Self:
        """As `dataclasses.replace`, in a tenth of its time: a wrong answer is tried on dozens of changed keys."""
        changed = object.__new__(type(self))
        vars(changed).update(vars(self), **changes)
        return changed

    def bare(self) -> Self:
        """The same key without its alternatives, and asking nothing of an answer's form."""
        return self.but(alternatives=(), model_mistakes=tuple)

    def takes_part(self, answer: A) -> bool:
        """Whether this key, as an alternative, has anything to say on an answer."""
        return True

    def judge_in_full(self, answer: A) -> Judgement:
        """Against the key and its alternatives, and then the form that is asked for."""
        best, matched = self.judge(answer), self
        for alternative in self.alternatives:
            if not best and alternative.takes_part(answer):
                other = alternative.judge(answer)
                if other or (best.outcome == "incorrect" and other.outcome != "incorrect"):
                    best, matched = other, alternative
        if best and answer.tree is not None:
            model = matched.tree if symbols_of(answer.tree) else None
            if fault := form_fault(answer.tree, model, self.requirements):
                return wrong_form(fault)
        return best

    def check_length(self, text: str) -> None:
        """Only a key that is itself very long needs a longer answer."""
        if len(text) > LONGEST_ANSWER and not (self.tree is not None and size_of(self.tree) > LONGEST_ANSWER // 10):
            message = _("This is longer than the limit of {limit} characters.", limit=LONGEST_ANSWER)
            raise ReadError(message, LONGEST_ANSWER, "too_large")
