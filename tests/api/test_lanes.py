import sys
import threading
import time
from contextlib import suppress

import pytest
from classroom import ENDLESS

from symrel.api.budget import Overrun, limited, uncounted
from symrel.api.lanes import Busy, Lane
from symrel.api.pool import Job
from symrel.problems.shelf import Shelf

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs interval timers")

HARD = {"expected": "lambda", "answer": ENDLESS}


def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


def test_only_the_counted_part_of_a_job_uses_its_budget():
    with limited(0.1), uncounted():
        spin(0.2)
    with pytest.raises(Overrun), limited(0.05):
        with uncounted():
            pass
        spin(5)


def test_a_job_that_swallows_the_overrun_gives_no_result():
    with pytest.raises(Overrun), limited(0.02), suppress(BaseException):
        spin(5)


def test_a_worker_that_was_stopped_at_many_points_still_marks_rightly():
    lane = Lane(1, line=1, patience=30)
    try:
        for turn in range(1, 30):
            assert lane.run(Job("check", HARD, Shelf(), turn / 500)) == {"overrun": True}
            for answer, verdict in (
                (rf"\int_0^\infty {turn}e^{{-a t}} dt", "correct"),
                (f"{turn}/a+a/10^40", "incorrect"),
            ):
                request = {"expected": f"{turn}/a", "answer": answer}
                lane.run(Job("check", request, Shelf(), turn / 5000))
                assert lane.run(Job("check", request, Shelf()))["verdict"] == verdict
    finally:
        lane.close()


def test_a_full_lane_refuses_at_once():
    lane = Lane(1, line=0, patience=30, seconds=2)
    holder = threading.Thread(target=lane.run, args=[Job("check", HARD, Shelf())])
    holder.start()
    try:
        while lane._idle:
            time.sleep(0.01)
        with pytest.raises(Busy):
            lane.run(Job("check", HARD, Shelf()))
    finally:
        holder.join()
        lane.close()
