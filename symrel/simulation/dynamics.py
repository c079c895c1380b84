"""The histories of a process. Time jumps from event to event, and over whole cycles of the controller."""

import threading
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..messages import TooLarge, _
from ..models.process.model import Process
from ..models.process.rules import State
from .automaton import MOST_STATES, Automaton
from .batches import Generator, batch_size
from .laws import NEVER, Law, Laws, life_of, repair_of

MAX_EVENTS = 50_000


class Event(NamedTuple):
    """`clock` is the one that ran out, or None on reaching a mark. With `laps`, so many cycles of `legs` were passed over."""

    time: float
    level: float
    state: State
    clock: int | None = None
    laps: int = 0
    legs: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Outcomes:
    """For each history the limit that it reached, or −1, and when it ended."""

    limits: np.ndarray
    times: np.ndarray
    events: list[Event] = field(default_factory=list)


class Dynamics:
    """A process in numbers, which runs batches of its histories."""

    def __init__(self, process: Process, horizon: float) -> None:
        self.process, self.horizon = process, horizon
        lives = [life_of(component, process.parameters) for component in process.components]
        repairs = [
            repair_of(c, process.parameters) if process.installation.crews else NEVER for c in process.components
        ]
        self._laws = Laws([*lives, *repairs, Law("fixed", float(process.reaction_time)), NEVER])
        self._stuck_on = np.array([*process.stuck_on, 0])
        self.batch = batch_size(8 * (len(lives) + 1))
        self._own = threading.local()

    def _automaton(self) -> Automaton:
        """Each thread has its own. No result depends on how one numbers its states."""
        if not hasattr(self._own, "automaton") or len(self._own.automaton.states) > MOST_STATES:
            self._own.automaton = Automaton(self.process)
        return self._own.automaton

    def run(self, generator: Generator, size: int, watched: int | None = None) -> Outcomes:
        """`watched` is a history whose events are kept."""
        automaton, found = self._automaton(), Outcomes(np.full(size, -1, np.int8), np.empty(size))
        tables = automaton.tables
        # A limit that is reached exactly at the end counts, whatever the rounding.
        horizon = self.horizon * (1 + 1e-12)
        rows, state = np.arange(size), np.full(size, automaton.first)
        time: np.ndarray = np.zeros(size)
        level = np.full(size, float(automaton.installation.initial))
        clocks = self._laws.draw(generator, tables["clocks"][state])
        clock = clocks.argmin(axis=1)
        due = np.minimum(clocks[rows, clock], horizon)
        found.events.append(Event(0, float(automaton.installation.initial), automaton.states[automaton.first]))
        for _step in range(MAX_EVENTS):
            laps = np.floor((due - time) * tables["frequency"][state])
            time = np.minimum(time + laps * tables["period"][state], due)
            goal = tables["goal"][state]
            arrival = time + (goal - level) * tables["slowness"][state]
            arrives = arrival < due
            seen = np.flatnonzero(rows == watched) if watched is not None else ()
            for i in (i for i in seen if laps[i]):
                legs = tuple(automaton.lap(state[i]))
                found.events.append(Event(time[i], level[i], automaton.states[state[i]], laps=int(laps[i]), legs=legs))
            level = np.where(arrives, goal, level + (due - time) * tables["speed"][state])
            time = np.minimum(arrival, due)
            over = ~arrives & (due >= horizon)
            following = np.where(arrives, tables["arrival"][state], state)
            rung = np.flatnonzero(~(arrives | over))
            on = generator.random(len(rung)) < self._stuck_on[clock[rung]]
            following[rung] = automaton.after(state[rung], clock[rung], on)
            for i in seen:
                ran_out = None if arrives[i] or over[i] else int(clock[i])
                found.events.append(Event(time[i], level[i], automaton.states[following[i]], ran_out))

            # A clock starts anew whenever its law changes.
            changed = np.concatenate([rung, np.flatnonzero(arrives & tables["calls"][state])])
            laws, own = tables["clocks"][following[changed]], clocks[rows[changed]]
            history, which = np.nonzero(laws != tables["clocks"][state[changed]])
            own[history, which] = time[changed[history]] + self._laws.draw(generator, laws[history, which])
            clocks[rows[changed]] = own
            clock[changed] = soonest = own.argmin(axis=1)
            due[changed] = np.minimum(own[np.arange(len(own)), soonest], horizon)

            limit = tables["limit"][following]
            ended = over | (limit >= 0)
            done, kept = np.flatnonzero(ended), np.flatnonzero(~ended)
            found.limits[rows[done]], found.times[rows[done]] = limit[done], time[done]
            if not len(kept):
                return found
            rows, state, time, level, clock, due = (a[kept] for a in (rows, following, time, level, clock, due))
        raise TooLarge(_("A history has more than {limit} events. Shorten t.", limit=MAX_EVENTS))
