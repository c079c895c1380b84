"""Recognises independent two-state units in a bare state diagram, and gives the mean time until all are down."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from sympy import Add, Expr, Integer, S

from ...algebra.balance import reachable
from ...algebra.ratio import too_large
from ...algebra.textbook import written
from ...algebra.written import Factors, Over, Terms, factors, factors_of, minus, terms
from ...derivation import Table, equal
from ...messages import _
from ..outline import Outline
from .chain import Chain
from .solver import Solver

_MOST_UNITS = 10
_MOST_UNITS_IN_ONE_LINE = 4


@dataclass(frozen=True)
class Unit:
    """`failed` says that it is down at the start."""

    failure_rate: Expr
    repair_rate: Expr
    failed: bool


def units_of(chain: Chain) -> list[Unit] | None:
    """The units, if the up states are those of independent ones, and the system is down when all of them are."""
    reached = reachable({state: chain.graph[state] for state in chain.up}, chain.initial)
    count, fatal = len(reached).bit_length() - 1, chain.down.intersection(reached)
    if len(reached) != 2**count or count < 2 or len(fatal) != 1 or len(chain.initial) != 1 or chain.discrete:
        return None
    (last,), entering = fatal, {state: list[int]() for state in reached}
    for source in reached:
        for target in chain.graph[source] if source != last else ():
            entering[target].append(source)
    # A state's code has a bit for each unit that works: those of all its neighbours that are nearer to the down state.
    layer = {state: 1 << bit for bit, state in enumerate(entering[last])}
    codes = {last: 0}
    while layer:
        codes |= layer
        earlier, layer = layer, {}
        for state, code in earlier.items():
            for source in entering[state]:
                if source not in codes:
                    layer[source] = layer.get(source, 0) | code
    if len(entering[last]) != count or len(set(codes.values())) != len(reached):
        return None
    rates: dict[tuple[int, bool], Expr] = {}
    for source in (state for state in reached if state != last):
        if len(chain.graph[source]) != count:
            return None
        for target, rate in chain.graph[source].items():
            changed = codes[source] ^ codes[target]
            if changed.bit_count() != 1 or rates.setdefault((changed, codes[target] < codes[source]), rate) != rate:
                return None
    bits = sorted((1 << bit for bit in range(count)), key=lambda bit: rates[bit, True].sort_key())
    return [Unit(rates[bit, True], rates[bit, False], not codes[reached[0]] & bit) for bit in bits]


def _term(chosen: tuple[Unit, ...]) -> Expr:
    """What a set of units adds to the mean time."""

    def odds(units: list[Unit]) -> Expr:
        sides = ([u.repair_rate for u in units], [u.failure_rate for u in units])
        above, below = (factors(part for rate in side for part in factors_of(written(rate))) for side in sides)
        return Over(above, below) if units else S.One

    failed = [unit for unit in chosen if unit.failed]
    above = (Terms if (len(chosen) - len(failed)) % 2 else minus)(odds(list(chosen)), odds(failed))
    rates = [rate for unit in chosen for rate in (unit.failure_rate, unit.repair_rate)]
    return Over(above, terms(map(written, rates)) if len(set(rates)) == len(rates) else written(Add(*rates)))


class UnitSolver(Solver[Expr]):
    """A solver for a chain of independent units. It has the mean time to failure alone, as a written formula."""

    @cached_property
    def units(self) -> list[Unit] | None:
        return units_of(self.chain)

    def number(self, expr: Expr) -> Expr:
        return written(expr)

    def total(self, numbers: Iterable[Expr]) -> Expr:
        return terms(numbers)

    def expression(self, number: Expr) -> Expr:
        return number

    def mean_time(self) -> Expr:
        units = self.units
        if units is None or len(units) > _MOST_UNITS:
            raise too_large()
        sets = (chosen for size in range(1, len(units) + 1) for chosen in combinations(units, size))
        counts = Counter(chosen for chosen in sets if not all(unit.failed for unit in chosen))
        return terms(_term(chosen) if n == 1 else Factors(Integer(n), _term(chosen)) for chosen, n in counts.items())


def add_units(outline: Outline, chain: Chain, units: list[Unit], symbol: Expr, form: Expr) -> None:
    rows = tuple(
        (number, written(unit.failure_rate), written(unit.repair_rate), _("down") if unit.failed else _("up"))
        for number, unit in enumerate(units, 1)
    )
    reason = _(
        "Each transition changes one of {count} units, at a rate that the others do not affect. "
        "So the units are independent, and the system is down when all of them are.",
        count=len(units),
    )
    outline.add(reason, Table((_("Unit"), _("Failure rate"), _("Repair rate"), _("At the start")), rows))
    outline.add(
        _(
            "Let p(t) be the chance that all are down at t from the start, and q(t) the same from having all down. "
            "The mean time until all are first down is the area under q(t) − p(t), over their common limit."
        )
    )
    reason = _(
        "Both are products of the units' own chances, each a constant and one exponential. Multiplied out, every set of "
        "units gives an exponential that decays at the sum of their rates, and so one term of the area."
    )
    if len(units) <= _MOST_UNITS_IN_ONE_LINE:
        outline.add(reason, equal(symbol, form))
        return
    outline.add_each(reason, list(enumerate(form.args)), lambda term: equal(chain.of_state("T", term[0]), term[1]))
    outline.add(_("The mean time to failure is the sum of these terms. “--brief” writes it out."))
