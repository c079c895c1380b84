"""Reliability of a system without repair."""

from collections import Counter
from collections.abc import Callable
from functools import cache

from sympy import Expr, Rational, S, Symbol

from ...algebra.balls import value_at
from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.ratio import expanded, too_large
from ...algebra.textbook import written
from ...algebra.written import Call, evaluated, symbols_of, walk
from ...derivation import Relation, equal
from ...messages import TooLarge, _
from ..outline import Finding, Outline
from ..parameters import Parameters
from ..request import Request
from .components import Component
from .factorising import is_series_parallel
from .in_numbers import add_evaluation
from .lives import NEGATIVE_LIVES, LifeDistribution
from .reduction import Reducer, Reduction, complement
from .structure import Gate, Node, is_coherent, meshes_in
from .system import System

_MOST_STAGES_WITH_NUMBERS = 24
_MOST_CONDITIONED = 24
_MOST_NUMBERS_IN_A_FORMULA = 60


def system_symbol(base: str, system: System, parameters: Parameters) -> Symbol:
    # Only a name with an S in it can take either subscript.
    taken = parameters.symbols | {indexed(base, mark) for mark in system.subscripts.values() if "s" in mark.lower()}
    return fresh(taken, f"{base}_S", f"{base}_sys")


def leaf_probabilities(
    outline: Outline, system: System, parameters: Parameters, timed: bool
) -> tuple[dict[str, Expr], dict[Symbol, Expr]]:
    """Each component's written reliability, and the functions of time that its symbols stand for.

    `timed` takes a component without data to have a constant failure rate.
    """
    leaves, symbols = {}, dict[Expr, Symbol]()
    users = Counter(s for c in system.members if c.reliability is not None for s in c.reliability.free_symbols)
    for component in system.members:
        if component.reliability is not None and not (timed and component.failure_rate is not None):
            leaves[component.name] = written(component.reliability)
            continue
        survival = component.survival(TIME)
        if component.life:
            outline.steps += component.life.steps()
        if survival not in symbols:
            symbol = system.symbol("R", component.copy_of or component.name)
            # R_A is free only as the stand-in for data that A lacks; the author may use it for something else.
            others = users[symbol] - (component.reliability is not None and component.reliability.has(symbol))
            used = symbol in parameters.values or symbol in parameters.definitions or others
            if used:
                symbol = fresh(
                    parameters.symbols | {system.symbol("R", name) for name in system.subscripts}, symbol.name + "t"
                )
            symbols[survival] = symbol
        leaves[component.name] = symbols[survival]
    if symbols:
        if any(isinstance(c.life, LifeDistribution) and c.life.family == "normal" for c in system.members):
            outline.add(NEGATIVE_LIVES)
        constant = all(component.life is None for component in system.members)
        reason = (
            _("With a constant failure rate, reliability falls exponentially.")
            if constant
            else _("The life distribution gives the reliability.")
        )
        outline.add_each(reason, list(symbols), lambda survival: equal(symbols[survival], survival))
    return leaves, {symbol: survival for survival, symbol in symbols.items()}


def reduced(
    outline: Outline, system: System, parameters: Parameters, timed: bool, pivots: list[str], reducer: Reducer
) -> tuple[Reduction, Symbol]:
    leaves, survivals = leaf_probabilities(outline, system, parameters, timed)
    copies: dict[Node, Expr] = {
        component.name: component.copies for component in system.members if component.copies != 1
    }
    reduction, symbol = (
        reducer(leaves, parameters, copies=copies, pivots=pivots),
        system_symbol("R", system, parameters),
    )
    reduction.stages.update(survivals)
    if isinstance(system.structure, str) and survivals:
        return reduction, next(iter(survivals))
    if pivots and isinstance(system.structure, Gate):
        reduction.decompose(system.structure, pivots[0], symbol)
    else:
        reduction.reduce(system.structure, symbol)
    outline.steps += reduction.shown_steps()
    return reduction, symbol


def staged_value(reduction: Reduction, symbol: Symbol, time: Rational | None = None) -> Rational:
    """The number of a stage, from those of the stages before it."""
    known = reduction.parameters.values | ({} if time is None else {TIME: time})
    for stage, form in reduction.stages.items():
        if not symbols_of(form) <= known.keys():
            raise too_large()
        known[stage] = value_at(form, known)
    return known[symbol]


def add_complement(outline: Outline, reduction: Reduction, known: Symbol, wanted: Symbol) -> None:
    reduction.stages[wanted] = complement(known)
    outline.add(_("The system fails exactly when it does not work."), equal(wanted, complement(known)))


def add_assembly(outline: Outline, reduction: Reduction, symbol: Symbol) -> None:
    """The stage `symbol` with the stages in it written out."""
    form = reduction.in_full(symbol)
    if form is not None and form != reduction.stages[symbol]:
        reason = _("Put the groups together.") if len(reduction.leaves) > 1 else _("In terms of the data:")
        outline.add(reason, equal(symbol, form))


def add_finding(outline: Outline, name: str, symbol: Symbol, reduction: Reduction, overlapping: bool) -> None:
    """The stage `symbol` as a result, in the components' own data.

    `overlapping` says that it adds up cases that share components, which for equal ones is shorter multiplied out.
    """
    form, stages = reduction.in_full(symbol), tuple(reduction.stages.items())
    if form is None:
        value = staged_value(reduction, symbol)
        outline.add(
            _("The whole formula is too long to write, so work the groups out in numbers."),
            Relation((symbol, numeral(value)), ("≈",)),
        )
        outline.find(name, symbol, full_numeral(value))
        return
    if overlapping and len(symbols_of(form)) == 1 and not any(isinstance(node, Call) for node in walk(form)):
        form = written(expanded(evaluated(form)))
        outline.add(_("The components are equal, so multiply out."), equal(symbol, form))
    outline.findings.append(
        Finding(name, symbol, form, stages=stages if len(stages) <= _MOST_STAGES_WITH_NUMBERS else ())
    )


def has_too_many_numbers(system: System, parameters: Parameters, data: Callable[[Component], Expr]) -> bool:
    """Whether every component's `data` has a number, and a formula in them would be too long to read."""
    members = system.members
    if len(members) <= _MOST_CONDITIONED and not meshes_in(system.structure):
        return False
    formulas = set(map(data, members))
    if not all(symbol in parameters.values for formula in formulas for symbol in symbols_of(formula)):
        return False
    return len(formulas) > _MOST_NUMBERS_IN_A_FORMULA or not is_series_parallel(system.structure)


def _working(component: Component) -> Expr:
    return component.survival(TIME) if component.reliability is None else component.reliability


def needs_numbers(system: System, parameters: Parameters, request: Request, numbers_first: bool) -> bool:
    if any(component.copies is not S.One for component in system.members):
        return False
    large = has_too_many_numbers(system, parameters, _working)
    if (large and not request.approximate) or not is_coherent(system.structure):
        return True
    return (large or numbers_first) and not is_series_parallel(system.structure)


def chances_of(system: System, parameters: Parameters) -> dict[str, Rational]:
    """Each component's chance of working."""
    system.require_numbers_of_copies()
    number = cache(parameters.number)
    found = {component.name: number(_working(component)) for component in system.members}
    if missing := [name for name, chance in found.items() if chance is None]:
        raise TooLarge(
            _(
                "This structure is only solved in numbers. Give a probability for “{name}”, or its rate and t.",
                name=missing[0],
            )
        )
    return found


def in_numbers(outline: Outline, system: System, parameters: Parameters, quantity: str, events: bool = False) -> None:
    fails = quantity == "unreliability"
    working, failing = add_evaluation(outline, system.structure, chances_of(system, parameters), events)
    value = failing if fails else working
    symbol = system_symbol("Q" if fails else "R", system, parameters)
    outline.add(_("This gives:"), Relation((symbol, numeral(value)), ("≈",)))
    outline.findings.append(Finding(quantity, symbol, full_numeral(value), silent=True))


def reliability(
    outline: Outline, system: System, parameters: Parameters, quantity: str, pivots: list[str], reducer: Reducer
) -> None:
    reduction, symbol = reduced(outline, system.in_gates() if pivots else system, parameters, False, pivots, reducer)
    if quantity == "unreliability":
        working, symbol = symbol, system_symbol("Q", system, parameters)
        add_complement(outline, reduction, working, symbol)
    add_assembly(outline, reduction, symbol)
    add_finding(outline, quantity, symbol, reduction, reduction.decompositions > 0)
