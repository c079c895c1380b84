"""The minimal paths and cuts, and what is derived through them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations, groupby
from math import fsum, prod

from sympy import Add, Dummy, Expr, Integer, Mul, Rational, S, Symbol

from ...algebra.leading import leading_order
from ...algebra.names import fresh
from ...algebra.numerals import full_numeral
from ...algebra.ratio import factored, too_large
from ...algebra.textbook import written
from ...algebra.units import DURATION, PURE, RATE
from ...algebra.written import Minus, Over, factors, factors_of, minus, terms
from ...derivation import Relation, Sets, Table, equal
from ...messages import Listing, _, sentences
from ..frequency_duration import QUOTIENTS, symbol_for
from ..outline import Finding, Outline, first_few
from ..parameters import Parameters
from ..request import Request
from .minimal_sets import minimal_cuts, minimal_paths
from .mission import add_complement, add_finding, chances_of, leaf_probabilities, system_symbol, written_out
from .reduction import Reduction, complement, product
from .set_search import Search
from .structure import Gate
from .system import System

_MOST_LISTED = 60
_MOST_EXPANDED = 8
_MOST_SUMMED = 400
_MOST_CONDITIONED = 1000

# Gives the steps by which the "paths" or the "cuts" of a model are found.
SetSearch = Callable[[str, Sets], Search]


def _sets(system: System, quantity: str) -> Sets:
    system.require_numbers_of_copies()
    return Sets(tuple((minimal_paths if quantity == "paths" else minimal_cuts)(system.structure, system.components)))


def add_sets(
    outline: Outline, system: System, parameters: Parameters, quantity: str, search: SetSearch
) -> tuple[Symbol, Sets]:
    sets, symbol = _sets(system, quantity), fresh(parameters.symbols, "T" if quantity == "paths" else "C")
    reason = _("These are the minimal paths.") if quantity == "paths" else _("These are the minimal cuts.")
    if len(sets.members) <= _MOST_LISTED:
        steps, last = search(quantity, sets)
        outline.steps += steps
        outline.add(sentences(last, reason), equal(symbol, sets))
    else:
        by_size = [list(same) for _size, same in groupby(sets.members, len)]
        rows = tuple((len(same[0]), len(same), Listing(tuple(first_few(same[0], 8)))) for same in by_size)
        outline.add(
            _("There are {count} minimal sets; “--brief” lists them.", count=len(sets.members)),
            Table((_("Components in the set"), _("Sets"), _("The first of them")), rows),
        )
    return symbol, sets


def _sum_of_products(sets: Iterable[Iterable[str]], chances: Mapping[str, Expr]) -> Expr:
    counts = Counter(product((chances[name], 1) for name in members) for members in sets)
    return terms(factors([Integer(count), *factors_of(term)]) for term, count in counts.items())


def _inclusion_exclusion(
    outline: Outline, sets: Sets, chances: Mapping[str, Expr], reduction: Reduction, symbol: Symbol
) -> None:
    order, levels = list(chances), []
    for count in range(1, len(sets.members) + 1):
        unions = (sorted(set().union(*chosen), key=order.index) for chosen in combinations(sets.members, count))
        levels.append(fresh(reduction.parameters.symbols, f"S_{count}"))
        reduction.stages[levels[-1]] = _sum_of_products(unions, chances)
    reason = _(
        "Add up the chances of the sets one at a time, then two at a time, and so on; a shared component counts once."
    )
    outline.add(reason, *(equal(level, reduction.stages[level]) for level in levels))
    reduction.stages[symbol] = terms(Minus(level) if index % 2 else level for index, level in enumerate(levels))
    outline.add(
        _("The chance that at least one set occurs is their alternating sum."), equal(symbol, reduction.stages[symbol])
    )


def by_sets(
    outline: Outline, system: System, parameters: Parameters, request: Request, method: str, search: SetSearch
) -> bool:
    """Reliability from the minimal paths or cuts: exactly, or as the sum over the cuts with its error.

    Returns False if it has only listed them, since they are too many.
    """
    sets = add_sets(outline, system, parameters, method, search)[1]
    if len(sets.members) > _MOST_CONDITIONED and not (request.approximate and method == "cuts"):
        outline.add(_("These are too many to combine one by one. The structure itself gives the same exact value."))
        return False
    leaves, survivals = leaf_probabilities(outline, system, parameters, False)
    reduction = Reduction(leaves, parameters, stages=dict(survivals))
    chances = leaves if method == "paths" else {name: complement(leaf) for name, leaf in leaves.items()}
    found = system_symbol("R" if method == "paths" else "Q", system, parameters)
    wanted = system_symbol("R" if request.quantity == "reliability" else "Q", system, parameters)
    if request.approximate and method == "cuts":
        if len(sets.members) > _MOST_SUMMED:
            values = {name: float(1 - chance) for name, chance in chances_of(system, parameters).items()}
            total = full_numeral(Rational(fsum(prod(values[name] for name in cut) for cut in sets.members)))
        else:
            total = _sum_of_products(sets.members, chances)
        reason = _(
            "Add up the chances of the cuts. This ignores that two can occur together, so the unreliability is never "
            "underestimated."
        )
        outline.add(reason, Relation((found, total), ("≈",)))
        stages = {**survivals, found: total}
        if wanted != found:
            stages[wanted] = minus(1, found)
            outline.add(_("The reliability is the rest, and so is never overestimated."), equal(wanted, stages[wanted]))
        form = written_out(total if wanted == found else minus(1, total), survivals)
        outline.findings.append(Finding(request.quantity, wanted, form, stages=tuple(stages.items()), approximate=True))
        outline.approximated = True
        return True
    if len(sets.members) <= _MOST_EXPANDED:
        _inclusion_exclusion(outline, sets, chances, reduction, found)
    else:
        groups = tuple(Gate(len(members) if method == "paths" else 1, members) for members in sets.members)
        found = system_symbol("R", system, parameters)
        outline.add(
            _(
                "The system is its paths in parallel, or its cuts in series. The sets share components, so condition on those."
            )
        )
        reduction.reduce(Gate(1 if method == "paths" else len(groups), groups), found)
        outline.steps += reduction.shown_steps()
    if wanted != found:
        add_complement(outline, reduction, found, wanted)
    add_finding(outline, request.quantity, wanted, reduction, overlapping=True)
    return True


def long_run_by_cuts(
    outline: Outline, system: System, parameters: Parameters, quantity: str, search: SetSearch
) -> None:
    """Each cut is a parallel group, and the cuts are in series; both to leading order in λr."""
    sets = add_sets(outline, system, parameters, "cuts", search)[1]
    if len(sets.members) > _MOST_SUMMED:
        raise too_large()
    lam, mu = Dummy("lambda"), Dummy("mu")
    down = leading_order(lam / (lam + mu), [lam]).term
    shares, rates, lines = [], [], []
    for number, cut in enumerate(sets.members, 1):
        members = [system.components[name] for name in cut]
        share = Mul(*(parameters.resolved(down.xreplace({lam: c.failure_rate, mu: c.repair_rate})) for c in members))
        shares.append(written(share))
        rates.append(written(factored(share * Add(*(parameters.resolved(c.repair_rate) for c in members)))))
        lines += [
            equal(fresh(parameters.symbols, f"{base}_C{number}"), form)
            for base, form in (("U", shares[-1]), ("lambda", rates[-1]))
        ]
    reason = _(
        "To leading order a component is down a share λr of the time. A cut is down when all its components are, "
        "and any one repair ends that: its rate is that share times the sum of the repair rates."
    )
    outline.add_each(reason, lines, lambda line: line, _MOST_LISTED)
    unavailable, frequency = terms(shares), terms(rates)
    forms = {
        "unavailability": unavailable,
        "probability": unavailable,
        "frequency": frequency,
        "availability": S.One,
        None: S.One,
    }
    symbols = [symbol_for(name, parameters) for name in ("unavailability", "frequency")]
    outline.add(
        _("The cuts are in series, so their shares and their rates add."),
        *(Relation(pair, ("≈",)) for pair in zip(symbols, (unavailable, frequency), strict=True)),
    )
    symbol, dimension = symbol_for(quantity, parameters, system.suffix), RATE if quantity == "frequency" else PURE
    if quotient := QUOTIENTS.get(quantity):
        above, below = forms[quotient.numerator], forms[quotient.denominator]
        form, dimension = (
            above if below is S.One else Over(above, below),
            DURATION if quotient.denominator == "frequency" else RATE,
        )
        outline.add(quotient.reason, Relation((symbol, form), ("≈",)))
    else:
        form = minus(1, unavailable) if quantity == "availability" else forms[quantity]
        if quantity == "probability":
            outline.add(_("Add up the states in which the system is down."), equal(symbol, symbols[0]).then("≈", form))
        if quantity == "availability":
            outline.add(
                _("The system is down exactly when it does not work."),
                equal(symbol, minus(1, symbols[0])).then("≈", form),
            )
    outline.findings.append(Finding(quantity, symbol, form, dimension, approximate=True))
    outline.approximated = True
