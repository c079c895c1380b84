"""Long-run quantities of components that are repaired independently, without building their chain."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import comb, fsum

from sympy import Add, Expr, Mul, Rational, S, Symbol

from ...algebra.names import fresh
from ...algebra.ratio import factored, too_large
from ...algebra.textbook import written
from ...algebra.units import DURATION, RATE
from ...algebra.written import Over, Terms, evaluated, factors, minus, replaced, size_of, symbols_of, terms, walk
from ...derivation import Line, Table, equal
from ...messages import TooLarge, _, plural
from ..frequency_duration import conclude_long_run, needs, symbol_for
from ..markov.chain import MOST_LISTED, MOST_VALUES_LISTED
from ..markov.equations import times
from ..markov.truncation import Kept, conclude_truncated
from ..outline import Outline
from ..parameters import Parameters
from ..request import Request
from .components import Component
from .diagram import Diagram
from .figures import blocks_of
from .in_numbers import add_evaluation
from .mission import add_reduction, has_too_many_numbers
from .reduction import Reducer, Reduction, complement, product
from .structure import is_coherent, works
from .system import System

_MOST_NODES_TIDIED = 150
_MOST_NODES_WITH_NUMBERS = 400
_MOST_NODES_IN_SYMBOLS = 50_000


def availability_of(component: Component, parameters: Parameters) -> Expr:
    """μ/(λ + μ); or 1/(1 + λr), where the model gives the repair time."""
    repair = parameters.definitions.get(component.repair_rate)
    if isinstance(repair, Over) and repair.args[0] == 1:
        return Over(1, Terms(1, times(component.failure_rate, repair.args[1])))
    return written(component.repair_rate / (component.failure_rate + component.repair_rate))


def _add_availabilities(
    outline: Outline, system: System, parameters: Parameters
) -> tuple[dict[str, Symbol], dict[Symbol, Expr]]:
    """Each component's symbol, and what each symbol stands for."""
    symbols: dict[Expr, Symbol] = {}
    leaves = {}
    taken = {*parameters.symbols, Symbol("A_S"), symbol_for("availability", parameters)}
    for component in system.members:
        form = availability_of(component, parameters)
        if form not in symbols:
            symbols[form] = fresh(taken, system.symbol("A", component.copy_of or component.name).name)
            taken.add(symbols[form])
        leaves[component.name] = symbols[form]
    reason = _("Each component is repaired on its own, so each has the availability of a two-state chain.")
    outline.add_each(reason, list(symbols), lambda form: equal(symbols[form], form))
    return leaves, {symbol: form for form, symbol in symbols.items()}


def _shortest(tree: Expr) -> Expr:
    """One fraction, or 1 minus one, if that is no longer than the formula as it stands."""
    if sum(1 for _node in walk(tree)) <= _MOST_NODES_TIDIED:
        with suppress(TooLarge):
            expr = evaluated(tree)
            if (short := factored(expr)).count_ops() <= expr.count_ops():
                return short
            if isinstance(tree, Terms) and size_of(rest := minus(1, written(factored(1 - expr)))) < size_of(tree):
                return rest
    return tree


def _quotient(above: Expr, below: Expr) -> Expr:
    """As short as it goes. In series, (1 − A)/f is shorter with both divided by A: (Π(1 + λr) − 1)/Σλ."""
    plain = _shortest(Over(written(above), written(below)))
    if isinstance(plain, Over) and sum(1 for _node in walk(plain)) <= _MOST_NODES_TIDIED:
        for side, (down, other) in enumerate(((above, below), (below, above))):
            with suppress(TooLarge):
                if isinstance(down, Terms) and down.args[0] == 1 and (up := 1 - evaluated(down)) != 0:
                    parts = [minus(written(factored(1 / up)), 1), written(factored(evaluated(other) / up))]
                    return min(plain, Over(parts[side], parts[1 - side]), key=size_of)
    return plain


def _slope(polynomial: Expr, variable: Symbol) -> Expr:
    """The derivative; sympy's own takes seconds on a deeply nested product."""
    if variable not in symbols_of(polynomial):
        return S.Zero
    if polynomial.is_Add:
        return Add(*(_slope(part, variable) for part in polynomial.args))
    if polynomial.is_Mul:
        parts = polynomial.args
        places = (index for index, part in enumerate(parts) if variable in symbols_of(part))
        return Add(*(Mul(*parts[:index], _slope(parts[index], variable), *parts[index + 1 :]) for index in places))
    if polynomial.is_Pow:
        return Mul(polynomial.exp, _slope(polynomial.base, variable), polynomial.base ** (polynomial.exp - 1))
    return S.One


def _frequency_in_symbols(system: System, parameters: Parameters, leaves: dict[str, Symbol], full: Expr) -> Expr:
    rates = {leaves[component.name]: component.failure_rate for component in system.members}
    if parameters.amounts and len(rates) * sum(1 for _node in walk(full)) > _MOST_NODES_WITH_NUMBERS:
        raise too_large()
    expr, found, size = evaluated(full), [], 0
    for leaf, rate in rates.items():
        found.append(factors([times(rate, leaf), written(_slope(expr, leaf))]))
        size += size_of(found[-1])
        if size > _MOST_NODES_IN_SYMBOLS:
            raise too_large()
    return terms(found)


def _frequency_in_numbers(system: System, parameters: Parameters, availabilities: dict[str, Expr]) -> Expr:
    slopes = Diagram(system.structure).slopes(availabilities)
    rates = {c.name: parameters.resolved(c.failure_rate).xreplace(parameters.values) for c in system.members}
    return Rational(fsum(float(rate * availabilities[name]) * slopes[name] for name, rate in rates.items()))


def _reduced(
    outline: Outline, system: System, parameters: Parameters, leaves: dict[str, Symbol], reducer: Reducer
) -> tuple[Reduction, Symbol]:
    if not is_coherent(system.structure):
        raise TooLarge(_("With “not” or “xor” gates, this is only solved in numbers. Give every rate one."))
    reduction, top = (
        reducer(leaves, parameters, base="A", draw=partial(blocks_of, system)),
        symbol_for("availability", parameters),
    )
    add_reduction(outline, reduction, system.structure, top)
    return reduction, top


def long_run(
    outline: Outline, system: System, parameters: Parameters, request: Request, numbers_first: bool, reducer: Reducer
) -> None:
    quantity = request.quantity
    leaves, meanings = _add_availabilities(outline, system, parameters)
    large = has_too_many_numbers(system, parameters, lambda c: Over(c.failure_rate, c.repair_rate))
    if numbers_first := numbers_first or (large and not request.approximate):
        known: dict[Symbol, Expr] = {symbol: parameters.number(form) for symbol, form in meanings.items()}
        if None in known.values():
            raise too_large()
        chances, outline.decimal = {name: known[leaf] for name, leaf in leaves.items()}, True
        if large or not is_coherent(system.structure):
            up, down = add_evaluation(outline, system.structure, chances)
        else:
            reduction, top = _reduced(outline, system, parameters, leaves, reducer)
            for stage, form in reduction.stages.items():
                known[stage] = evaluated(form).xreplace(known)
            up, down = known[top], 1 - known[top]
        forms = {"availability": up, "unavailability": down}
        if "frequency" in needs(quantity):
            forms["frequency"] = _frequency_in_numbers(system, parameters, chances)
    else:
        reduction, top = _reduced(outline, system, parameters, leaves, reducer)
        if (full := reduction.in_full(top)) is None:
            raise too_large()
        forms = {"availability": full, "unavailability": complement(full)}
        if "frequency" in needs(quantity):
            forms["frequency"] = _frequency_in_symbols(system, parameters, leaves, full)
    forms["probability"] = forms["unavailability"]
    reasons = {
        "availability": _("Put it all together in one formula."),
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
        return upper / forms[below] if numbers_first else _quotient(upper, forms[below])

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
    if (
        lacking
        or states > MOST_VALUES_LISTED
        or (not numbers_first and states * len(members) > _MOST_NODES_WITH_NUMBERS)
    ):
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
    reason = plural(
        "Keep the states with at most {count} component down, {states} in all. Independent probabilities multiply.",
        "Keep the states with at most {count} components down, {states} in all. Independent probabilities multiply.",
        most,
        states=len(kept),
    )
    outline.add(reason, *(lines if len(kept) <= MOST_LISTED else []))
    conclude_truncated(outline, request, kept, Add(*(c.repair_rate for c in members)), parameters, RATE)
