"""Long-run quantities of components that are repaired independently, without building their chain."""

from dataclasses import replace
from itertools import combinations
from math import comb

from sympy import Add, Expr, Mul, Rational, Symbol

from ...algebra.names import fresh, indexed
from ...algebra.ratio import factored, too_large
from ...algebra.textbook import written
from ...algebra.units import DURATION, RATE
from ...algebra.written import Over, evaluated, factors, replaced, terms, walk
from ...derivation import Line, Table, equal
from ...messages import TooLarge, _
from ..cycles import conclude_long_run, needs, symbol_for
from ..markov.chain import MAX_STATES, MOST_LISTED
from ..markov.equations import times
from ..markov.truncation import Kept, conclude_truncated
from ..outline import Outline
from ..parameters import Parameters
from ..request import Request
from .components import Component
from .diagram import Diagram
from .reduction import Reduction, complement, product
from .structure import works
from .system import System

_MOST_NODES_TIDIED = 150
_MOST_NODES_WITH_NUMBERS = 400


def _add_availabilities(
    outline: Outline, system: System, parameters: Parameters
) -> tuple[dict[str, Symbol], dict[Symbol, Expr]]:
    """Each component's symbol, and what each symbol stands for."""
    symbols: dict[Expr, Symbol] = {}
    leaves = {}
    for component in system.members:
        form = written(component.repair_rate / (component.failure_rate + component.repair_rate))
        name = fresh(parameters.symbols | {Symbol("A_S")}, indexed("A", component.copy_of or component.name).name)
        leaves[component.name] = symbols.setdefault(form, name)
    outline.add(
        _("Each component is repaired on its own, so each has the availability of a two-state chain."),
        *[equal(symbol, form) for form, symbol in symbols.items()][: MOST_LISTED * 2],
    )
    return leaves, {symbol: form for form, symbol in symbols.items()}


def _shortest(tree: Expr) -> Expr:
    """One fraction, if that is no longer than the formula as it stands."""
    size = sum(1 for _node in walk(tree))
    if size <= _MOST_NODES_TIDIED:
        try:
            short = factored(evaluated(tree))
            if short.count_ops() <= evaluated(tree).count_ops():
                return short
        except TooLarge:
            pass
    return tree


def _frequency(system: System, parameters: Parameters, availabilities: dict[str, Expr]) -> Expr:
    """In numbers."""
    slopes = Diagram(system.structure).slopes(availabilities)
    rates = {c.name: parameters.resolved(c.failure_rate).xreplace(parameters.values) for c in system.members}
    return Add(*(rate * availabilities[name] * Rational(slopes[name]) for name, rate in rates.items()))


def long_run(outline: Outline, system: System, parameters: Parameters, quantity: str, numbers_first: bool) -> None:
    leaves, meanings = _add_availabilities(outline, system, parameters)
    rates = {leaves[component.name]: component.failure_rate for component in system.members}
    reduction, top = Reduction(leaves, parameters, base="A", slip=system.slip), symbol_for("availability", parameters)
    reduction.reduce(system.structure, top)
    outline.steps += reduction.shown_steps()
    full = None if numbers_first else reduction.in_full(top)
    if numbers_first:
        known: dict[Symbol, Expr] = {symbol: parameters.number(form) for symbol, form in meanings.items()}
        if None in known.values():
            raise too_large()
        for stage, form in reduction.stages.items():
            known[stage] = evaluated(form).xreplace(known)
        forms = {"availability": known[top], "unavailability": 1 - known[top]}
        if "frequency" in needs(quantity):
            forms["frequency"] = _frequency(system, parameters, {name: known[leaf] for name, leaf in leaves.items()})
    elif full is None:
        raise too_large()
    else:
        forms = {"availability": full, "unavailability": complement(full)}
        if "frequency" in needs(quantity):
            if parameters.amounts and len(rates) * sum(1 for _node in walk(full)) > _MOST_NODES_WITH_NUMBERS:
                raise too_large()
            expr = evaluated(full)
            forms["frequency"] = terms(
                factors([times(rate, leaf), written(expr.diff(leaf))]) for leaf, rate in rates.items()
            )
    forms["probability"] = forms["unavailability"]
    reasons = {
        "availability": _("Put the groups together."),
        "frequency": _(
            "The system fails when a working component fails while it is decisive. The chance of being decisive is "
            "the derivative of the system's availability by the component's."
        ),
    }
    for name in sorted(needs(quantity), key="frequency".__eq__):
        shown = forms[name]
        forms[name] = shown if numbers_first else _shortest(replaced(shown, meanings))
        reason = reasons.get(name, _("The system is down exactly when it does not work."))
        outline.add(reason, equal(symbol_for(name, parameters), shown, forms[name]))

    def divide(above: str | None, below: str) -> Expr:
        upper = forms[above] if above else written(1)
        return upper / forms[below] if numbers_first else _shortest(Over(written(upper), written(forms[below])))

    conclude_long_run(outline, quantity, forms, divide, parameters, DURATION, system.suffix)


def truncated(outline: Outline, system: System, parameters: Parameters, request: Request, numbers_first: bool) -> None:
    """Only the states that are kept are ever listed."""
    members, most = system.members, min(request.truncate or 0, len(system.members))
    states = sum(comb(len(members), count) for count in range(most + 1))
    if numbers_first:
        members = [
            replace(c, failure_rate=parameters.number(c.failure_rate), repair_rate=parameters.number(c.repair_rate))
            for c in members
        ]
    lacking = any(c.failure_rate is None or c.repair_rate is None for c in members)
    if lacking or states > MAX_STATES or (not numbers_first and states * len(members) > _MOST_NODES_WITH_NUMBERS):
        raise too_large()
    leaves = _add_availabilities(outline, system, parameters)[0]
    kept, rows, lines = list[Kept](), [], list[Line]()

    def restores(component: Component, failed: set[str]) -> bool:
        return works(system.structure, failed - {component.name})

    for count in range(most + 1):
        for down in combinations(members, count):
            failed = {component.name for component in down}
            symbol = fresh(parameters.symbols, f"P_{len(kept) + 1}")
            shown = product((complement(leaves[c.name]) if c.name in failed else leaves[c.name], 1) for c in members)
            probability = Mul(
                *(
                    (c.failure_rate if c.name in failed else c.repair_rate) / (c.failure_rate + c.repair_rate)
                    for c in members
                )
            )
            is_down = not works(system.structure, failed)
            kept.append(Kept(symbol, probability, is_down, Add(*(c.repair_rate for c in down if restores(c, failed)))))
            name = _("down: {names}", names=[c.name for c in down]) if down else _("all up")
            rows.append((str(len(kept)), name, _("down") if is_down else _("up")))
            lines.append(equal(symbol, shown))
    lines.insert(0, Table(("", _("State"), _("System")), tuple(rows)))
    reason = _(
        "Keep the {count} states with at most {most} component(s) down. Independent probabilities multiply.",
        count=len(kept),
        most=most,
    )
    outline.add(reason, *(lines if len(kept) <= MOST_LISTED else []))
    conclude_truncated(outline, request, kept, Add(*(c.repair_rate for c in members)), parameters, RATE)
