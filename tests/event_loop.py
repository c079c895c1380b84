"""A process, one history and one event at a time, in plain Python. It shares no code with the product."""

import math
import random

TANK = {
    "initial": 0.0,
    "drift": 0.0,
    "flows": [0.6, 0.6, -0.6],
    "commands": [True, False, True],
    "lives": [lambda rng, rate=rate: rng.expovariate(rate) for rate in (0.004566, 0.005714, 0.003125)],
    "stuck_on": [0.5, 0.5, 0.5],
    "repairs": [lambda rng: rng.expovariate(1 / 5)] * 3,
    # By level: the direction in which it acts (0 for both), and its commands.
    "thresholds": {
        -1: (0, {0: True, 1: True, 2: False}),
        0: (0, {0: True, 1: False, 2: True}),
        1: (0, {0: False, 1: False, 2: True}),
    },
    "limits": {-3: "dry-out", 3: "overflow"},
    "emergency": (-1, 1),
    "reaction": 1.0,
    "crews": 0,
}


def history(plant, horizon, rng):
    """The limit that is reached and when, or None."""
    flows, commands = plant["flows"], list(plant["commands"])
    levels = sorted({*plant["thresholds"], *plant["limits"], *plant["emergency"]})
    every = range(len(flows))
    stuck, clocks = [None] * len(flows), [life(rng) for life in plant["lives"]]
    time, level, crew_due, on_site, evident, repairing = 0.0, plant["initial"], math.inf, False, set(), set()
    while True:
        speed = plant["drift"] + sum(flows[i] for i in every if (commands[i] if stuck[i] is None else stuck[i]))
        goal, arrival = None, math.inf
        if abs(speed) > 1e-9:
            goal = min(x for x in levels if x > level) if speed > 0 else max(x for x in levels if x < level)
            arrival = time + (goal - level) / speed
        due = min(*clocks, crew_due)
        if min(due, arrival) > horizon:
            return None
        entered = False
        if arrival < due:
            time, level = arrival, goal
            if level in plant["limits"]:
                return plant["limits"][level], time
            way, orders = plant["thresholds"].get(level, (0, {}))
            if way * speed >= 0:
                for i, on in orders.items():
                    commands[i] = on
            entered = level == plant["emergency"][speed > 0]
        else:
            level += speed * (due - time) if goal is not None else 0
            time = due
            if due == crew_due:
                crew_due, on_site = math.inf, True
            elif stuck[i := clocks.index(due)] is None:
                stuck[i], clocks[i] = rng.random() < plant["stuck_on"][i], math.inf
            else:
                stuck[i], clocks[i] = None, time + plant["lives"][i](rng)
                evident.remove(i)
                repairing.remove(i)
        if plant["crews"]:
            evident |= {i for i in every if stuck[i] not in (None, commands[i])}
            if entered and evident and not on_site and crew_due == math.inf:
                crew_due = time + plant["reaction"]
            while on_site and evident - repairing and len(repairing) < plant["crews"]:
                repairing.add(i := min(evident - repairing))
                clocks[i] = time + plant["repairs"][i](rng)
            on_site = bool(repairing)


def shares(plant, horizon, histories, seed=1):
    rng, counts = random.Random(seed), dict.fromkeys(plant["limits"].values(), 0)
    for _history in range(histories):
        if end := history(plant, horizon, rng):
            counts[end[0]] += 1
    return {name: count / histories for name, count in counts.items()}
