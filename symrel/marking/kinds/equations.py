"""An answer that is an equation, or a system of them in any order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, Rational, Symbol

from ...algebra.names import PRIME
from ...algebra.written import At, Factors, Minus, Row, Terms, children, rebuilt, replaced, symbols_of, terms
from ...derivation import Relation, Result
from ...messages import Text, _
from ...reading.source import Source
from ...reading.statements import equations_in, whole
from ..equations import judge_equations, residuals
from ..judgement import Judgement
from ..samples import DIGITS_OF_A_FORMULA, in_digits, samples
from ..setting import Setting
from ..unfolding import unfolded
from .base import Key, Mistaken, Widget
from .value_mistakes import misread_rates

_MOST_TERMS_DROPPED = 30


def _all_sides(relations: Iterable[Relation]) -> Expr:
    return Row(*(side for relation in relations for side in relation.terms))


@dataclass(frozen=True)
class Equations:
    """A student's equations: as `written`, and `plain`, with definitions put in and integrals worked out."""

    written: tuple[Relation, ...]
    plain: tuple[Relation, ...]
    stepwise: bool = False

    @classmethod
    def of(cls, rows: Sequence[Sequence[Expr]], setting: Setting) -> "Equations":
        """From the sides of each equation."""

        def relations(rows: Iterable[Sequence[Expr]]) -> tuple[Relation, ...]:
            return tuple(Relation(tuple(row), ("=",) * (len(row) - 1)) for row in rows)

        plain = ([unfolded(side, setting.given, setting.domains) for side in row] for row in rows)
        return cls(relations(rows), relations(plain), setting.stepwise)

    @property
    def tree(self) -> Expr:
        return _all_sides(self.written)

    def shown(self) -> list[object]:
        primed = [symbol for symbol in symbols_of(self.tree) if self.stepwise and symbol.name.endswith(PRIME)]
        later = {symbol: At(Symbol(symbol.name[:-1]), Terms(Symbol("n"), 1)) for symbol in primed}
        return [Relation(tuple(replaced(side, later) for side in r.terms), r.signs) for r in self.written]


def _without_a_term(side: Expr) -> Iterator[Expr]:
    if isinstance(side, Terms):
        for index in range(len(side.args)):
            yield terms(part for place, part in enumerate(side.args) if place != index)
    for index, child in enumerate(children(side)):
        for shorter in _without_a_term(child):
            yield rebuilt(side, [shorter if place == index else part for place, part in enumerate(children(side))])


@dataclass(frozen=True, kw_only=True)
class EquationsKey(Key[Equations]):
    """`constraint` is what else is known to hold, as a substitution: that the probabilities add up to 1."""

    relations: tuple[Relation, ...]
    constraint: tuple[tuple[Symbol, Expr], ...] = ()

    def read(self, text: str, lang: str) -> Equations:
        self.check_length(text)
        source = Source(text)
        return Equations.of(equations_in(source, *whole(source), self.setting.vocabulary(lang)), self.setting)

    def judge(self, answer: Equations) -> Judgement:
        return judge_equations(self.relations, answer.plain, dict(self.constraint), self.setting.domains)

    def _with_right_sides(self, sides: Iterable[Expr]) -> "EquationsKey":
        pairs = zip(self.relations, sides, strict=True)
        return replace(self.bare(), relations=tuple(Relation((r.terms[0], side), ("=",)) for r, side in pairs))

    def _of_the_chain(self) -> Iterator[Mistaken]:
        sides = [relation.terms[-1] for relation in self.relations]
        shorter = [(index, side) for index in range(len(sides)) for side in _without_a_term(sides[index])]
        for index, side in shorter if len(shorter) <= _MOST_TERMS_DROPPED else ():
            yield "missing_transition", self._with_right_sides([*sides[:index], side, *sides[index + 1 :]])
        unknowns = [Symbol(str(relation.terms[0]).rstrip(PRIME)) for relation in self.relations]

        def entry(row: int, column: int) -> Expr:
            return replaced(sides[row], {u: Rational(int(i == column)) for i, u in enumerate(unknowns)})

        if len(set(unknowns)) == len(unknowns) > 1 and set(unknowns) <= self.setting.functions:
            rows = [terms(Factors(entry(j, i), u) for j, u in enumerate(unknowns)) for i in range(len(unknowns))]
            yield "transposed", self._with_right_sides(rows)

    def mistakes(self, answer: Equations) -> Iterator[Mistaken]:
        yield "sign", self._with_right_sides(Minus(relation.terms[-1]) for relation in self.relations)
        if self.setting.functions:
            yield from self._of_the_chain()
        for code, changes in misread_rates(self.symbols, self.setting):
            relations = (Relation(tuple(replaced(side, changes) for side in r.terms), r.signs) for r in self.relations)
            yield code, replace(self.bare(), relations=tuple(relations))
        for code, other in super().mistakes(answer):
            yield code, replace(other, setting=self.setting)

    def fingerprint(self, answer: Equations, diagnosis: str | None) -> object:
        def ratios(residual: Expr) -> list[str]:
            first, *others = samples(residual)
            return [in_digits(value / first, DIGITS_OF_A_FORMULA) for value in others] if first else []

        return sorted(map(ratios, residuals(answer.plain)))

    def instructions(self) -> list[Text]:
        return [_("Write one equation a line, in any order.")]

    def widget(self) -> Widget:
        return Widget(palette=(PRIME,))

    @property
    def tree(self) -> Expr:
        return _all_sides(self.relations)

    def terms(self) -> list[object]:
        return [relation.terms[-1] for relation in self.relations]

    def listed(self, results: Sequence[Result]) -> list[object]:
        return [result.form for result in results]
