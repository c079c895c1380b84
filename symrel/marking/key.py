"""What an answer is marked against."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from sympy import Expr, Rational, Symbol

from ..algebra.units import NO_UNIT, Dimension, Unit
from ..algebra.written import Grid
from ..derivation import Relation, Sets
from ..reading.vocabulary import Vocabulary

# A count is a whole number from 0 up, such as a number of steps.
Domain = Literal["positive", "real", "probability", "integer", "count"]
DEFAULT_TOLERANCE = Rational(5, 1000)


@dataclass(frozen=True)
class Equations:
    """One equation, or a system in any order."""

    relations: tuple[Relation, ...]
    # What else is known to hold, as a substitution: the probabilities add up to 1.
    constraint: tuple[tuple[Symbol, Expr], ...] = ()
    # The equations are those of a discrete chain.
    stepwise: bool = False


@dataclass(frozen=True)
class Choice:
    right: frozenset[str]
    options: tuple[str, ...]


@dataclass(frozen=True)
class Form:
    """What an answer must look like, beside being right."""

    in_terms_of: frozenset[Symbol] | None = None
    evaluated: bool = False
    simplified: bool = False


@dataclass(frozen=True)
class Key:
    """`form` is a written formula or matrix, or another kind of answer; `number` its written value in `unit`.

    An answer may be the formula, the number or, where both are there, either. `values` are the numbers behind `number`.
    """

    form: Expr | Equations | Sets | Choice | None
    number: Expr | None = None
    unit: Unit = NO_UNIT
    domains: Mapping[Symbol, Domain] = field(default_factory=dict)
    functions: frozenset[Symbol] = frozenset()
    given: Mapping[Symbol, Expr] = field(default_factory=dict)
    values: Mapping[Symbol, Rational] = field(default_factory=dict)
    dimensions: Mapping[Symbol, Dimension] = field(default_factory=dict)
    # The symbols that an approximation takes to be small, where the question says so.
    small: frozenset[Symbol] = frozenset()
    # A formula may have rounded coefficients, since the model's own are numbers.
    rounded: bool = False
    # Every name that a set may hold.
    names: tuple[str, ...] = ()
    accepts: Literal["formula", "number", "either"] = "either"
    requirements: Form = Form()
    tolerance: Rational = DEFAULT_TOLERANCE
    probability: bool = False
    count: bool = False
    transposable: bool = False
    # A table earns a share of the score for each right cell.
    by_cell: bool = False
    # Other keys that are right too, such as the book's approximation.
    alternatives: tuple["Key", ...] = ()
    # The keys that typical mistakes lead to, with their codes; only a wrong answer pays for finding them.
    mistakes: Callable[[], Iterable[tuple[str, "Key"]]] = tuple

    @property
    def is_single(self) -> bool:
        """Whether the answer is one formula or one number."""
        return isinstance(self.form, Expr | None) and not any(
            isinstance(part, Grid) for part in (self.form, self.number)
        )

    def vocabulary(self, lang: str) -> Vocabulary:
        stepwise = isinstance(self.form, Equations) and self.form.stepwise
        return _vocabulary(frozenset((*self.domains, *self.given)), self.functions, lang, stepwise)


# A vocabulary works out its spellings once.
_vocabulary = lru_cache(maxsize=1024)(Vocabulary)
