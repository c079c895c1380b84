"""Probabilities over time, by the Laplace transform or its counterpart in discrete time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sympy import Add, Expr, Rational, S, Symbol

from ...algebra.names import STAR
from ...algebra.numerals import full_numeral, numeral, rounded
from ...algebra.ratio import factored
from ...algebra.textbook import written
from ...algebra.written import At, Factors, Minus, Power, Terms, evaluated, minus, replaced, terms
from ...derivation import Relation, Table, equal
from ...messages import Text, TooLarge, _, sentences
from ..outline import Finding, Outline
from .absorbing import add_absorbing
from .chain import MOST_LISTED, MOST_VALUES_LISTED, Chain
from .equations import after_a_step, at_time, equations_of, net_flow
from .exact import ExactSolver
from .inversion import Inverter
from .propagation import probabilities_at
from .stepping import step_by_step

_MOST_TRANSFORMED = 32


@dataclass(frozen=True)
class Target:
    """The probability of being in any of some states; with `outside`, in none of them."""

    name: str
    symbol: Symbol
    states: Sequence[int]
    outside: bool = False


def transform_variable(chain: Chain) -> Symbol:
    return chain.name("z", "w") if chain.discrete else chain.name("s", "z")


def transformed(symbol: Symbol, variable: Symbol) -> Expr:
    return At(Symbol(symbol.name + STAR), variable)


def _add_equations(outline: Outline, chain: Chain, states: list[int], s: Symbol) -> None:
    def unknown(state: int) -> Expr:
        return transformed(chain.of_state("P", state), s)

    outline.add(_("Write the equations of the chain."), *equations_of(chain, states))
    start = at_time(chain, S.Zero)
    outline.add(
        _("The chain starts with these probabilities."),
        *(equal(start(state), chain.initial.get(state, 0)) for state in states),
    )
    reason = _(
        "Take Laplace transforms, marked with a star. A derivative becomes {s} times the transform, minus the starting value.",
        s=s,
    )
    if chain.discrete:
        reason = _(
            "Transform each sequence, marked with a star: multiply term n by {power} and add up. "
            "One step ahead becomes {s} times the transform, minus the starting value.",
            power=Power(s, Minus(Terms(chain.time, 1))),
            s=s,
        )
    right = after_a_step if chain.discrete else net_flow
    lines = []
    for state in states:
        left = [Factors(s, unknown(state)), *([Minus(written(chain.initial[state]))] if state in chain.initial else [])]
        lines.append(equal(terms(left), right(chain, state, unknown, states)))
    outline.add(reason, *lines)


def splitting_reason(inverter: Inverter) -> Text:
    if inverter.oscillates:
        return _("Split into partial fractions, and complete the square in a quadratic that has no real roots.")
    if inverter.repeats:
        return _("Split into partial fractions, with one for each power of a repeated factor.")
    return _(
        "Split into partial fractions. For the coefficient of a factor, cover that factor up and evaluate the rest at its root."
    )


def inversion_reason(inverter: Inverter) -> Text:
    if inverter.solver.chain.discrete:
        plain = _("Invert term by term: 1/(z − a) comes from the n-th power of a.")
        repeated = _("Its higher powers bring a binomial coefficient in n.")
    else:
        plain = _("Invert term by term: 1/(s + a) comes from an exponential that decays at rate a.")
        repeated = _("Each further power of it brings a factor t, over the factorial.")
    waves = _("A completed square comes from a damped cosine and sine.")
    return sentences(plain, repeated if inverter.repeats else "", waves if inverter.oscillates else "")


def add_roots(outline: Outline, inverter: Inverter) -> None:
    if inverter.roots:
        reason = _("The denominator has a quadratic factor. Find its roots.")
        if inverter.oscillates:
            reason = _(
                "The denominator has a quadratic factor. Its roots are complex, and give the frequency of an oscillation."
            )
        outline.add(reason, *inverter.definitions())
    if inverter.assumed_positive:
        outline.add(
            _(
                "What follows holds where {radicand} is positive.",
                radicand=[written(r) for r in inverter.assumed_positive],
            )
        )


def _sample_times(chain: Chain) -> list[Rational]:
    if chain.discrete:
        return [Rational(step) for step in (1, 2, 3, 5, 10, 20)]
    exits = [chain.exit_rate(state) for state in range(len(chain)) if chain.graph[state]]
    first, last = 1 / (10 * max(exits)), 10 / min(exits)
    return list(dict.fromkeys(rounded(Rational(float(first) * float(last / first) ** (k / 6)), 1) for k in range(7)))


def _in_numbers(outline: Outline, chain: Chain, targets: list[Target]) -> bool:
    """Numbers in place of a closed form; returns whether they are the findings."""
    numeric = chain.with_numbers()
    if numeric.symbols:
        return False

    def values(time: Rational) -> list[Rational]:
        probabilities = probabilities_at(numeric, time)
        counted = (set(range(len(chain))).difference(t.states) if t.outside else t.states for t in targets)
        return [Rational(math.fsum(probabilities[state] for state in states)) for states in counted]

    time = chain.parameters.values.get(chain.time)
    if time is None:
        if len(chain) > _MOST_TRANSFORMED:
            return False
        times = _sample_times(numeric)
        columns = [values(moment) for moment in times]
        rows = tuple(
            (At(target.symbol, chain.time), *(numeral(column[i], 5) for column in columns))
            for i, target in enumerate(targets)
        )
        if len(targets) < len(times):
            table = Table(
                (chain.time, *(row[0] for row in rows)),
                tuple((numeral(t), *(row[i + 1] for row in rows)) for i, t in enumerate(times)),
            )
        else:
            table = Table((chain.time, *map(numeral, times)), rows)
        outline.add(_("Solved in numbers at some times; set {time} for any other.", time=chain.time), table)
        return False
    lines = []
    for target, value in zip(targets, values(time), strict=True):
        lines.append(Relation((At(target.symbol, numeral(time)), numeral(value)), ("≈",)))
        outline.find(target.name, At(target.symbol, chain.time), full_numeral(value))
    reason = _("Solve the equations in numbers, by the exponential or the powers of the matrix.")
    outline.add_each(reason, lines, lambda line: line, MOST_VALUES_LISTED)
    return True


def over_time(outline: Outline, chain: Chain, targets: list[Target], states: list[int]) -> None:
    """The probabilities of some targets at the model's time. `states` are those whose equations are needed."""
    stepped = step_by_step(chain, states)
    if stepped is None:
        _by_transform(outline, chain, targets, states)
        return
    # The results still hold the formula in n, where there is one, so that an answer may give that.
    _by_transform(general := Outline(), chain, targets, states)
    (steps, last), count = stepped, chain.parameters.values[chain.time]
    outline.steps += steps
    outline.plan = _("For so few steps, simply carry the probabilities forward one step at a time.")
    has_formulas = [finding.name for finding in general.findings] == [target.name for target in targets]
    for index, target in enumerate(targets):
        name, parts = At(target.symbol, count), [At(chain.of_state("P", state), count) for state in target.states]
        form = _sum_of(target, last)
        if parts != [name]:
            total = minus(1, terms(parts)) if target.outside else terms(parts)
            outline.add(_adding_up(target), equal(name, total, form))
        finding = general.findings[index] if has_formulas else Finding(target.name, name, form)
        outline.findings.append(replace(finding, silent=True, as_shown=equal(name, form)))


def _sum_of(target: Target, probabilities: dict[int, Expr]) -> Expr:
    total = Add(*(evaluated(probabilities[state]) for state in target.states))
    return written(factored(1 - total if target.outside else total))


def _adding_up(target: Target) -> Text:
    if target.outside:
        return _("Add up the states in which the system works, and take the complement.")
    return _("Add up the states in which the system works.")


def _by_transform(outline: Outline, chain: Chain, targets: list[Target], states: list[int]) -> None:
    if len(states) > _MOST_TRANSFORMED:
        if not _in_numbers(outline, chain, targets):
            raise TooLarge(
                _(
                    "This chain is too large for a closed form. Give numbers for its rates and for {time}.",
                    time=chain.time.name,
                )
            )
        return
    s = transform_variable(chain)
    solver = ExactSolver(chain, s)
    each = solver.transforms(s)
    whole = 1 / (solver.field.ratio(s) - int(chain.discrete))
    sums = [solver.total(each[state] for state in target.states) for target in targets]
    transforms = [whole - total if target.outside else total for target, total in zip(targets, sums, strict=True)]
    names = [transformed(target.symbol, s) for target in targets]
    lines = [equal(name, solver.expression(transform)) for name, transform in zip(names, transforms, strict=True)]
    if len(states) <= MOST_LISTED:
        _add_equations(outline, chain, states, s)
        own = {state: transformed(chain.of_state("P", state), s) for state in states}
        outline.add(
            _("Solve these linear equations for the transforms."),
            *(equal(own[state], solver.expression(each[state])) for state in states),
        )
        if names[0] not in own.values():
            total = terms(own[state] for state in targets[0].states if state in own)
            shown = minus(written(solver.expression(whole)), total) if targets[0].outside else total
            outline.add(_adding_up(targets[0]), equal(names[0], shown, lines[0].terms[-1]))
    else:
        outline.add(_("Transform the equations of the chain, and solve them."), *lines)
    inverter = Inverter(solver, s)
    inverses = [inverter.invert(transform) for transform in transforms]
    pairs = [pair for pair in inverses if pair is not None]
    if len(pairs) < len(targets):
        outline.add(_("The denominator does not split into simple factors, so there is no useful closed form in time."))
        if not _in_numbers(outline, chain, targets):
            for target, name, transform in zip(targets, names, transforms, strict=True):
                outline.find(target.name + STAR, name, solver.expression(transform), chain.duration)
        return
    add_roots(outline, inverter)
    if split := [
        equal(name, pair[0]) for name, pair, line in zip(names, pairs, lines, strict=True) if pair[0] != line.terms[-1]
    ]:
        outline.add(splitting_reason(inverter), *split)
    symbols = [At(target.symbol, chain.time) for target in targets]
    outline.add(
        inversion_reason(inverter), *(equal(symbol, pair[1]) for symbol, pair in zip(symbols, pairs, strict=True))
    )
    for target, symbol, (_fractions, function) in zip(targets, symbols, pairs, strict=True):
        simple = (
            not inverter.roots and not chain.discrete and function.free_symbols & chain.parameters.definitions.keys()
        )
        stages = (*inverter.roots.items(), (symbol, function)) if inverter.roots else ()
        form = evaluated(function) if simple else replaced(function, inverter.roots)
        outline.findings.append(Finding(target.name, symbol, form, stages=stages))


def transient(outline: Outline, chain: Chain) -> None:
    states = list(range(len(chain)))
    symbols = [chain.of_state("P", state) for state in states]
    over_time(outline, chain, [Target(symbol.name, symbol, [state]) for state, symbol in enumerate(symbols)], states)


def point_availability(outline: Outline, chain: Chain) -> None:
    over_time(outline, chain, [Target("point-availability", chain.name("A"), chain.up)], list(range(len(chain))))


def reliability(outline: Outline, chain: Chain, quantity: str) -> None:
    add_absorbing(outline, chain)
    failing = quantity == "unreliability"
    symbol = chain.name("Q", "Q_S") if failing else chain.name("R", "R_S")
    over_time(outline, chain.absorbing(chain.down), [Target(quantity, symbol, chain.up, failing)], chain.up)
