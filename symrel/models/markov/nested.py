"""The arithmetic of a chain with many distinct rates: formulas that are never multiplied out."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from sympy import Expr, S

from ...algebra.balance import OUTSIDE, Graph, Substitutions, eliminations, renewed
from ...algebra.ratio import too_large
from ...algebra.textbook import symbol_order, written
from ...algebra.unexpanded import Formula, Names, growth, weighted_total
from ...algebra.written import terms
from ...derivation import Relation, Step, equal
from ...messages import _
from ..outline import Outline
from .chain import MOST_IN_SYMBOLS, Chain
from .equations import Unknown, times
from .solver import LongRun, Solver

_MOST_SYMBOLS_IN_ALL = 600_000


class NestedSolver(Solver[Formula]):
    """A solver in unexpanded formulas. It has the long run of one closed class, and the mean time to failure."""

    def __init__(self, chain: Chain) -> None:
        super().__init__(chain)
        self.substitutions: Substitutions = []
        self._rates: dict[Expr, Formula] = {}
        self._written = 0

    @cached_property
    def _ranks(self) -> dict[Expr, int]:
        """Sums and products list their rates in the book's order."""

        def order(expr: Expr) -> tuple[Any, ...]:
            return sorted(map(symbol_order, expr.free_symbols)), expr.sort_key() if expr.args else ()

        return {expr: rank for rank, expr in enumerate(sorted(self.chain.formulas, key=order), 1)}

    def _numbers(self, entries: Mapping[int, Expr]) -> dict[int, Formula]:
        return super()._numbers(dict(sorted(entries.items(), key=lambda entry: self._ranks.get(entry[1], 0))))

    def number(self, expr: Expr) -> Formula:
        if expr not in self._rates:
            self._rates[expr] = Formula.of(written(expr), self._ranks.get(expr, 0))
        return self._rates[expr]

    def expression(self, number: Formula) -> Expr:
        self._written += number.size
        if self._written > _MOST_SYMBOLS_IN_ALL:
            raise too_large()
        return S.Zero if number.powers.keys() & self.zero.powers.keys() else number.tree

    def total(self, numbers: Iterable[Formula]) -> Formula:
        return sum(numbers) or self.zero

    def _eliminate(self, graph: Graph, root: Hashable) -> Callable[[Mapping[int, Formula]], Formula]:
        """Returns the function that adds up weights."""
        if len(graph) > MOST_IN_SYMBOLS:
            raise too_large()
        found = self.substitutions = eliminations(graph, root, growth)
        return lambda rewards: weighted_total(found, root, rewards) or self.zero

    def long_run(self) -> LongRun[Formula]:
        members, *others = self.classes()
        if others:
            raise too_large()
        weighted = self._eliminate(self.within(members), members[0])
        return LongRun([members], weighted, weighted(dict.fromkeys(members, self.one)), self.one)

    def mean_time(self) -> Formula:
        weighted = self._eliminate(renewed(self.within(self.working), self.initial), OUTSIDE)
        return weighted(dict.fromkeys(self.working, self.one))


def add_substitutions(outline: Outline, solver: Solver, substitutions: Substitutions, unknown: Unknown) -> None:
    def line(substitution: tuple[int, dict[Any, Any]]) -> Relation:
        state, shares = substitution
        known = [written(solver.expression(shares[OUTSIDE]))] if OUTSIDE in shares else []
        others = sorted(shares.keys() - {OUTSIDE})
        return equal(
            unknown(state), terms([*known, *(times(solver.expression(shares[s]), unknown(s)) for s in others)])
        )

    reason = _("Solve one equation for its own state and substitute it in the others; repeat until one state is left.")
    outline.add_each(reason, substitutions, line)


def name_parts(outline: Outline, chain: Chain) -> None:
    """Restate the steps in names for their repeated parts, each given just before it is needed."""
    steps = outline.steps
    relations = [line for step in steps for line in step.lines if isinstance(line, Relation)]
    names = Names(
        (term for line in relations for term in line.terms), lambda count: chain.name(f"a_{count}", f"c_{count}")
    )
    restated, named = list[Step](), False
    for step in steps:
        known, lines = len(names.definitions), []
        for line in step.lines:
            lines.append(equal(*map(names.shortened, line.terms)) if isinstance(line, Relation) else line)
        if new := list(names.definitions.items())[known:]:
            reason = _("Name more parts that repeat.") if named else _("Name the parts that repeat in what follows.")
            restated.append(Step(reason, *(equal(*definition) for definition in new)))
            named = True
        restated.append(Step(step.reason, *lines))
    outline.steps = restated
    if named:
        outline.closing.append(Step(_("“--brief” writes the result out in the rates alone.")))
