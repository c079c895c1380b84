"""Reliability of a system without repair."""

from sympy import Expr, Rational, Symbol

from ...algebra.balls import value_at
from ...algebra.names import TIME, fresh, indexed
from ...algebra.numerals import full_numeral, numeral
from ...algebra.ratio import expanded, too_large
from ...algebra.textbook import written
from ...algebra.written import Call, evaluated, symbols_of, walk
from ...derivation import Relation, Step, equal
from ...messages import TooLarge, _
from ..outline import Finding, Outline
from ..parameters import Parameters
from .diagram import Diagram
from .factorising import repeats
from .reduction import Reduction, complement
from .standby import Standby
from .structure import Gate, Node, is_coherent
from .system import System

_MOST_STAGES_WITH_NUMBERS = 24
_MOST_CONDITIONED = 24


def system_symbol(base: str, system: System, parameters: Parameters) -> Symbol:
    taken = parameters.symbols | {indexed(base, name) for name in system.components}
    return fresh(taken, f"{base}_S", f"{base}_sys")


def leaf_probabilities(
    outline: Outline, system: System, parameters: Parameters, timed: bool
) -> tuple[dict[str, Expr], dict[Symbol, Expr]]:
    """Each component's written reliability, and the functions of time that its symbols stand for.

    `timed` takes a component without data to have a constant failure rate.
    """
    leaves, symbols = {}, dict[Expr, Symbol]()
    for component in system.members:
        if component.reliability is not None and not (timed and component.failure_rate is not None):
            leaves[component.name] = written(component.reliability)
            continue
        survival = component.survival(TIME)
        if isinstance(component.life, Standby):
            outline.steps += component.life.steps
        if survival not in symbols:
            symbol = indexed("R", component.copy_of or component.name)
            # R_A is free only as the stand-in for data that A lacks; the author may use it for something else.
            others = (c.reliability for c in system.members if c.reliability is not None and c is not component)
            used = symbol in parameters.values or symbol in parameters.definitions or any(r.has(symbol) for r in others)
            symbols[survival] = fresh(parameters.symbols, symbol.name + "t") if used else symbol
        leaves[component.name] = symbols[survival]
    if symbols:
        constant = all(component.life is None for component in system.members)
        reason = (
            _("With a constant failure rate, reliability falls exponentially.")
            if constant
            else _("The life distribution gives the reliability.")
        )
        outline.add(reason, *(equal(symbol, survival) for survival, symbol in symbols.items()))
    return leaves, {symbol: survival for survival, symbol in symbols.items()}


def reduced(
    outline: Outline, system: System, parameters: Parameters, timed: bool, pivots: list[str]
) -> tuple[Reduction, Symbol]:
    leaves, survivals = leaf_probabilities(outline, system, parameters, timed)
    copies: dict[Node, Expr] = {
        component.name: component.copies for component in system.members if component.copies != 1
    }
    reduction, symbol = (
        Reduction(leaves, parameters, copies=copies, pivots=pivots, slip=system.slip),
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


def staged_value(reduction: Reduction, parameters: Parameters, time: Rational | None = None) -> dict[Symbol, Rational]:
    """The number of every stage, for a structure whose formula is too long to write."""
    known = dict(parameters.values) | ({} if time is None else {TIME: time})
    for symbol, form in reduction.stages.items():
        if not symbols_of(form) <= known.keys():
            raise too_large()
        known[symbol] = value_at(form, known)
    return known


def add_finding(
    outline: Outline, name: str, symbol: Symbol, reduction: Reduction, parameters: Parameters, assemble: bool = True
) -> None:
    """The stage `symbol` as a result, in the components' own data."""
    form, stages = reduction.in_full(symbol), tuple(reduction.stages.items())
    if form is None:
        value = staged_value(reduction, parameters)[symbol]
        outline.add(
            _("The whole formula is too long to write, so work the groups out in numbers."),
            Relation((symbol, numeral(value)), ("≈",)),
        )
        outline.find(name, symbol, full_numeral(value))
        return
    last = outline.steps[-1].lines[-1] if outline.steps and outline.steps[-1].lines else None
    if len(reduction.leaves) == 1 and isinstance(last, Relation) and last.terms[0] == symbol:
        outline.steps[-1] = Step(outline.steps[-1].reason, *outline.steps[-1].lines[:-1], last.then("=", form))
    elif assemble and form != reduction.stages[symbol]:
        outline.add(_("Put the groups together."), equal(symbol, form))
    polynomial = not any(isinstance(node, Call) for node in walk(form))
    if (reduction.decompositions or not assemble) and polynomial and len(symbols_of(form)) == 1:
        form = written(expanded(evaluated(form)))
        outline.add(_("The components are equal, so multiply out."), equal(symbol, form))
    outline.findings.append(
        Finding(name, symbol, form, stages=stages if len(stages) <= _MOST_STAGES_WITH_NUMBERS else ())
    )


def needs_a_diagram(system: System, parameters: Parameters, numbers_first: bool) -> bool:
    """Whether conditioning on repeated components would take too many steps."""
    many = len(system.members) > _MOST_CONDITIONED and bool(parameters.amounts)
    return not is_coherent(system.structure) or ((numbers_first or many) and repeats(system.structure) > 0)


def chances_of(system: System, parameters: Parameters) -> dict[str, Rational]:
    """Each component's chance of working."""
    system.require_numbers_of_copies()
    found = {
        c.name: parameters.number(c.survival(TIME) if c.reliability is None else c.reliability) for c in system.members
    }
    if missing := [name for name, chance in found.items() if chance is None]:
        raise TooLarge(
            _(
                "This structure is only solved in numbers. Give a probability for “{name}”, or its rate and t.",
                name=missing[0],
            )
        )
    return found


def by_diagram(outline: Outline, system: System, parameters: Parameters, quantity: str) -> None:
    chances, works = chances_of(system, parameters), quantity == "reliability"
    diagram, symbol = Diagram(system.structure), system_symbol("R" if works else "Q", system, parameters)
    value = Rational(diagram.probability(chances, works))
    reason = _(
        "Condition on one component after another, and share the cases that are equal. "
        "For these {count} components that is a decision diagram of {nodes} nodes, which is evaluated in numbers.",
        count=len(chances),
        nodes=len(diagram.nodes),
    )
    outline.add(reason, Relation((symbol, numeral(value)), ("≈",)))
    outline.find(quantity, symbol, full_numeral(value))


def reliability(
    outline: Outline, system: System, parameters: Parameters, quantity: str, pivots: list[str], numbers_first: bool
) -> None:
    if needs_a_diagram(system, parameters, numbers_first):
        by_diagram(outline, system, parameters, quantity)
        return
    reduction, symbol = reduced(outline, system, parameters, False, pivots)
    if quantity == "unreliability":
        working, symbol = symbol, system_symbol("Q", system, parameters)
        reduction.stages[symbol] = complement(working)
        outline.add(_("The system fails exactly when it does not work."), equal(symbol, complement(working)))
    add_finding(outline, quantity, symbol, reduction, parameters)
