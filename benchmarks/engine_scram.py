"""The top probability of fault trees, beside the `scram` program."""

import math
import os
import shutil
import subprocess
from functools import partial
from operator import attrgetter
from pathlib import Path
from xml.etree import ElementTree

from engine_timing import Timing, Work, best, print_head, print_row, rounded

from symrel.models import Request, model_from
from symrel.models.systems.diagram import Pair, in_floats
from symrel.models.systems.evaluation import Evaluation
from symrel.models.systems.mission import chances_of
from symrel.models.systems.structure import Node, dual
from symrel.reading.documents import Document
from symrel.reading.open_psa import read_open_psa

LARGE_TREES = ("cea9601", "edfpa14o")
_ROUNDS = 3
_RUNS = 4
# scram prints six digits.
_AGREEMENT = 1e-5


def _run(*arguments: object) -> tuple[float, bytes]:
    """scram's processor time, and its report."""
    with subprocess.Popen(["scram", *map(str, arguments)], stdout=subprocess.PIPE) as process:
        report = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, report


def by_scram(path: Path) -> Timing:
    """Without its start and the reading of the file, by whichever of two measures is the kinder to it.

    One is the time that it reports, which is by the clock and so grows on a busy machine. The other is its processor
    time, less that of a run that only checks the file.
    """
    # It cannot leave the cuts out, but those of one event cost it next to nothing.
    runs = [_run("--bdd", "--probability", "true", "--limit-order", 1, path) for _each in range(_RUNS)]
    reports = [ElementTree.fromstring(report) for _seconds, report in runs]
    reported = min(sum(float(each.text) for each in report.iterfind(".//calculation-time/*")) for report in reports)
    beyond = min(runs)[0] - min(_run("--validate", path)[0] for _each in range(_RUNS))
    # A difference that is small beside the start is noise.
    seconds = min(reported, beyond) if beyond > min(runs)[0] / 4 else reported
    return Timing(seconds, float(reports[0].find(".//sum-of-products").get("probability")))


def by_symrel(structure: Node, pairs: dict[str, Pair]) -> Work:
    # New gates, which remember nothing from an earlier run.
    fresh = dual(dual(structure))
    return lambda: Evaluation(fresh).pair(pairs)[1]


def whole_derivation(document: Document) -> Work:
    model = model_from(document)
    return lambda: model.derive(Request("unreliability")).results[0].value


def ratio(own: Timing, peer: Timing, most: float | None) -> str:
    shown = rounded(own.seconds / peer.seconds)
    return (
        shown
        if most is None
        else f"{shown} ({most})"
        if own.seconds <= most * peer.seconds
        else f"**{shown}** ({most})"
    )


def beside_scram(folder: Path) -> None:
    if not shutil.which("scram"):
        print("\nscram is not installed; Debian has a package of that name.")
        return
    print_head("Fault trees beside scram", "Tree", "symrel", "Whole derivation", "scram", "symrel ÷ scram (at most)")
    others = []
    for path in sorted(folder.glob("*.xml")):
        model = model_from(document := read_open_psa(path))
        ours = partial(by_symrel, model.system.structure, in_floats(chances_of(model.system, model.parameters)))
        # In turns, so that a busy spell meets both.
        rounds = [(best(ours), by_scram(path)) for _round in range(_ROUNDS)]
        own, peer = (min(column, key=attrgetter("seconds")) for column in zip(*rounds, strict=True))
        whole = best(partial(whole_derivation, document), float)
        assert all(math.isclose(each.answer, peer.answer, rel_tol=_AGREEMENT) for each in (own, whole)), path
        print_row([path.stem, own, whole, peer, ratio(own, peer, 2 if path.stem in LARGE_TREES else None)])
        others += [] if path.stem in LARGE_TREES else [(own, whole, peer)]
    if others:
        own, whole, peer = (Timing(sum(each.seconds for each in column), True) for column in zip(*others, strict=True))
        print_row([f"the {len(others)} others together", own, whole, peer, ratio(own, peer, 1)])
