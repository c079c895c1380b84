"""How an installation answers each event. Between events its variable moves at a constant speed."""

import math
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...messages import InputError, Message, Place, _

Commands = tuple[tuple[int, bool], ...]


class Crew(Enum):
    """Where the maintenance crew is."""

    AWAY = 0
    CALLED = 1
    WORKING = 2


class State(NamedTuple):
    """All that a process remembers between events, but for the exact level and the clocks.

    `place` is 2i + 1 at the mark i, and 2i just below it. `stuck` is None for a component that obeys.
    """

    place: int
    commands: tuple[bool, ...]
    stuck: tuple[bool | None, ...]
    evident: frozenset[int] = frozenset()
    repairing: frozenset[int] = frozenset()
    crew: Crew = Crew.AWAY

    def is_on(self, component: int) -> bool:
        stuck = self.stuck[component]
        return self.commands[component] if stuck is None else stuck

    def condition(self, component: int) -> Message:
        """One of the six states of a component."""
        on = _("on") if self.is_on(component) else _("off")
        if self.stuck[component] is None:
            return on
        return _("stuck {on}, evident", on=on) if component in self.evident else _("stuck {on}, hidden", on=on)


@dataclass(frozen=True)
class Mark:
    """A level at which something happens. `alarm` is the direction in which it leads into the emergency region."""

    level: Fraction
    rising: Commands = ()
    falling: Commands = ()
    alarm: int = 0
    limit: str | None = None
    source: Place | None = None


@dataclass(frozen=True)
class Installation:
    """The pumps, valves and controller of a process, in plain numbers.

    `marks` rise. `drift` is the speed with everything off, and `crews` how many repairs can go on at once.
    """

    names: tuple[str, ...]
    flows: tuple[Fraction, ...]
    commands: tuple[bool, ...]
    drift: Fraction
    initial: Fraction
    marks: tuple[Mark, ...]
    crews: int = 0

    @cached_property
    def _whole_flows(self) -> tuple[int, list[int]]:
        """Over a common denominator, since fractions add slowly."""
        below = math.lcm(*(flow.denominator for flow in (*self.flows, self.drift)))
        return below, [int(flow * below) for flow in (*self.flows, self.drift)]

    def speed(self, state: State) -> Fraction:
        """Exact, so that flows that balance leave the variable at rest."""
        below, (*flows, drift) = self._whole_flows
        return Fraction(drift + sum(flow for index, flow in enumerate(flows) if state.is_on(index)), below)

    def limit(self, state: State) -> str | None:
        return self.marks[state.place // 2].limit if state.place % 2 else None

    def ahead(self, state: State) -> int | None:
        """The mark that the variable is moving towards."""
        if state.place % 2 or not (speed := self.speed(state)):
            return None
        mark = state.place // 2 - (speed < 0)
        return mark if 0 <= mark < len(self.marks) else None

    def _noticed(self, state: State) -> State:
        """A failure is evident from the moment it differs from its command, and a crew at work takes it in turn."""
        differing = {i for i, stuck in enumerate(state.stuck) if stuck is not None and stuck != state.commands[i]}
        state = state._replace(evident=state.evident | differing)
        if state.crew is not Crew.WORKING:
            return state
        waiting = sorted(state.evident - state.repairing)[: self.crews - len(state.repairing)]
        repairing = state.repairing.union(waiting)
        return state._replace(repairing=repairing, crew=Crew.WORKING if repairing else Crew.AWAY)

    def _settled(self, state: State) -> State:
        """At a mark the controller acts for the direction of motion, until the variable rests or leaves."""
        tried = set()
        while (state := self._noticed(state)).place % 2 and (speed := self.speed(state)):
            mark = self.marks[state.place // 2]
            orders = dict(mark.rising if speed > 0 else mark.falling)
            commands = tuple(orders.get(index, command) for index, command in enumerate(state.commands))
            if commands == state.commands:
                return state._replace(place=state.place + (1 if speed > 0 else -1))
            tried.add(state.commands)
            if commands in tried:
                raise self._chatter(state, mark)
            state = state._replace(commands=commands)
        return state

    def _chatter(self, state: State, mark: Mark) -> InputError:
        message = _(
            "The controller chatters for ever at {level}: each command there sends the variable back across it. Move the two thresholds apart.",
            level=f"{float(mark.level):g}",
        )
        if stuck := [
            _("{name} {state}", name=n, state=state.condition(i))
            for i, n in enumerate(self.names)
            if state.stuck[i] is not None
        ]:
            message = _("{sentence} It happens with: {names}.", sentence=message, names=stuck)
        return InputError(message, mark.source)

    def start(self, stuck: dict[int, bool] | None = None) -> State:
        place = sum(2 * (mark.level < self.initial) + (mark.level == self.initial) for mark in self.marks)
        return self._settled(State(place, self.commands, tuple(map((stuck or {}).get, range(len(self.names))))))

    def arrived(self, state: State) -> State:
        """The variable reaches the mark ahead."""
        index = self.ahead(state)
        assert index is not None
        mark, there = self.marks[index], state._replace(place=2 * index + 1)
        if mark.limit is not None:
            return there
        there = self._settled(there)
        calls = mark.alarm * self.speed(state) > 0 and self.crews and there.evident and there.crew is Crew.AWAY
        return there._replace(crew=Crew.CALLED) if calls else there

    def failed(self, state: State, component: int, on: bool) -> State:
        return self._settled(state._replace(stuck=(*state.stuck[:component], on, *state.stuck[component + 1 :])))

    def repaired(self, state: State, component: int) -> State:
        stuck = (*state.stuck[:component], None, *state.stuck[component + 1 :])
        return self._settled(
            state._replace(stuck=stuck, evident=state.evident - {component}, repairing=state.repairing - {component})
        )

    def crew_came(self, state: State) -> State:
        return self._settled(state._replace(crew=Crew.WORKING))
