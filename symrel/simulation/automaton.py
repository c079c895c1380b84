"""An installation's rules as tables, filled in as histories reach new states, so that a step of every history is a look-up."""

import math

import numpy as np

from ..models.process.model import Process
from ..models.process.rules import Crew, State

# An automaton that has grown beyond this is thrown away after its batch.
MOST_STATES = 200_000


class Automaton:
    """Each component has a clock for its life or its repair, and the last clock is the crew's.

    For each state, `clocks` gives their laws: the lives, then the repairs, then the reaction, and last “never”.
    `period` is the length of the cycle that the state lies on while no clock runs out, or 0.
    """

    def __init__(self, process: Process) -> None:
        self.installation, self.limits = process.installation, process.limits
        self.count = len(self.installation.names)
        self.states: list[State] = []
        self._numbers: dict[State, int] = {}
        self._columns = {
            "speed": (np.float64, (), 0),
            "slowness": (np.float64, (), 1),
            "goal": (np.float64, (), math.inf),
            "period": (np.float64, (), 0),
            "frequency": (np.float64, (), 0),
            "arrival": (np.intp, (), -1),
            "calls": (np.bool_, (), False),
            "limit": (np.int8, (), -1),
            "clocks": (np.int8, (self.count + 1,), -1),
            "outcomes": (np.int32, (self.count + 1, 2), -1),
        }
        self.tables: dict[str, np.ndarray] = {
            name: np.full((64, *shape), empty, kind) for name, (kind, shape, empty) in self._columns.items()
        }
        self.first = self.number(self.installation.start())

    def _added(self, state: State) -> int:
        number = self._numbers[state] = len(self.states)
        self.states.append(state)
        if number == len(self.tables["speed"]):
            for name, (_kind, _shape, empty) in self._columns.items():
                self.tables[name] = np.concatenate([self.tables[name], np.full_like(self.tables[name], empty)])
        never, limit = 2 * self.count + 1, self.installation.limit(state)
        laws = [
            i if stuck is None else self.count + i if i in state.repairing else never
            for i, stuck in enumerate(state.stuck)
        ]
        self.tables["clocks"][number] = [*laws, 2 * self.count if state.crew is Crew.CALLED else never]
        self.tables["limit"][number] = -1 if limit is None else self.limits.index(limit)
        self.tables["speed"][number] = self.installation.speed(state)
        return number

    def number(self, state: State) -> int:
        """With a new state come all that follow from it while no clock runs out."""
        if state in self._numbers:
            return self._numbers[state]
        first = current = self._added(state)
        while (ahead := self.installation.ahead(self.states[current])) is not None:
            following = self.installation.arrived(self.states[current])
            known = following in self._numbers
            arrival = self._numbers[following] if known else self._added(following)
            tables = self.tables
            tables["arrival"][current], tables["goal"][current] = arrival, self.installation.marks[ahead].level
            tables["slowness"][current] = 1 / tables["speed"][current]
            tables["calls"][current] = (tables["clocks"][current] != tables["clocks"][arrival]).any()
            if known:
                if arrival >= first:
                    period = sum(time for time, _level in self.lap(arrival))
                    tables["period"][arrival : current + 1], tables["frequency"][arrival : current + 1] = (
                        period,
                        1 / period,
                    )
                break
            current = arrival
        return first

    def lap(self, number: int) -> list[tuple[float, float]]:
        """The legs of a cycle: how long each takes, and the level at which it ends."""
        legs, current = list[tuple[float, float]](), number
        while not legs or current != number:
            state = self.states[current]
            below, above = self.installation.marks[state.place // 2 - 1 : state.place // 2 + 1]
            legs.append(
                (
                    float((above.level - below.level) / abs(self.installation.speed(state))),
                    float(self.tables["goal"][current]),
                )
            )
            current = int(self.tables["arrival"][current])
        return legs

    def _after(self, state: State, clock: int, on: bool) -> State:
        if clock == self.count:
            return self.installation.crew_came(state)
        return (
            self.installation.failed(state, clock, on)
            if state.stuck[clock] is None
            else self.installation.repaired(state, clock)
        )

    def after(self, states: np.ndarray, clocks: np.ndarray, on: np.ndarray) -> np.ndarray:
        """The states that follow when these clocks run out; `on` says how a failing component sticks."""
        cells = (states * (self.count + 1) + clocks) * 2 + on
        found = self.tables["outcomes"].ravel()[cells]
        if len(missing := np.unique(cells[found < 0])):
            for state, clock, way in zip(*np.unravel_index(missing, self.tables["outcomes"].shape), strict=True):
                following = self.number(self._after(self.states[state], int(clock), bool(way)))
                self.tables["outcomes"][state, clock, way] = following
            found = self.tables["outcomes"].ravel()[cells]
        return found
