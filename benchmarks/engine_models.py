"""The families of models that the engine is measured on, as plain data that every contender is given."""

import itertools
import random
import re
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Diagram:
    """A bare state diagram that starts in state 0. Rates are texts."""

    size: int
    rates: dict[tuple[int, int], str]
    down: list[int]

    def document(self) -> dict[str, Any]:
        return {
            "kind": "markov",
            "states": [f"s{state}" for state in range(self.size)],
            "down": [f"s{state}" for state in self.down],
            "transitions": [{"from": f"s{a}", "to": f"s{b}", "rate": rate} for (a, b), rate in self.rates.items()],
        }


def _shuffled(size: int, rates: dict[tuple[int, int], str], down: list[int]) -> Diagram:
    """Neither the numbers of the states nor the order of the transitions give the structure away."""
    generator = random.Random(size)
    number = [0, *generator.sample(range(1, size), size - 1)]
    edges = generator.sample(list(rates), len(rates))
    return Diagram(size, {(number[a], number[b]): rates[a, b] for a, b in edges}, [number[state] for state in down])


def units(failing: list[str], repairing: list[str], crews: int | None = None, fatal: int | None = None) -> Diagram:
    """Units of which the first failed are repaired first. The system is down with `fatal` of them, or all, failed."""
    count, rates = len(failing), {}
    for state in range(2**count):
        failed = [unit for unit in range(count) if state >> unit & 1]
        rates |= {(state, state | 1 << unit): failing[unit] for unit in range(count) if unit not in failed}
        rates |= {(state, state ^ 1 << unit): repairing[unit] for unit in failed[:crews]}
    return _shuffled(2**count, rates, [state for state in range(2**count) if state.bit_count() >= (fatal or count)])


def distinct_units(count: int, crews: int | None = None) -> Diagram:
    return units(*([f"{base}_{unit + 1}" for unit in range(count)] for base in ("lambda", "mu")), crews)


def birth_death(size: int, distinct: bool = False) -> Diagram:
    """Equal units in parallel with one crew; or, if `distinct`, a symbol for every transition."""
    rates = {}
    for state in range(size - 1):
        rates[state, state + 1] = f"lambda_{state + 1}" if distinct else f"{size - 1 - state}*lambda"
        rates[state + 1, state] = f"mu_{state + 1}" if distinct else "mu"
    return _shuffled(size, rates, [size - 1])


def _drawn(generator: random.Random, scale: float) -> str:
    return f"{scale * generator.uniform(1, 3):.2e}"


def stiff_units(count: int, crews: int | None) -> Diagram:
    """Down with five units failed, which the rates make about 10⁻¹⁵ likely."""
    generator = random.Random(count)
    scale = 3 / 10**3 / count / (1 if crews is None else 2)
    return units(
        [_drawn(generator, scale) for _ in range(count)], [_drawn(generator, 1) for _ in range(count)], crews, 5
    )


def stiff_random(size: int) -> Diagram:
    """Six levels of damage, with random moves within a level, rare ones to the next and quick ones back."""
    generator, rates = random.Random(size), {}
    levels = [range(size * level // 6, size * (level + 1) // 6) for level in range(6)]
    for index, level in enumerate(levels):
        for state in level:
            rates[state, state + 1 if state + 1 in level else level[0]] = _drawn(generator, 1)
            for other, scale in ((index, 1), (index + 1, 1e-3), (index - 1, 1)):
                if 0 <= other < 6 and (target := generator.choice(levels[other])) != state:
                    rates[state, target] = _drawn(generator, scale)
    return _shuffled(size, rates, list(levels[-1]))


def stiff_band(size: int, shuffled: bool = True, width: int = 3) -> Diagram:
    """Steps of up to `width` states either way, with five rare crossings on the way to the down states."""
    generator, rates = random.Random(size), {}
    for state, step in itertools.product(range(size), range(1, width + 1)):
        if state + step < size:
            rare = state * 6 // size != (state + step) * 6 // size
            rate = float(_drawn(generator, 1))
            # Rates that differed more each way would make the probabilities drift out of the range of floats.
            rates[state, state + step] = f"{rate * (1e-3 if rare else 1):.2e}"
            rates[state + step, state] = f"{rate * generator.uniform(0.99, 1.01):.2e}"
    return (_shuffled if shuffled else Diagram)(size, rates, [state for state in range(size) if state * 6 // size == 5])


def stiff_clusters(size: int, members: int = 20) -> Diagram:
    """Nearly decomposable: a tree of clusters, with quick moves inside each and rare ones between. The last are down."""
    generator, rates = random.Random(size), {}
    for cluster in range(size // members):
        states = range(cluster * members, (cluster + 1) * members)
        for state in states:
            for target in (state + 1 if state + 1 in states else states[0], *generator.sample(states, 2)):
                if target != state:
                    rates[state, target] = _drawn(generator, 1)
        if cluster:
            above = range((cluster - 1) // 4 * members, ((cluster - 1) // 4 + 1) * members)
            rates[generator.choice(above), generator.choice(states)] = _drawn(generator, 1e-6)
            rates[generator.choice(states), generator.choice(above)] = _drawn(generator, 1e-3)
    return _shuffled(size, rates, list(range(size - size // 20, size)))


def _reliabilities(names: list[str]) -> dict[str, str]:
    generator = random.Random(len(names))
    return {name: f"0.{generator.randint(900, 999)}" for name in names}


def _network(pairs: list[tuple[str, str]], source: str, sink: str) -> dict[str, Any]:
    names = [f"L{index + 1}" for index in range(len(pairs))]
    links = [{"component": name, "between": list(pair)} for name, pair in zip(names, pairs, strict=True)]
    return {"kind": "network", "source": source, "sink": sink, "links": links, "components": _reliabilities(names)}


def bridges(count: int) -> dict[str, Any]:
    pairs = []
    for index in range(count):
        start, upper, lower, end = f"n{index}", f"u{index}", f"v{index}", f"n{index + 1}"
        pairs += [(start, upper), (start, lower), (upper, lower), (upper, end), (lower, end)]
    return _network(pairs, "n0", f"n{count}")


def grid(rows: int, columns: int) -> dict[str, Any]:
    """From corner to corner."""
    pairs = [
        (f"n{row}x{column}", f"n{row + down}x{column + 1 - down}")
        for row, column, down in itertools.product(range(rows), range(columns), (0, 1))
        if row + down < rows and column + 1 - down < columns
    ]
    return _network(pairs, "n0x0", f"n{rows - 1}x{columns - 1}")


def voting(need: int, count: int) -> dict[str, Any]:
    names, generator = [f"C{index + 1}" for index in range(count)], random.Random(count)
    components = {name: f"0.{generator.randint(400, 700)}" for name in names}
    return {"kind": "blocks", "system": f"k_of_n({need}, {', '.join(names)})", "components": components}


def blocks(count: int) -> dict[str, Any]:
    """Stages in series, each of two branches in parallel: one of two blocks and one of three."""
    names = [f"C{index + 1}" for index in range(count)]
    stages = [
        f"parallel(series({', '.join(names[at : at + 2])}), series({', '.join(names[at + 2 : at + 5])}))"
        for at in range(0, count, 5)
    ]
    return {"kind": "blocks", "system": f"series({', '.join(stages)})", "components": _reliabilities(names)}


def side_by_side(tree: dict[str, Any], count: int) -> dict[str, Any]:
    """Copies of a fault tree under one OR gate."""

    def renamed(text: str, copy: int) -> str:
        return re.sub(
            r"[\w-]+", lambda m: f"{m[0]}c{copy}" if m[0] in tree["gates"] or m[0] in tree["events"] else m[0], text
        )

    gates = {renamed(name, copy): renamed(text, copy) for copy in range(count) for name, text in tree["gates"].items()}
    events = {renamed(name, copy): data for copy in range(count) for name, data in tree["events"].items()}
    gates["whole"] = f"or({', '.join(renamed(tree['top'], copy) for copy in range(count))})"
    return {"kind": "fault_tree", "top": "whole", "gates": gates, "events": events}
