"""The hold-up tank against a plain Python event loop of the same model, and the memory of a run against its length."""

import math
import sys
import time
import tracemalloc
from importlib.resources import files
from pathlib import Path

import symrel

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from event_loop import TANK, shares

HISTORIES, LOOP_HISTORIES, ROUNDS = 2_000_000, 100_000, 3
TARGET = 20


def best(work):
    runs = []
    for _round in range(ROUNDS):
        start = time.perf_counter()
        result = work()
        runs.append(time.perf_counter() - start)
    return min(runs), result


def speed(tank, policy, crews):
    loop, expected = best(lambda: shares(TANK | {"crews": crews}, 1000, LOOP_HISTORIES))
    loop *= HISTORIES / LOOP_HISTORIES
    cells = [f"{loop:.1f}"]
    for workers in (1, None):
        seconds, found = best(
            lambda n=workers: tank.simulate(histories=HISTORIES, set={"maintenance": policy}, workers=n)
        )
        for result in found.json()["results"]:
            share = expected[result["name"]]
            if abs(result["value"] - share) > 4 * math.sqrt(share * (1 - share) / LOOP_HISTORIES):
                sys.exit(f"The two disagree on {result['name']}: {result['value']} and {share}.")
        cells += [f"{seconds:.2f}", f"{loop / seconds:.0f}"]
    print(f"| {policy} | {' | '.join(cells)} |")
    return loop / seconds


def peak(tank, histories):
    tracemalloc.start()
    tank.simulate(histories=histories)
    highest = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return highest / 1e6


def main():
    tank = symrel.load(str(files("symrel_exercises") / "models" / "tank.yaml"))
    print(
        "| Maintenance | Plain loop (s) | One thread (s) | Ratio | All cores (s) | Ratio |\n|---|---|---|---|---|---|"
    )
    ratio = speed(tank, "none", 0)
    speed(tank, "serial", 1)
    print(f"\nThe target for the first row is {TARGET}: {'met' if ratio >= TARGET else 'MISSED'}.")
    few, many = peak(tank, HISTORIES // 10), peak(tank, 10 * HISTORIES)
    print(f"Peak memory: {few:.0f} MB for {HISTORIES // 10} histories, {many:.0f} MB for 100 times as many.")


if __name__ == "__main__":
    main()
