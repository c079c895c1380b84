"""The arithmetic of a chain in exact rational functions, in lowest terms."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise

from sympy import Expr, Symbol

from ...algebra.balance import eliminated_weights, occupancy, passage_time, reversible_weights
from ...algebra.ratio import Field, Ratio, cleared, summed, too_large
from .chain import MOST_IN_SYMBOLS, MOST_LISTED, Chain
from .solver import Solver

# Past these sizes a formula explains nothing, and the numbers are used if there are any.
_MOST_TERMS = 5000
_MOST_TERMS_WITH_NUMBERS = 48
# Python prints no longer integer.
_MOST_BITS = 14_000
_MOST_SYMBOLS_IN_LARGE_CHAIN = 4
_MOST_STATES_WITH_NUMBERS = 512
_MOST_MONOMIALS = 200_000


class ExactSolver(Solver[Ratio]):
    """A solver whose numbers are quotients of polynomials in the chain's symbols.

    For transforms they may hold one more symbol, the `variable` s or z.
    """

    def __init__(self, chain: Chain, variable: Symbol | None = None) -> None:
        super().__init__(chain)
        self._variable = variable
        self._reversible: dict[int, dict[int, Ratio] | None] = {}

    @cached_property
    def field(self) -> Field:
        chain, size, count = self.chain, len(self.chain), len(self.chain.symbols)
        many = size > _MOST_STATES_WITH_NUMBERS or (size > MOST_LISTED and count > _MOST_SYMBOLS_IN_LARGE_CHAIN)
        if size > MOST_IN_SYMBOLS or size * count > _MOST_MONOMIALS or (many and chain.has_numbers):
            raise too_large()
        return Field([*chain.formulas, *filter(None, [self._variable])])

    @cached_property
    def one(self) -> Ratio:
        return self.field.one

    @cached_property
    def zero(self) -> Ratio:
        return self.field.zero

    def number(self, expr: Expr) -> Ratio:
        return self.field.ratio(expr)

    def expression(self, number: Ratio) -> Expr:
        sides = (number.numerator, number.denominator)
        if max(map(len, sides)) > 4 * _MOST_TERMS:
            raise too_large()
        expr = self.field.expression(number, self._variable)
        sums = [base for part in expr.args if (base := part.base if part.is_Pow else part).is_Add]
        size = len(expr.args) + (0 if expr.is_Add else sum(len(part.args) - 1 for part in sums))
        if size > (_MOST_TERMS_WITH_NUMBERS if self.chain.has_numbers else _MOST_TERMS):
            raise too_large()
        if len(self.chain) > MOST_LISTED and self.chain.symbols:
            numbers = [term.as_coeff_Mul()[0] for part in (expr, *sums) for term in (part, *part.args)]
            if max(max(number.p.bit_length(), number.q.bit_length()) for number in numbers) > _MOST_BITS:
                raise too_large()
        return expr

    def total(self, numbers: Iterable[Ratio]) -> Ratio:
        return summed(numbers, self.zero)

    def denominator(self, number: Ratio) -> Ratio:
        return self.field.whole(number.denominator)

    def reversible(self, members: list[int]) -> dict[int, Ratio] | None:
        """The weights of a closed class in which every transition is balanced by its reverse."""
        if members[0] not in self._reversible:
            self._reversible[members[0]] = reversible_weights(self.within(members), members[0], self.one)
        return self._reversible[members[0]]

    def weights(self, members: list[int]) -> dict[int, Ratio]:
        """Numbers in the proportion of the probabilities within a closed class."""
        if found := self.reversible(members):
            return found
        found = eliminated_weights(self.within(members), members[0], self.one)
        return dict(
            zip(found, cleared([(weight.numerator, weight.denominator) for weight in found.values()]), strict=True)
        )

    def mean_time(self) -> Ratio:
        """The mean time until a down state is first entered."""
        if not (row := self.row):
            return super().mean_time()
        graph, number = self.chain.graph, self.number
        onward = [number(graph[state][following]) for state, following in pairwise(row)]
        back = [graph[state].get(before) for before, state in zip([-1, *row], row[:-1], strict=False)]
        if (
            self.chain.symbols
            and sum(rate.numerator.leading_coefficient().bit_length() - 1 for rate in onward) > _MOST_BITS
        ):
            raise too_large()
        return passage_time(onward, [self.zero if rate is None else number(rate) for rate in back])

    def transforms(self, variable: Symbol, start: Mapping[int, Ratio] | None = None) -> list[Ratio]:
        """The Laplace transform of each state's probability: its mean time if the chain is stopped at rate s.

        In discrete time z − 1 takes the place of s.
        """
        stop = self.field.ratio(variable) - int(self.chain.discrete)
        graph = {state: {**rates, None: stop} for state, rates in self.graph.items()}
        found = occupancy(graph, self.initial if start is None else start, self.one)
        return [found.get(state, self.zero) for state in self.graph]
