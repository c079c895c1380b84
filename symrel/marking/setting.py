"""What a question gives the student: its symbols, their numbers, and the definitions that may be used."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from sympy import Expr, Rational, Symbol

from ..algebra.balls import as_float
from ..algebra.names import base_of
from ..algebra.textbook import written
from ..algebra.units import Dimension
from ..algebra.written import replaced, symbols_of
from ..reading.vocabulary import Vocabulary

# A count is a whole number from 0 up, such as a number of steps.
Domain = Literal["positive", "real", "probability", "integer", "count"]


@dataclass(frozen=True)
class Setting:
    """The symbols of a question. `given` are definitions such as Q = 1 − R, and `values` the data."""

    domains: Mapping[Symbol, Domain] = field(default_factory=dict)
    # The symbols that may be followed by (t), and have a derivative.
    functions: frozenset[Symbol] = frozenset()
    given: Mapping[Symbol, Expr] = field(default_factory=dict)
    values: Mapping[Symbol, Rational] = field(default_factory=dict)
    dimensions: Mapping[Symbol, Dimension] = field(default_factory=dict)
    # The symbols that an approximation takes to be small, where the question says so.
    small: frozenset[Symbol] = frozenset()
    # A formula may have rounded coefficients, since the model's own are numbers.
    rounded: bool = False
    # Time goes in steps, so P(n + 1) takes the place of a derivative.
    stepwise: bool = False
    # The symbols are those of this subject, so that `u` can only mean μ.
    loose: bool = False
    # The data as the statement has them, each in its own unit, and the other numbers that it mentions.
    stated: Mapping[Symbol, Rational] = field(default_factory=dict)
    numbers: frozenset[float] = frozenset()
    # The unit in which `values` count time.
    time_unit: str | None = None
    # Those of `given` that only the model knows, since finding them is part of the problem.
    unstated: frozenset[Symbol] = frozenset()
    # The data that the statement gives as plain numbers, without a symbol.
    unnamed: frozenset[Symbol] = frozenset()
    # What is asked: the quantity, the name that the solution gives it, and whether an approximation of it will do.
    quantity: str | None = None
    result: str | None = None
    approximate: bool = False

    @cached_property
    def floats(self) -> Mapping[Expr, float]:
        """The `values`."""
        return {name: as_float(value) for name, value in self.values.items()}

    def gives(self, name: Expr) -> bool:
        """Whether a student may use a name without saying what it is."""
        return (name in self.domains or name in self.given or name in self.values) and name not in self.unstated

    def vocabulary(self, lang: str) -> Vocabulary:
        return _vocabulary(frozenset((*self.domains, *self.given)), self.functions, lang, self.stepwise, self.loose)


# A vocabulary works out its spellings once.
_vocabulary = lru_cache(maxsize=1024)(Vocabulary)


def with_values(tree: Expr, values: Mapping[Symbol, Rational]) -> Expr:
    """A formula with numbers in place of those of its symbols that have one."""
    return replaced(tree, {symbol: written(values[symbol]) for symbol in symbols_of(tree) & values.keys()})


def customary_small(symbols: Set[Symbol]) -> set[Symbol]:
    """Those that the subject's notation marks as small: failure rates and unreliabilities."""
    return {symbol for symbol in symbols if base_of(symbol) in ("lambda", "Q", "q")}
