import subprocess
import sys
import threading
import time
from contextlib import suppress

import pytest
from classroom import ENDLESS

from symrel.jobs.answers import CheckAnswer
from symrel.jobs.budget import Overrun, cpu_budget, uncounted
from symrel.jobs.job import OverBudget
from symrel.jobs.worker_queue import Busy, WorkerQueue
from symrel.problems.source import ExerciseSource

HARD = CheckAnswer({"expected": "lambda", "answer": ENDLESS}, ExerciseSource())


def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


def test_only_the_counted_part_of_a_job_uses_its_budget():
    with cpu_budget(0.1), uncounted():
        spin(0.2)
    with pytest.raises(Overrun), cpu_budget(0.05):
        with uncounted():
            pass
        spin(5)


WITHOUT_TIMERS = """
import signal, sys
for name in ("setitimer", "alarm", "SIGPROF", "SIGALRM", "ITIMER_PROF", "ITIMER_REAL", "pthread_kill"):
    vars(signal).pop(name, None)
from symrel.jobs.budget import Overrun, cpu_budget, kill_after
sys.platform = "win32"
try:
    with kill_after(30), cpu_budget(0.05):
        while True:
            pass
except Overrun:
    print("stopped", flush=True)
with kill_after(0.2):
    9**9**9
"""


def test_a_job_is_stopped_and_a_worker_ends_itself_without_the_timers_that_windows_lacks():
    ended = subprocess.run([sys.executable, "-c", WITHOUT_TIMERS], capture_output=True, text=True, timeout=60)
    assert ended.stdout == "stopped\n" and "Timeout" in ended.stderr


def test_a_job_that_swallows_the_overrun_gives_no_result():
    with pytest.raises(Overrun), cpu_budget(0.02), suppress(BaseException):
        spin(5)


def test_a_worker_that_was_stopped_at_many_points_still_marks_rightly():
    queue = WorkerQueue(1, line=1, patience=30)
    try:
        for turn in range(1, 30):
            with pytest.raises(OverBudget):
                queue.run(HARD, turn / 500)
            for answer, verdict in (
                (rf"\int_0^\infty {turn}e^{{-a t}} dt", "correct"),
                (f"{turn}/a+a/10^40", "incorrect"),
            ):
                job = CheckAnswer({"expected": f"{turn}/a", "answer": answer}, ExerciseSource())
                with suppress(OverBudget):
                    queue.run(job, turn / 5000)
                assert queue.run(job).verdict == verdict
    finally:
        queue.close()


def test_a_full_queue_refuses_at_once():
    queue = WorkerQueue(1, line=0, patience=30, seconds=2)
    holder = threading.Thread(target=queue.run, args=[HARD])
    holder.start()
    try:
        while queue._idle:
            time.sleep(0.01)
        with pytest.raises(Busy):
            queue.run(HARD)
    finally:
        holder.join()
        queue.close()


def test_a_privileged_job_passes_the_line_and_the_others_keep_their_order():
    queue, served = WorkerQueue(1, line=2, patience=30), []

    def wait(name, privileged):
        worker = queue._take(None, privileged)
        served.append(name)
        queue._give_back(worker)

    held, threads = queue._take(None, False), []
    for name in ("first", "second", "privileged"):
        threads.append(threading.Thread(target=wait, args=[name, name == "privileged"]))
        threads[-1].start()
        while len(queue._line) < len(threads):
            time.sleep(0.001)
    queue._give_back(held)
    for thread in threads:
        thread.join()
    assert (served, queue._idle) == (["privileged", "first", "second"], {0})


def test_a_job_takes_another_worker_if_its_usual_one_stays_busy_and_gives_up_if_all_do():
    queue = WorkerQueue(2, line=2, patience=0.05)
    assert [queue._take(1, False), queue._take(1, False)] == [1, 0]
    with pytest.raises(Busy):
        queue._take(1, True)
    assert not queue._line


def test_a_job_whose_queue_is_closed_gets_no_verdict():
    queue = WorkerQueue(1, line=0, patience=30)
    queue.start()
    threading.Timer(0.2, queue.close).start()
    with pytest.raises(RuntimeError, match="closed"):
        queue.run(HARD)
