"""The processor time that a stored answer costs, over all of the service's processes, against that of commit 63b4c95.

Each service has a class of its own, and the two classes send the same short answers, by turns of 5 s in which every student
sends one. So both meet the same moods of the machine. Install the other one first:

    git worktree add ../earlier 63b4c95 && python -m venv ../earlier/.venv && ../earlier/.venv/bin/pip install ../earlier
    python benchmarks/answer_cost.py ../earlier/.venv/bin/python

With --rush, each turn is sent as fast as the service takes it. With --unlike, no two students send the same formula.

Needs the `dev` extra: pip install '.[dev]'
"""

import argparse
import asyncio
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from class_work import (
    EVERY_SECONDS,
    SHORT,
    Answer,
    Browser,
    browsers_of,
    enrol,
    plan,
    processor_seconds,
    set_homework,
    study,
)
from classroom import started

TARGET = 0.4
_AT_ONCE_IN_A_RUSH = 4


def unlike(text: str, student: int) -> str:
    """The same formulas, multiplied and divided by a number that is the student's own."""
    if text[0] == "0":
        return text
    return "\n= ".join(f"{student + 2}*({side})/{student + 2}" for side in text.split("\n= "))


class Side:
    """One service, with its class."""

    def __init__(self, instance: Any, count: int, in_a_rush: bool = False, all_unlike: bool = False) -> None:
        self.instance, self.in_a_rush = instance, in_a_rush
        teacher = instance.ready().first_instructor().new_class()
        students = enrol(teacher, count)
        self.items = set_homework(teacher, students, [instance.address])
        self.browsers = browsers_of(students, [instance.address])
        self.plans = plan(count, EVERY_SECONDS * len(SHORT), SHORT)
        for student, answers in enumerate(self.plans if all_unlike else ()):
            for answer in answers:
                answer.sent = answer.sent._replace(text=unlike(answer.sent.text, student))
        # Processor seconds, of the first process and of all.
        self.web = self.all = 0.0

    def _spent(self) -> tuple[float, float]:
        family = self.instance.family()
        return processor_seconds(family[:1]), processor_seconds(family)

    async def take_turn(self, turn: int) -> None:
        # In a rush, all the turn's answers are overdue from its start.
        before, start = self._spent(), time.monotonic() - (turn + self.in_a_rush) * EVERY_SECONDS
        room = asyncio.Semaphore(_AT_ONCE_IN_A_RUSH if self.in_a_rush else len(self.browsers))

        async def send(browser: Browser, answers: list[Answer]) -> None:
            async with room:
                await study(browser, [answers[turn]], self.items, start)

        await asyncio.gather(*map(send, self.browsers, self.plans))
        after = self._spent()
        self.web, self.all = self.web + after[0] - before[0], self.all + after[1] - before[1]


async def work(sides: list[Side]) -> None:
    for turn in range(len(SHORT)):
        for side in sides:
            await side.take_turn(turn)
    for side in sides:
        for browser in side.browsers:
            browser.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("earlier", type=Path, help="the Python that has 63b4c95 installed")
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--rush", action="store_true")
    parser.add_argument("--unlike", action="store_true")
    options = parser.parse_args()
    with ExitStack() as stack:
        sides = []
        for python in (options.earlier.absolute(), sys.executable):
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            instance = stack.enter_context(started(Path(folder, "log"), "--data", folder, python=python))
            sides.append(Side(instance, options.students, options.rush, options.unlike))
        asyncio.run(work(sides))
    print("| Service | Answers | Errors | Web process (ms) | Workers (ms) | All (ms) |", "|---" * 6 + "|", sep="\n")
    costs, faults = [], []
    for name, side in zip(("63b4c95", "this one"), sides, strict=True):
        answers = [answer for each in side.plans for answer in each]
        own = [answer.fault for answer in answers if answer.fault]
        web, cost = 1000 * side.web / len(answers), 1000 * side.all / len(answers)
        print(f"| {name} | {len(answers)} | {len(own)} | {web:.1f} | {cost - web:.1f} | {cost:.1f} |")
        costs.append(cost)
        faults += own
    met = not faults and costs[1] <= TARGET * costs[0]
    print(*faults[:5], f"Ratio: {costs[1] / costs[0]:.2f} (target {TARGET}: {'met' if met else 'missed'}).", sep="\n")
    sys.exit(not met)


if __name__ == "__main__":
    main()
