"""symrel alone: each family at ten times its size, and whole runs of `symrel derive`."""

import ctypes
import gc
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any

import engine_models as models
from engine_chains import chain_of_numbers
from engine_timing import in_child, print_head, print_row, rounded

from symrel.messages import TooLarge
from symrel.models import Model, Request, model_from
from symrel.models.markov.model import MarkovModel
from symrel.reading.documents import Document, uncollected
from symrel.reading.open_psa import read_open_psa

_STARTS = 10


def _loaded(made: Any, numbers: bool) -> Model:
    if numbers:
        chain = chain_of_numbers(made)
        return MarkovModel(parameters=chain.parameters, chain=chain)
    return model_from(Document(made.document() if isinstance(made, models.Diagram) else made))


def _cost(make: Callable[[], Any], quantity: str, numbers: bool) -> str:
    """The time of a derivation, and by how much it raised the peak of memory."""
    with uncollected():
        model = _loaded(make(), numbers)
    gc.freeze()
    # Memory that is free but still held would hide what the derivation takes.
    ctypes.CDLL(None).malloc_trim(0)

    def job() -> str:
        memory, start, ending = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time(), ""
        try:
            model.derive(Request(quantity))
        except TooLarge:
            ending = ", refused"
        megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory) / 1024
        return f"{rounded((time.process_time() - start) * 1000)} ms, {rounded(megabytes)} MB{ending}"

    return str(in_child(job))


def growth(folder: Path | None) -> None:
    print_head("At ten times the size", "Family", "Quantity", "Sizes", "Usual", "Larger")
    families: list[tuple[str, str, Callable[[int], Any], int, int]] = [
        ("units with one crew", "mttf", lambda count: models.distinct_units(count, 1), 4, 7),
        ("independent units", "unavailability", models.distinct_units, 8, 11),
        ("independent units", "mttf", models.distinct_units, 8, 11),
        ("birth-death, states", "unavailability", models.birth_death, 200, 2000),
        ("birth-death, states", "mttf", models.birth_death, 200, 2000),
        ("stiff units with one crew", "mttf", lambda count: models.stiff_units(count, 1), 12, 15),
        ("stiff random, states", "mttf", models.stiff_random, 4000, 40_000),
        ("stiff banded, states", "mttf", models.stiff_band, 10**5, 10**6),
        ("stiff clusters, states", "unavailability", models.stiff_clusters, 10**5, 10**6),
        ("bridges", "reliability", models.bridges, 100, 1000),
        ("half out of n", "reliability", lambda count: models.voting(count // 2, count), 100, 1000),
        ("blocks", "reliability", models.blocks, 1000, 10_000),
        ("grid of 8 columns, rows", "reliability", lambda rows: models.grid(rows, 8), 8, 80),
        ("square grid, side", "reliability", lambda side: models.grid(side, side), 8, 25),
    ]
    if folder and (path := folder / "baobab3.xml").exists():
        copies = partial(models.side_by_side, read_open_psa(path).data)
        families += [("copies of baobab3", quantity, copies, 1, 8) for quantity in ("unreliability", "cuts")]
    for name, quantity, make, *sizes in families:
        costs = [in_child(partial(_cost, partial(make, size), quantity, "stiff" in name)) for size in sizes]
        print_row([name, quantity, "{:,} and {:,}".format(*sizes), *costs])


def _seconds(*arguments: object) -> float:
    """Of a whole Python process, by the clock."""
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def commands() -> None:
    print_head("From a file, as a whole process", "Model", "Quantity", "File (MB)", "Seconds")
    for name, quantity, make in (
        ("4 units, one crew", "mttf", lambda: models.distinct_units(4, 1).document()),
        ("8 independent units", "mttf", lambda: models.distinct_units(8).document()),
        ("birth-death, 200", "steady-state", lambda: models.birth_death(200).document()),
        ("random, 4,000", "mttf", lambda: models.stiff_random(4000).document()),
        ("banded, 100,000", "mttf", lambda: models.stiff_band(100_000).document()),
        ("100 bridges", "reliability", lambda: models.bridges(100)),
        ("1,000 blocks", "reliability", lambda: models.blocks(1000)),
        ("8×8 grid", "reliability", lambda: models.grid(8, 8)),
    ):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "model.json")).write_text(json.dumps(make()))
            seconds = _seconds("-m", "symrel", "derive", path, quantity)
            print_row([name, quantity, rounded(path.stat().st_size / 1e6), rounded(seconds)])


def start_up() -> None:
    print_head("Start-up", "Command", "Seconds", "`import sympy`", "Ratio (2)")
    folder = Path(str(files("symrel_exercises"))) / "models"
    for name, quantity in (("two-alternators", "mttf"), ("bridge", "reliability")):
        runs = [("-m", "symrel", "derive", folder / f"{name}.yaml", quantity), ("-c", "import sympy")]
        own, peer = map(min, zip(*([_seconds(*run) for run in runs] for _start in range(_STARTS)), strict=True))
        ratio = f"{own / peer:.2f}"
        print_row(
            [
                f"`derive {name}.yaml {quantity}`",
                f"{own:.2f}",
                f"{peer:.2f}",
                ratio if own <= 2 * peer else f"**{ratio}**",
            ]
        )
