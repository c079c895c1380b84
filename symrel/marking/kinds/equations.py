"""An answer that is an equation, or a system of them in any order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, Rational, Symbol

from ...algebra.names import INTERVAL, PRIME
from ...algebra.written import (
    At,
    Factors,
    Minus,
    Over,
    Row,
    Terms,
    children,
    rebuilt,
    replaced,
    symbols_of,
    terms,
    walk,
)
from ...derivation import Relation, Result
from ...messages import Text, _
from ..equations import implies, judge_equations, residuals
from ..evaluation import worked_out
from ..judgement import Judgement
from ..samples import DIGITS_OF_A_FORMULA, in_digits, samples
from ..script import Script
from ..setting import Setting
from ..solutions.floats import Point, as_symbol, compiled
from ..solutions.mending import SLIP, Blame
from .base import Final, Key, Mistaken, Widget
from .equation_reading import Written, equations_of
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

        plain = ([worked_out(side, setting.given, setting.domains) for side in row] for row in rows)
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
    """The key of a question that asks for a system of equations, such as those of a chain.

    `constraint` is what else is known to hold, as a substitution: that the probabilities add up to 1.
    """

    relations: tuple[Relation, ...]
    constraint: tuple[tuple[Symbol, Expr], ...] = ()

    def _derivatives(self, sides: Iterable[Expr]) -> frozenset[Symbol]:
        return frozenset(symbol for symbol in symbols_of(Row(*sides)) if symbol.name.endswith(PRIME))

    def _answer_among(self, found: Sequence[Written]) -> list[Written]:
        """The last equation for each derivative; or else the last line, unless a system is given one equation a line."""
        last = {self._derivatives(each.sides): each for each in found if not each.balance}
        single = [each for names, each in last.items() if len(names) == 1]
        rates = single if len(single) >= len(self.relations) else [each for names, each in last.items() if names]
        if rates and self._derivatives([self.tree]):
            return rates
        on_last_line = [each for each in found if each.line == found[-1].line]
        return on_last_line if len(on_last_line) >= len(self.relations) else list(found)

    def read(self, script: Script) -> Final[Equations]:
        found, errors = equations_of(script, self.setting.vocabulary(script.lang))
        chosen = self._answer_among(found)
        answer = Equations.of([each.sides for each in chosen], self.setting)
        if errors and (
            len(residuals(answer.plain)) < len(self.relations)
            or (not self.setting.functions and (errors[-1].line or 0) >= chosen[-1].line)
        ):
            raise errors[-1]
        shown: dict[int, list[object]] = {}
        for each in found:
            shown.setdefault(each.line, []).extend(
                [] if each.balance else Equations.of([each.sides], self.setting).shown()
            )
        return Final(answer, chosen[-1].line, shown=shown)

    def _holds(self, equation: Written) -> bool:
        """Whether an equation is true of a chain whose derivatives are as the key says."""
        setting, span = self.setting, 1e-6
        point = Point({INTERVAL: span}, {})
        for name, tree in (*self.constraint, *((r.terms[0], r.terms[-1]) for r in self.relations)):
            point.values[name] = point.value(compiled(tree, as_symbol))
        for residual in residuals(Equations.of([equation.sides], setting).plain):
            value = point(compiled(residual, as_symbol))
            # A balance is right to first order in Δt, whether or not it has been divided by that yet.
            allowed = 100 * span if equation.balance and self._is_divided(residual) else 1e-4 * span
            if isinstance(value, float) and abs(value) > allowed:
                return False
        return True

    def _is_divided(self, residual: Expr) -> bool:
        return any(isinstance(node, Over) and INTERVAL in symbols_of(node.args[1]) for node in walk(residual))

    def _first_break(self, found: Sequence[Written]) -> Blame | None:
        """Each line must be implied by the one before it, and the first by what is to be shown."""
        goal = known = residuals(self.relations)
        for line in dict.fromkeys(each.line for each in found):
            own = residuals(Equations.of([each.sides for each in found if each.line == line], self.setting).plain)
            premises = [*known, *(goal if len(goal) > 1 else [])]
            if not all(
                any(implies(premise, residual, self.setting.domains) for premise in premises) for residual in own
            ):
                return Blame(line, None if known is goal else SLIP)
            known = own
        return None

    def blame(self, script: Script, final: Final[Equations], judgement: Judgement) -> Blame | None:
        if judgement.outcome not in ("correct", "incorrect"):
            return None
        found = [each for each in equations_of(script, self.setting.vocabulary(script.lang))[0] if len(each.sides) > 1]
        if not all(self._derivatives(r.terms[:1]) == {r.terms[0]} for r in self.relations):
            return (
                self._first_break(found) if script.has_lines and (script.listed or len(self.relations) == 1) else None
            )
        for each in found:
            counts = not judgement or (each.alone and not each.balance)
            if self._derivatives(each.sides) and counts and (script.has_lines or judgement) and not self._holds(each):
                return Blame(each.line, None)
        return None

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
        for code, changes in misread_rates(self.symbols, self.setting.domains.keys()):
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
