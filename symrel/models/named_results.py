"""Named intermediate results, each shown with its number as soon as it has one."""

from sympy import Expr, Rational, Symbol

from ..algebra.balls import value_at
from ..algebra.numerals import full_numeral, numeral
from ..algebra.textbook import written
from ..algebra.tidying import without_reciprocals
from ..algebra.units import PURE, Dimension
from ..algebra.written import replaced, size_of, symbols_of
from ..derivation import Measure, Relation, equal
from .outline import Finding
from .parameters import Parameters

_MOST_NODES_FILLED = 60


class NamedResults:
    """The results that a derivation has named so far, for steps that work out each number as they go.

    `forms` hold each name in the model's own symbols, and `values` the numbers that are known.
    """

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.forms: dict[Expr, Expr] = {}
        self.values: dict[Symbol, Rational] = dict(parameters.values)
        self._dimensions: dict[Symbol, Dimension] = {}

    def measure(self, value: Rational, dimension: Dimension = PURE) -> Measure:
        return Measure(numeral(value), self.parameters.unit(dimension))

    def _with_number(self, line: Relation, symbol: Symbol, value: Rational) -> Relation:
        self.values[symbol] = value
        return self.parameters.with_number(line, value, [self.parameters.unit(self._dimensions[symbol])])

    def define(self, symbol: Symbol, form: Expr, dimension: Dimension = PURE, exact: bool = True) -> Relation:
        """`symbol = form`, then the same in numbers."""
        form = written(form)
        self.forms[symbol], self._dimensions[symbol] = without_reciprocals(replaced(form, self.forms)), dimension
        line = equal(symbol).then("=" if exact else "≈", form)
        if not symbols_of(form) <= self.values.keys():
            return line
        if size_of(form) <= _MOST_NODES_FILLED:
            line = line.then("=", self.parameters.filled(form, self.values))
        return self._with_number(line, symbol, value_at(form, self.values))

    def state(self, symbol: Symbol, value: Rational | float, *shown: Expr, dimension: Dimension = PURE) -> Relation:
        """A number that was found from the data, after the formulas that say what it is."""
        number = Rational(value)
        self.forms[symbol], self._dimensions[symbol] = full_numeral(number), dimension
        return self._with_number(equal(symbol, *shown), symbol, number)

    def finding(self, name: str, symbol: Symbol, in_numbers: bool = False) -> Finding:
        form = full_numeral(self.values[symbol]) if in_numbers else self.forms.get(symbol, symbol)
        return Finding(name, symbol, form, self._dimensions[symbol], silent=True)
