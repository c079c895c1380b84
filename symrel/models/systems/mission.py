"""Reliability of a system without repair."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cache, partial

from sympy import Expr, Rational, S, Symbol

from ...algebra.balls import value_at
from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.ratio import expanded, too_large
from ...algebra.textbook import written
from ...algebra.written import Call, evaluated, replaced, symbols_of, walk
from ...derivation import Aside, Relation, Restatement, equal
from ...messages import TooLarge, _
from ..outline import Finding, Outline
from ..parameters import Parameters
from ..request import Request
from .components import Component
from .factorising import is_series_parallel
from .figures import blocks_of
from .in_numbers import add_evaluation
from .lives import NEGATIVE_LIVES, LifeDistribution
from .reduction import Reducer, Reduction, complement
from .structure import Gate, Node, gates_in, is_coherent, meshes_in, shared_names
from .system import System

_MOST_STAGES_WITH_NUMBERS = 24
_DEVIATIONS_ABOVE_ZERO = 4
_MOST_CONDITIONED = 24
_MOST_NUMBERS_IN_A_FORMULA = 60


def system_symbol(base: str, system: System, parameters: Parameters, plain: bool = False) -> Symbol:
    """R_S, or with `plain`, R for a system of one component."""
    alone = isinstance(system.structure, str) and system.members[0].reliability is None
    if plain and alone and Symbol(base) not in parameters.symbols:
        return Symbol(base)
    # Only a name with an S in it can take either subscript.
    taken = parameters.symbols | {indexed(base, mark) for mark in system.subscripts.values() if "s" in mark.lower()}
    return fresh(taken, f"{base}_S", f"{base}_sys")


def _survival_symbol(component: Component, system: System, parameters: Parameters, users: Counter[Symbol]) -> Symbol:
    alike = all(
        (c.reliability, c.failure_rate, c.life) == (None, component.failure_rate, component.life)
        for c in system.members
    )
    if alike and Symbol("R") not in parameters.symbols:
        return Symbol("R")
    symbol = system.symbol("R", component.copy_of or component.name)
    # R_A is free only as the stand-in for data that A lacks; the author may use it for something else.
    others = users[symbol] - (component.reliability is not None and component.reliability.has(symbol))
    if symbol in parameters.values or symbol in parameters.definitions or others:
        return fresh(parameters.symbols | {system.symbol("R", name) for name in system.subscripts}, symbol.name + "t")
    return symbol


def written_out(form: Expr, stages: Mapping[Symbol, Expr]) -> Expr:
    """A formula with each stage replaced by its own formula, the later ones first."""
    while used := symbols_of(form) & stages.keys():
        form = replaced(form, {symbol: stages[symbol] for symbol in used})
    return form


def _standardised(outline: Outline, survivals: dict[Symbol, Expr], parameters: Parameters) -> dict[Symbol, Expr]:
    """The survivals with a z for each argument of Φ, after the stages of those z."""
    scores: dict[Expr, Symbol] = {}
    for symbol, survival in survivals.items():
        for node in walk(survival):
            if isinstance(node, Call) and node.name == "Phi" and node.operands[0] not in scores:
                scores[node.operands[0]] = fresh(parameters.symbols | set(scores.values()), "z" + symbol.name[1:])
    if scores:
        reason = _("Standardise the age: count it in standard deviations from the mean.")
        outline.add_each(reason, list(scores), lambda score: equal(scores[score], score))
    return {z: score for score, z in scores.items()} | {s: replaced(form, scores) for s, form in survivals.items()}


def leaf_probabilities(
    outline: Outline, system: System, parameters: Parameters, timed: bool
) -> tuple[dict[str, Expr], dict[Symbol, Expr]]:
    """Each component's written reliability, and the stages that its symbols stand for as functions of time.

    `timed` takes a component without data to have a constant failure rate.
    """
    leaves, symbols, derived = {}, dict[Expr, Symbol](), set[Symbol]()
    users = Counter(s for c in system.members if c.reliability is not None for s in c.reliability.free_symbols)
    for component in system.members:
        if component.reliability is not None and not (timed and component.failure_rate is not None):
            leaves[component.name] = written(component.reliability)
            continue
        survival = component.survival(TIME)
        if survival not in symbols:
            symbols[survival] = _survival_symbol(component, system, parameters, users)
            if component.life and (steps := component.life.steps(symbols[survival])):
                outline.steps += steps
                derived.add(symbols[survival])
        leaves[component.name] = symbols[survival]
    stages = {symbol: survival for survival, symbol in symbols.items()}
    if stated := [symbol for symbol in stages if symbol not in derived]:
        if any(_may_be_negative(component, parameters) for component in system.members):
            outline.add(NEGATIVE_LIVES)
        stages = _standardised(outline, stages, parameters)
        reason = _("At a constant failure rate, the reliability falls exponentially with time.")
        if any(isinstance(component.life, LifeDistribution) for component in system.members):
            reason = _("The life distribution gives the reliability.")
        outline.add_each(reason, stated, lambda symbol: equal(symbol, stages[symbol]))
    return leaves, stages


def _may_be_negative(component: Component, parameters: Parameters) -> bool:
    """Whether a normal life has enough of its mass below 0 to be worth a word."""
    if not isinstance(component.life, LifeDistribution) or component.life.family != "normal":
        return False
    mean, deviation = map(parameters.number, component.life.parameters)
    return mean is None or deviation is None or bool(mean < _DEVIATIONS_ABOVE_ZERO * deviation)


def add_reduction(outline: Outline, reduction: Reduction, structure: Node, symbol: Symbol) -> None:
    """The steps from a structure to its probability, `symbol`."""
    if reduction.pivots and isinstance(structure, Gate):
        reduction.decompose(structure, reduction.pivots[0], symbol)
    else:
        reduction.in_rounds(structure, symbol)
        # A network or a tree has a block diagram of its own. That of a block diagram is already there, and is left out.
        plain = isinstance(structure, Gate) and not any(map(shared_names, gates_in(structure)))
        if plain and (figure := reduction.figure(structure)):
            outline.steps.append(Restatement(_("As a block diagram, the system is:"), figure))
    outline.steps += reduction.shown_steps()


def reduced(
    outline: Outline, system: System, parameters: Parameters, timed: bool, pivots: list[str], reducer: Reducer
) -> tuple[Reduction, Symbol]:
    leaves, survivals = leaf_probabilities(outline, system, parameters, timed)
    copies: dict[Node, Expr] = {
        component.name: component.copies for component in system.members if component.copies != 1
    }
    reduction = reducer(leaves, parameters, copies=copies, pivots=pivots, draw=partial(blocks_of, system))
    reduction.stages.update(survivals)
    if isinstance(system.structure, str) and survivals:
        return reduction, leaves[system.structure]
    add_reduction(outline, reduction, system.structure, symbol := system_symbol("R", system, parameters))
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
    outline.add(
        _("Working and failing exclude each other, and one of them must happen."), equal(wanted, complement(known))
    )


def add_assembly(outline: Outline, reduction: Reduction, symbol: Symbol) -> None:
    """The stage `symbol` with the stages in it written out."""
    form = reduction.in_full(symbol)
    if form is not None and form != reduction.stages[symbol]:
        outline.steps.append(Aside(_("Put it all together in one formula."), equal(symbol, form)))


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


def _add_chance_of_failing(outline: Outline, system: System, parameters: Parameters) -> None:
    """For one component with a life distribution, which needs no detour through its reliability."""
    component, symbol = system.members[0], system_symbol("Q", system, parameters, plain=True)
    if _may_be_negative(component, parameters):
        outline.add(NEGATIVE_LIVES)
    form = complement(component.survival(TIME))
    stages = _standardised(outline, {symbol: form}, parameters)
    outline.add(
        _("The chance of having failed by an age is the distribution function there."), equal(symbol, stages[symbol])
    )
    outline.findings.append(Finding("unreliability", symbol, form, stages=tuple(stages.items())))


def reliability(
    outline: Outline, system: System, parameters: Parameters, quantity: str, pivots: list[str], reducer: Reducer
) -> None:
    if (
        quantity == "unreliability"
        and isinstance(system.structure, str)
        and isinstance(system.members[0].life, LifeDistribution)
    ):
        _add_chance_of_failing(outline, system, parameters)
        return
    reduction, symbol = reduced(outline, system.in_gates() if pivots else system, parameters, False, pivots, reducer)
    if quantity == "unreliability":
        working, symbol = symbol, system_symbol("Q", system, parameters, plain=True)
        add_complement(outline, reduction, working, symbol)
    add_assembly(outline, reduction, symbol)
    add_finding(outline, quantity, symbol, reduction, reduction.decompositions > 0)
