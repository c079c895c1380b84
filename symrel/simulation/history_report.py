"""One history of a process, as a plot and a table of its events."""

from collections.abc import Iterator
from itertools import pairwise

from ..algebra.names import TIME
from ..algebra.units import DURATION
from ..derivation import Curve, Measure, Plot, Step, Table
from ..messages import Listing, Text, _, plural
from ..models.process.model import Process, shown
from ..models.process.rules import Crew
from .dynamics import Event

_MOST_ROWS = 200
# More laps than this fill their stretch of the plot with ink anyway.
_MOST_LAPS_DRAWN = 60
_MOST_POINTS = 3000


def _cause(process: Process, before: Event, event: Event, last: bool) -> Text:
    installation, clock = process.installation, event.clock
    if limit := installation.limit(event.state):
        return process.labels[limit]
    if clock is None:
        if last:
            return _("the end of the mission")
        new = tuple((i, on) for i, on in enumerate(event.state.commands) if on != before.state.commands[i])
        return _("commands: {commands}", commands=process.orders(new)) if new else _("no new command")
    if clock == len(installation.names):
        return _("the crew arrives")
    name = installation.names[clock]
    if event.state.stuck[clock] is None:
        return _("{name} is repaired", name=name)
    return _("{name} {state}", name=name, state=event.state.condition(clock))


def _described(process: Process, before: Event, event: Event, last: bool) -> Text:
    if event.laps:
        period = Measure(shown(sum(time for time, _level in event.legs), 4), process.parameters.unit(DURATION))
        return plural(
            "the controller has gone round {count} cycle of {period}",
            "the controller has gone round {count} cycles of {period}",
            event.laps,
            period=period,
        )
    names, state = process.installation.names, event.state
    parts = [_cause(process, before, event, last)]
    parts += [
        _("the failure of {name} is evident", name=names[i])
        for i in sorted(state.evident - before.state.evident - {event.clock})
    ]
    if state.crew is Crew.CALLED and before.state.crew is not Crew.CALLED:
        parts.append(_("maintenance is called"))
    parts += [_("the repair of {name} starts", name=names[i]) for i in sorted(state.repairing - before.state.repairing)]
    return Listing(tuple(parts), "; ")


def _points(events: list[Event]) -> Iterator[tuple[float, float]]:
    budget = min(_MOST_LAPS_DRAWN, _MOST_POINTS // (1 + sum(len(event.legs) for event in events)))
    for before, event in pairwise([events[0], *events]):
        if event.laps and budget:
            drawn = min(event.laps, budget)
            stretch, time = event.laps / drawn, before.time
            # The first leg was entered part of the way along.
            (first, goal), start = event.legs[0], event.legs[-1][1]
            time -= stretch * first * (before.level - start) / (goal - start)
            for length, level in event.legs * drawn:
                yield (time := time + stretch * length), level
        yield event.time, event.level


def history_report(process: Process, number: int, events: list[Event]) -> list[Step]:
    installation, axis = process.installation, process.parameters.axis(TIME, DURATION)
    causes = [_("the start"), *(_described(process, a, b, b is events[-1]) for a, b in pairwise(events))]
    rows = [
        (shown(float(e.time), 5), shown(round(float(e.level), 12), 4), cause, shown(installation.speed(e.state)))
        for e, cause in zip(events, causes, strict=True)
    ]
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [("…", "…", _("{count} others", count=len(rows) - _MOST_ROWS), "…")]
    curves = [
        Curve(process.labels[process.variable], tuple((float(time), float(level)) for time, level in _points(events)))
    ]
    if failures := [
        e
        for e in events
        if e.clock is not None and e.clock < len(installation.names) and e.state.stuck[e.clock] is not None
    ]:
        curves.append(
            Curve(_("a failure"), tuple((float(e.time), float(e.level)) for e in failures[:_MOST_ROWS]), "rings")
        )
    curves += [
        Curve(process.labels[m.limit], ((0.0, float(m.level)), (float(events[-1].time), float(m.level))))
        for m in reversed(installation.marks)
        if m.limit
    ]
    return [
        Step(
            _("The events of history {number}:", number=number),
            Table((axis, process.label, _("Event"), _("Speed")), tuple(rows)),
        ),
        Step(_("History {number} over time:", number=number), Plot(axis, process.label, tuple(curves))),
    ]
