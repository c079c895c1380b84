"""The book's approximations without repair, in which each minimal cut keeps only its leading term."""

from collections import Counter
from collections.abc import Iterable
from math import factorial
from typing import NamedTuple

from sympy import Expr, Integer, Rational, Symbol

from ...algebra.names import TIME
from ...algebra.ratio import too_large
from ...algebra.textbook import written
from ...algebra.written import At, Over, Terms, factors, factors_of, minus, power, terms
from ...derivation import Relation, equal
from ...messages import NoAnswer, _
from ..outline import Finding, Outline
from ..parameters import Parameters
from .cuts import SetSearch, add_sets
from .mission import system_symbol
from .reduction import complement
from .structure import is_coherent
from .system import System

_MOST_TERMS = 400


class Cut(NamedTuple):
    """A minimal cut, by the written failure rates of its components and the fixed chances of those that have none."""

    rates: tuple[Expr, ...]
    chances: tuple[Expr, ...]
    # The repair rates of those that have a failure rate.
    repair_rates: tuple[Expr, ...] = ()

    def at(self, time: Expr) -> Expr:
        """The chance that all have failed by a time, as in (λt)²."""
        each = [*(factors([*factors_of(rate), time]) for rate in self.rates), *self.chances]
        if len(set(self.rates)) == len(self.rates) > 1:
            return factors([*self.rates, power(time, len(self.rates)), *self.chances])
        return _product(each)


def _product(parts: Iterable[Expr]) -> Expr:
    return factors(piece for part, count in Counter(parts).items() for piece in factors_of(power(part, count)))


def _times(number: Rational, term: Expr) -> Expr:
    above = factors([Integer(number.p), *factors_of(term)])
    return above if number.q == 1 else Over(above, number.q)


def has_plain_cuts(system: System) -> bool:
    """Whether it has minimal cuts, and each component a constant rate or a fixed probability."""
    return is_coherent(system.structure) and not any(c.life or c.timed for c in system.members)


def _counted_cuts(
    outline: Outline, system: System, parameters: Parameters, search: SetSearch, timed: bool
) -> Counter[Cut]:
    """`timed` takes a component without data to have a constant failure rate."""
    sets = add_sets(outline, system, parameters, "cuts", search)[1]

    def cut_of(names: tuple[str, ...]) -> Cut:
        members = [system.components[name] for name in names]
        ageing = [c for c in members if c.failure_rate is not None and (timed or c.reliability is None)]
        return Cut(
            tuple(written(c.failure_rate) for c in ageing),
            tuple(complement(written(c.reliability)) for c in members if c not in ageing),
            tuple(c.repair_rate for c in ageing),
        )

    cuts = Counter(map(cut_of, sets.members))
    if len(cuts) > _MOST_TERMS:
        raise too_large()
    return cuts


def _alike_but_for_repair(cuts: Counter[Cut]) -> Counter[Cut]:
    return Counter(cut._replace(repair_rates=()) for cut in cuts.elements())


def _add_sum(outline: Outline, cuts: Counter[Cut], symbol: Expr) -> Expr:
    total = terms(_times(Integer(count), cut.at(TIME)) for cut, count in cuts.items())
    reason = _("Failures are rare, so add up the chances of the cuts.")
    if any(cut.rates for cut in cuts):
        reason = _(
            "Failures are rare, so a component has failed with a chance of about its rate times t. Multiply these within a cut, and add up the cuts."
        )
    outline.add(reason, Relation((symbol, total), ("≈",)))
    return total


def _conclude(outline: Outline, quantity: str, symbol: Symbol, form: Expr) -> None:
    outline.findings.append(Finding(quantity, symbol, form, approximate=True))
    outline.approximated = True


def add_rare_failure(
    outline: Outline, system: System, parameters: Parameters, search: SetSearch, quantity: str
) -> None:
    """The reliability or the unreliability."""
    cuts = _alike_but_for_repair(_counted_cuts(outline, system, parameters, search, False))
    symbol = system_symbol("Q", system, parameters)
    form = _add_sum(outline, cuts, symbol)
    if quantity == "reliability":
        failing, symbol, form = symbol, system_symbol("R", system, parameters), minus(1, form)
        reason = _("Working and failing exclude each other, and one of them must happen.")
        outline.add(reason, equal(symbol, minus(1, failing)).then("≈", form))
    _conclude(outline, quantity, symbol, form)


def add_rare_mean(
    outline: Outline, system: System, parameters: Parameters, search: SetSearch, symbol: Symbol, interval: Expr
) -> None:
    """The mean unreliability between two proof tests."""
    cuts = _alike_but_for_repair(_counted_cuts(outline, system, parameters, search, True))
    _add_sum(outline, cuts, At(system_symbol("Q", system, parameters), TIME))
    form = terms(_times(Rational(count, len(cut.rates) + 1), cut.at(written(interval))) for cut, count in cuts.items())
    outline.add(
        _(
            "Only now average over the test interval. The mean of a power of t is its value at the end, over one more than that power."
        ),
        Relation((symbol, form), ("≈",)),
    )
    _conclude(outline, "pfd", symbol, form)


def add_standard_mean(
    outline: Outline, system: System, parameters: Parameters, search: SetSearch, symbol: Symbol, interval: Expr
) -> None:
    """The same by IEC 61508-6, without diagnostics: a channel also stays down while it is repaired."""
    parts = []
    for cut, count in _counted_cuts(outline, system, parameters, search, True).items():
        times = [written(parameters.resolved(1 / rate)) for rate in cut.repair_rates]
        if len({time if (value := parameters.number(time)) is None else value for time in times}) > 1:
            raise NoAnswer(
                _(
                    "The standard's formula needs one repair time for all the components of a cut. Give them the same “repair_time”, or neglect repair with “--approximate” alone."
                )
            )
        down = [Terms(Over(written(interval), order + 2), times[0]) for order in range(len(cut.rates))]
        parts.append(_times(Integer(count * factorial(len(cut.rates))), _product([*cut.rates, *down, *cut.chances])))
    reason = _(
        "The first channel to fail is down for half of the test interval on average, and then for its repair; the first two together for a third of it, and so on. For each cut, multiply the rates by these times and by the number of orders in which its channels can fail."
    )
    outline.add(reason, Relation((symbol, terms(parts)), ("≈",)))
    _conclude(outline, "pfd", symbol, terms(parts))
