"""The chance that a process reaches each of its limits, over time."""

from dataclasses import dataclass, replace

import numpy as np
from sympy import Rational, Symbol

from ..algebra.names import TIME, indexed, subscripts
from ..algebra.numerals import numeral
from ..algebra.units import DURATION, NO_UNIT
from ..derivation import Curve, Derivation, Estimate, Measure, Plot, Step, Table
from ..messages import InputError, Listing, NoAnswer, Text, _, suggestion
from ..models.process.model import Process, shown
from .batches import Generator, in_batches, stream
from .dynamics import Dynamics
from .estimates import BY_SIMULATION, estimate, in_digits, interval, interval_heading
from .history_report import history_report
from .intervals import proportion
from .laws import life_of, repair_of
from .plan import Plan

HISTORIES = 100_000
# The histogram's classes; the table shows every second one.
_CLASSES = 20


@dataclass(frozen=True)
class _Tally:
    """For each limit, how many histories reached it in each class of time, and the first that did."""

    counts: np.ndarray
    firsts: list[int | None]


def tally(dynamics: Dynamics, histories: int, plan: Plan) -> _Tally:
    limits = range(len(dynamics.process.limits))

    def batch(generator: Generator, size: int) -> _Tally:
        found = dynamics.run(generator, size)
        classes = np.clip(np.ceil(found.times * (_CLASSES / dynamics.horizon) - 1e-9).astype(int) - 1, 0, _CLASSES - 1)
        hits = [np.flatnonzero(found.limits == limit) for limit in limits]
        counts = np.array([np.bincount(classes[rows], minlength=_CLASSES) for rows in hits])
        return _Tally(counts, [int(rows[0]) if len(rows) else None for rows in hits])

    total = _Tally(np.zeros((len(limits), _CLASSES), np.int64), [None] * len(limits))
    for index, part in enumerate(in_batches(batch, histories, dynamics.batch, plan)):
        total.counts[:] += part.counts
        for limit, first in enumerate(part.firsts):
            if total.firsts[limit] is None and first is not None:
                total.firsts[limit] = index * dynamics.batch + first + 1
    return total


def _history(dynamics: Dynamics, number: int, histories: int, plan: Plan) -> list[Step]:
    """Its batch runs again, with the same random numbers."""
    index, row = divmod(number - 1, dynamics.batch)
    size = min(dynamics.batch, histories - index * dynamics.batch)
    return history_report(dynamics.process, number, dynamics.run(stream(plan.seed, 0, index), size, row).events)


def _description(process: Process) -> list[Step]:
    installation, parameters = process.installation, process.parameters
    time = parameters.unit(DURATION)

    def mean(value: float) -> object:
        return Measure(shown(value, 5), time) if value < np.inf else "–"

    flow = _("Flow ({unit})", unit=process.flow_unit) if time else _("Flow")
    headings = (_("Component"), flow, _("At first"), _("Mean life"), _("Sticks on"), _("Mean repair"))
    rows = tuple(
        (
            c.name,
            shown(installation.flows[i]),
            _("on") if installation.commands[i] else _("off"),
            mean(life_of(c, parameters).mean),
            shown(process.stuck_on[i], 4),
        )
        + ((mean(repair_of(c, parameters).mean),) if installation.crews else ())
        for i, c in enumerate(process.components)
    )
    moves: Text = _(
        "The variable “{name}” starts at {start}, and moves at the sum of the flows of the components that are on.",
        name=process.labels[process.variable],
        start=process.level(installation.initial),
    )
    if installation.drift:
        moves = _(
            "{sentence} By itself it drifts at {speed}.",
            sentence=moves,
            speed=Listing((shown(installation.drift), process.flow_unit), "\u00a0"),
        )
    reaction = Measure(numeral(process.reaction_time), time)
    maintenance = {
        "none": _("Nothing is repaired."),
        "serial": _(
            "One crew comes {time} after it is called, and repairs the evident failures in turn.", time=reaction
        ),
        "parallel": _(
            "Crews come {time} after they are called, and repair all evident failures at once.", time=reaction
        ),
    }[process.policy]
    failures = _(
        "A component that fails sticks on or off. The failure is hidden until that differs from its command, and then evident."
    )
    marks = tuple(
        (shown(mark.level), process.meaning(mark))
        for mark in reversed(installation.marks)
        if process.meaning(mark) != Listing((), "; ")
    )
    return [
        Step(moves, Table(headings[: len(rows[0])], rows)),
        Step(Listing((failures, maintenance), " "), Table((process.label, _("What happens")), marks)),
    ]


def _findings(process: Process, estimates: list[Estimate], plan: Plan) -> list[Step]:
    axis = process.parameters.axis(TIME, DURATION)
    steps = []
    for found in estimates:
        rows = tuple((shown(time), in_digits(b.value, b), interval(b)) for time, b in found.over_time)
        reason = _(
            "The share of the histories that have ended in {limit} by each time:", limit=process.labels[found.name]
        )
        steps.append(Step(reason, Table((axis, _("Estimate"), interval_heading(plan)), rows), found.line))
    return steps


def _plots(process: Process, counts: dict[str, np.ndarray], times: list[float], histories: int) -> list[Step]:
    axis = process.parameters.axis(TIME, DURATION)
    curves = tuple(
        Curve(process.labels[name], ((0.0, 0.0), *zip(times, map(float, np.cumsum(own) / histories), strict=True)))
        for name, own in counts.items()
    )
    steps = [Step(_("The cumulative probabilities:"), Plot(axis, _("Probability"), curves))]
    for name, own in counts.items():
        bars = Curve(
            "",
            tuple((time - times[0] / 2, float(count / histories)) for time, count in zip(times, own, strict=True)),
            "bars",
        )
        if own.any():
            steps.append(
                Step(
                    _("When {limit} happens:", limit=process.labels[name]),
                    Plot(axis, _("Share of the histories"), (bars,)),
                )
            )
    return steps


def simulate_process(process: Process, plan: Plan) -> Derivation:
    parameters, histories = process.parameters, plan.histories or HISTORIES
    if not parameters.values.get(TIME):
        raise NoAnswer(_("Give the length of the mission: “--set t=1000h”."))
    if plan.quantity not in (None, *process.limits) or plan.states:
        name = plan.states[0] if plan.states else str(plan.quantity)
        raise InputError(
            _("“{name}” cannot be simulated for this model. {hint}", name=name, hint=suggestion(name, process.limits))
        )
    if plan.history is not None and plan.history > histories:
        raise InputError(_("“{name}” is out of range; the limit is {limit}.", name="history", limit=histories))
    dynamics = Dynamics(process, float(parameters.values[TIME]))
    total = tally(dynamics, histories, plan)
    times = [float(parameters.values[TIME] * Rational(step + 1, _CLASSES)) for step in range(_CLASSES)]
    counts = {
        name: own for name, own in zip(process.limits, total.counts, strict=True) if plan.quantity in (None, name)
    }
    estimates, marks = [], subscripts(process.limits)
    for name, own in counts.items():
        bands = [proportion(int(hits), histories, plan.confidence) for hits in np.cumsum(own)]
        # A subscript is the limit's name in the file, which is not translated.
        symbol = indexed("Q", marks[name]) if len(counts) > 1 else Symbol("Q")
        found = estimate(name, symbol, bands[-1], NO_UNIT, plan, histories)
        estimates.append(
            replace(found, over_time=tuple(zip(times, bands, strict=True))[1::2], histogram=tuple(map(int, own)))
        )
    method = _("Each history draws the components' lives, and jumps from event to event until a limit or the time t.")
    steps = [
        *_description(process),
        Step(
            Listing(
                (_("{method} Histories: {count}.", method=method, count=histories), _("Seed: {seed}.", seed=plan.seed)),
                " ",
            )
        ),
        *_findings(process, estimates, plan),
        *_plots(process, counts, times, histories),
    ]
    firsts = {name: first for name, first in zip(process.limits, total.firsts, strict=True) if first and name in counts}
    if number := plan.history or (plan.quantity and firsts.get(plan.quantity)):
        steps += _history(dynamics, int(number), histories, plan)
    elif firsts:
        examples = [
            _("{number} for {limit}", number=first, limit=process.labels[name]) for name, first in firsts.items()
        ]
        steps.append(Step(_("“--history N” shows one history. The first that fail are {examples}.", examples=examples)))
    headings = (_("Limit"), parameters.axis(TIME, DURATION), _("Estimate"), _("Low"), _("High"))
    rows = tuple((found.name, time, b.value, b.low, b.high) for found in estimates for time, b in found.over_time)
    return Derivation(
        _("Simulation of a process"),
        tuple(steps),
        tuple(estimates),
        parameters.values,
        parameters.time_unit,
        Table(headings, rows),
        plan=BY_SIMULATION,
    )
