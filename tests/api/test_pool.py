import multiprocessing
import os
import signal
import sys

import pytest
from helpers import MODELS

from symrel.api.pool import Job, Pool
from symrel.problems.shelf import Shelf

EASY = {"expected": "2*x", "answer": "x+x"}
# sympy works on this integral for minutes.
ENDLESS = {"expected": "x", "answer": r"\int_0^x e^{\sin u}\tan(u^3)\ln(1+u^5)/(1+u^7) du"}


def test_an_answer_that_runs_out_of_time_is_undecided_and_others_are_marked():
    with Pool(Shelf(), workers=2, seconds=3) as pool:
        replies = list(pool.check_all([ENDLESS, *[EASY] * 20]))
        assert [reply["verdict"] for reply in replies] == ["undecided", *["correct"] * 20]
        assert "limit" in replies[0]["message"]
        assert pool.check(EASY)["verdict"] == "correct"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_killed_workers_are_replaced():
    with Pool(Shelf(), workers=2) as pool:
        for _round in range(3):
            assert [reply["verdict"] for reply in pool.check_all([EASY] * 6)] == ["correct"] * 6
            for worker in multiprocessing.active_children():
                os.kill(worker.pid, signal.SIGKILL)
        assert pool.check(EASY)["verdict"] == "correct"


def test_decision_diagrams_fit_the_limit_of_memory():
    request = {"model": (MODELS / "bridge.yaml").read_text(encoding="utf-8"), "quantity": "cuts"}
    with Pool(Shelf(), workers=1) as pool:
        for _again in range(60):
            assert len(pool.run(Job("workbench.derive", request, Shelf()))["results"][0]["value"]) == 4
