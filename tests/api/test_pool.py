import gc
import multiprocessing
import os
import signal
import subprocess
import sys

import psutil
import pytest
from classroom import wait_until
from helpers import MODELS

from symrel.jobs.answers import CheckAnswer
from symrel.jobs.job import Refusal
from symrel.jobs.models import DeriveQuantity
from symrel.jobs.pool import Pool
from symrel.problems.source import ExerciseSource

EASY = CheckAnswer({"expected": "2*x", "answer": "x+x"}, ExerciseSource())
# sympy works on this integral for minutes.
ENDLESS = CheckAnswer(
    {"expected": "x", "answer": r"\int_0^x e^{\sin u}\tan(u^3)\ln(1+u^5)/(1+u^7) du"}, ExerciseSource()
)


def test_an_answer_that_runs_out_of_time_is_undecided_and_others_are_marked():
    with Pool(workers=2, seconds=3) as pool:
        replies = list(pool.run_all([ENDLESS, *[EASY] * 20]))
        assert [reply.verdict for reply in replies] == ["undecided", *["correct"] * 20]
        assert "limit" in replies[0].message
        assert pool.run(EASY).verdict == "correct"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_killed_workers_are_replaced():
    with Pool(workers=2) as pool:
        for _round in range(3):
            assert [reply.verdict for reply in pool.run_all([EASY] * 6)] == ["correct"] * 6
            for worker in multiprocessing.active_children():
                os.kill(worker.pid, signal.SIGKILL)
        assert pool.run(EASY).verdict == "correct"


def test_decision_diagrams_fit_the_limit_of_memory():
    request = {"model": (MODELS / "bridge.yaml").read_text(encoding="utf-8"), "quantity": "cuts"}
    with Pool(workers=1) as pool:
        for _again in range(60):
            assert len(pool.run(DeriveQuantity(request)).results[0]["value"]) == 4


@pytest.mark.parametrize("count", [4, 60])
def test_a_decision_diagram_is_let_go_without_waiting_for_a_collection(count):
    """Each holds two threads, and some dozens of those take all of a worker's memory."""
    pairs = ", ".join(f"and(E{n}, E{n + 1})" for n in range(count))
    request = {"model": f"kind: fault_tree\ntop: T\ngates:\n  T: or({pairs})\neach: {{reliability: 0.9}}"}

    threads = psutil.Process().num_threads
    # A library may start threads of its own when it is first used.
    DeriveQuantity(request | {"quantity": "unreliability"}).run()
    gc.collect()
    gc.disable()
    try:
        before = threads()
        for quantity in ("cuts", "unreliability") * 3:
            DeriveQuantity(request | {"quantity": quantity}).run()
        wait_until(lambda: threads() < before + 3)
    finally:
        gc.enable()


def test_a_faulty_request_is_refused_in_its_own_language():
    with Pool(workers=1) as pool:
        refusal = pool.run(CheckAnswer({"expected": "1", "lang": "pt"}, ExerciseSource()))
        assert isinstance(refusal, Refusal) and not refusal.withheld
        assert "“answer” e “working”" in refusal.cause


@pytest.mark.parametrize(
    ("sender", "heavy"),
    [
        ("symrel.cli.check, symrel.jobs.pool", {"sympy", "pydantic"}),
        ("symrel_server.app", {"symrel.models", "symrel.reading.lexer", "latex2sympy2_extended"}),
    ],
)
def test_the_sender_of_jobs_does_not_load_their_work(sender, heavy):
    loaded = subprocess.check_output([sys.executable, "-c", f"import sys, {sender}; print(*sys.modules)"], text=True)
    assert not heavy & set(loaded.split())
