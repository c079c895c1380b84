"""Random systems, and their quantities from a chain with a state for every set of failures.

Nothing here comes from symrel: a system is handed to it as the text of a model file.
"""

from dataclasses import dataclass
from itertools import product

import mpmath as mp

NAMES = ("A", "B", "C", "D", "E")
# Pairs whose letters and digits are the same, and names that a derivation would give to something else.
ODD_NAMES = ("L1_12", "L11_2", "S", "G1", "a-b", "a_b", "ab", "sb", "rS")


@dataclass
class Drawn:
    """`rates` hold each component's failure rate and repair rate, in the order of repair."""

    text: str
    works: object
    rates: dict
    crews: int | None
    time: float


def _gate(generator, names, depth, negating):
    """A nested tuple of a threshold of working parts, whether it is negated, and the parts."""
    if depth == 0 or generator.random() < 0.3:
        return generator.choice(names)
    parts = [_gate(generator, names, depth - 1, negating) for _part in range(generator.randint(1, 3))]
    need = generator.randint(1, len(parts))
    return need, negating and need in (1, len(parts)) and generator.random() < 0.3, parts


def _gate_works(node, failed):
    if isinstance(node, str):
        return node not in failed
    return (sum(_gate_works(part, failed) for part in node[2]) >= node[0]) != node[1]


def _leaves(node):
    return [node] if isinstance(node, str) else [leaf for part in node[2] for leaf in _leaves(part)]


def _as_blocks(node):
    if isinstance(node, str):
        return node
    need, _negated, parts = node
    head = "series(" if need == len(parts) else "parallel(" if need == 1 else f"k_of_n({need}, "
    return head + ", ".join(map(_as_blocks, parts)) + ")"


def _as_events(node):
    if isinstance(node, str):
        return node
    need, negated, parts = node
    head = "or(" if need == len(parts) else "and(" if need == 1 else f"k_of_n({len(parts) - need + 1}, "
    return "n" * negated + head + ", ".join(map(_as_events, parts)) + ")"


def _network(generator, names):
    nodes = ["in", "out", "x", "y"]
    while True:
        links = [(name, *generator.sample(nodes, 2), generator.random() < 0.25) for name in names]

        def works(failed, links=links):
            reached = {"in"}
            for _round, (name, a, b, one_way) in product(nodes, links):
                if name not in failed and (a in reached or (b in reached and not one_way)):
                    reached |= {a, b}
            return "out" in reached

        if works(()):
            ends = (f"from: {a}, to: {b}" if one_way else f"between: [{a}, {b}]" for _name, a, b, one_way in links)
            rows = "".join(f"  - {{component: {name}, {end}}}\n" for name, end in zip(names, ends, strict=True))
            return f"kind: network\nsource: in\nsink: out\nlinks:\n{rows}components:\n", works


def draw(generator, most=4):
    names = generator.sample(ODD_NAMES if generator.random() < 0.3 else NAMES, generator.randint(1, most))
    kind = generator.choice(["blocks", "network", "fault_tree"])
    if kind == "network":
        text, works = _network(generator, names)
    else:
        top = _gate(generator, names, 2, kind == "fault_tree" and generator.random() < 0.4)
        names = [name for name in names if name in _leaves(top)]
        text = f"kind: blocks\nsystem: {_as_blocks(top)}\ncomponents:\n"
        if kind == "fault_tree":
            text = f"kind: fault_tree\ntop: T\ngates:\n  T: or({_as_events(top)})\nevents:\n"

        def works(failed):
            return _gate_works(top, failed)

    repaired, rates = generator.random() < 0.7, {}
    for name in names:
        rate, hours = generator.choice([0, 0.01, 0.01, 0.02, 0.05, 0.3]), generator.choice([2, 2, 5, 40])
        failure = generator.choice([f"{rate} /h", f"{24 * rate:.10g} /day"])
        repair = generator.choice([f"repair_time: {hours} h", f"repair_rate: {1 / hours} /h"])
        text += f"  {name}: {{failure_rate: {failure}{f', {repair}' * repaired}}}\n"
        rates[name] = (mp.mpf(str(rate)), mp.mpf(repaired) / hours)
    crews = generator.choice([None, 1, 1, 2]) if repaired else None
    return Drawn(text + f"values: {{t: 7 h}}\n{f'crews: {crews}' * bool(crews)}", works, rates, crews, 7)


def _generator(system, states, stopped):
    matrix = mp.zeros(len(states))
    for row, failed in enumerate(states):
        if stopped and not system.works(failed):
            continue
        served = [name for name in system.rates if name in failed][: system.crews]
        for name, (failure, repair) in system.rates.items():
            rate = failure if name not in failed else repair * (name in served)
            if rate:
                matrix[row, states.index(failed ^ {name})] += rate
                matrix[row, row] -= rate
    return matrix


def quantities(system):
    """In hours. One that does not exist is left out."""
    with mp.workdps(40):
        failing = [name for name, (rate, _repair) in system.rates.items() if rate]
        states = [
            frozenset(name for name, down in zip(failing, downs, strict=True) if down)
            for downs in product((False, True), repeat=len(failing))
        ]
        up = [index for index, failed in enumerate(states) if system.works(failed)]
        down = [index for index in range(len(states)) if index not in up]
        running, stopped = (_generator(system, states, stop) for stop in (False, True))
        repaired = all(repair for _rate, repair in system.rates.values())
        # Without repair, a top event is asked of the time itself, which differs only where a failure can help.
        reached = mp.expm((stopped if repaired else running) * system.time)
        found = {
            "reliability": mp.fsum(reached[0, index] for index in up),
            "unreliability": mp.fsum(reached[0, index] for index in down),
        }
        if down:
            inside = mp.matrix([[-stopped[i, j] + (i == j) * mp.mpf(10) ** -30 for j in up] for i in up] or 1)
            found["mttf"] = mp.lu_solve(inside, mp.ones(len(up), 1))[0] if 0 in up else mp.mpf(0)
        if repaired:
            reached = mp.expm(running * system.time)
            found["point-availability"] = mp.fsum(reached[0, index] for index in up)
            balance = running.T
            balance[0, :] = mp.ones(1, len(states))
            steady = mp.lu_solve(balance, mp.eye(len(states))[:, 0])
            a, u = (mp.fsum(steady[index] for index in side) for side in (up, down))
            f = mp.fsum(steady[i] * running[i, j] for i in up for j in down)
            found |= {"availability": a, "unavailability": u, "frequency": f}
            if f:
                found |= {"up-time": a / f, "down-time": u / f, "cycle-time": 1 / f}
                found |= {"failure-rate": f / a, "repair-time": u / f, "repair-rate": f / u}
        return {name: float(value) for name, value in found.items()}
