"""A class at work, on loopback: 1,000 students and a new `symrel serve`, three times for a minute.

First each student submits every 5 s, and one answer in six is a whole solution. Then the same is done with one answer in
fifty a pathological one. Last, they all open a timed test, and save and preview a draft every 5 s. A time runs from when
a request was due to be sent until its outcome is known, so neither a slow client nor a 202 can hide a wait.
Needs the `dev` extra: pip install '.[dev]'
"""

import argparse
import asyncio
import random
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import psutil
from class_work import (
    EVERY_SECONDS,
    EXERCISES,
    PATHOLOGICAL,
    SHORT,
    SOLUTIONS,
    Browser,
    Failed,
    browsers_of,
    enrol,
    plan,
    processor_seconds,
    set_homework,
    study,
    until,
)
from classroom import started
from sqlalchemy import text
from symrel_server.capacity import claim_capacity, usual_processes
from symrel_server.storage.database import connect, location

ONE_IN = 50
MOST_MEGABYTES = 1500
MOST_RATIO = 3
_READING_SECONDS = 10


@dataclass
class Campus:
    """The instances of one run, with a class in their database."""

    instances: list[Any]
    database: Any
    teacher: Any
    students: list[Any]

    @property
    def addresses(self) -> list[str]:
        return [instance.address for instance in self.instances]

    def family(self) -> list[psutil.Process]:
        return [process for instance in self.instances for process in instance.family()]

    def left_after_a_kill(self, query: str) -> set[tuple[Any, ...]]:
        for instance in self.instances:
            instance.kill()
        engine = connect(self.database)
        with engine.connect() as connection:
            rows = set(map(tuple, connection.execute(text(query))))
        engine.dispose()
        return rows


@contextmanager
def _empty_database(server: str | None) -> Iterator[str | None]:
    if server is None:
        yield None
        return
    url, name = location(Path(), server), f"class_load_{time.time_ns()}"
    with connect(url).connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        connection.execute(text(f"CREATE DATABASE {name}"))
        try:
            yield url.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(text(f"DROP DATABASE {name} WITH (FORCE)"))


@contextmanager
def new_campus(options: argparse.Namespace) -> Iterator[Campus]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        database = stack.enter_context(_empty_database(options.postgresql))
        flags = ["--data", folder, "--processes", options.processes, *(["--database", database] if database else [])]
        instances = [
            stack.enter_context(started(folder / f"{index}.log", *flags)).ready() for index in range(options.instances)
        ]
        # Each start replaces the invitation.
        teacher = instances[-1].first_instructor().new_class()
        yield Campus(instances, location(folder, database), teacher, enrol(teacher, options.students))


@dataclass
class Usage:
    """The peak of the service's memory, and the cores that it, the students and everything else took on average."""

    megabytes: float
    service: float
    students: float
    others: float


def _peak_memory(campus: Campus, stop: threading.Event) -> float:
    """A page that several processes share counts once."""
    peak = 0
    while not stop.wait(5):
        total = 0
        for process in campus.family():
            with suppress(psutil.NoSuchProcess):
                info = process.memory_full_info()
                total += getattr(info, "pss", info.rss)
        peak = max(peak, total)
    return peak / 1e6


def measured(campus: Campus, each_student: Callable[[int, Browser, float], Awaitable[None]]) -> Usage:
    """Runs `each_student` for all of them at once, with their place in the class and the time of the start."""

    def spent() -> tuple[float, ...]:
        machine = psutil.cpu_times()
        everything = machine.user + machine.system + getattr(machine, "nice", 0)
        return time.monotonic(), processor_seconds(campus.family()), time.process_time(), everything

    async def everyone() -> None:
        start, browsers = time.monotonic() + 1, browsers_of(campus.students, campus.addresses)
        await asyncio.gather(*(each_student(index, browser, start) for index, browser in enumerate(browsers)))
        for browser in browsers:
            browser.close()

    with ThreadPoolExecutor(1) as threads:
        memory, before = threads.submit(_peak_memory, campus, stop := threading.Event()), spent()
        try:
            asyncio.run(everyone())
        finally:
            stop.set()
        seconds, service, students, everything = (end - start for start, end in zip(before, spent(), strict=True))
    others = max(0, everything - service - students)
    return Usage(memory.result(), service / seconds, students / seconds, others / seconds)


@dataclass
class Result:
    """What came of one kind of request. `times` are in seconds, and `lost` were confirmed but are not in the database."""

    name: str
    times: list[float] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    lost: int = 0

    @property
    def slow(self) -> float:
        return statistics.quantiles(self.times, n=100, method="inclusive")[98]

    def report(self, usage: Usage) -> bool:
        """Prints a row, and says whether the targets are met. To keep up is to reply before the next request is due."""
        times = (f"{1000 * each:.0f}" for each in (statistics.median(self.times), self.slow, max(self.times)))
        cores = (f"{each:.2f}" for each in (usage.service, usage.students, usage.others))
        cells = (self.name, len(self.times), len(self.faults), self.lost, *times, f"{usage.megabytes:.0f}", *cores)
        print("| " + " | ".join(map(str, cells)) + " |", *self.faults[:5], sep="\n", flush=True)
        return not self.faults and not self.lost and self.slow < EVERY_SECONDS and usage.megabytes < MOST_MEGABYTES


def homework(options: argparse.Namespace, pathological: bool) -> tuple[Result, Usage]:
    plans = plan(options.students, options.seconds, [*SHORT, *SOLUTIONS])
    answers = [answer for each in plans for answer in each]
    generator = random.Random(2)
    # One to a student, since a text that is sent again is not stored again.
    senders = generator.sample(plans, min(len(plans), len(answers) // ONE_IN * pathological))
    for index, own in enumerate(senders):
        generator.choice(own).sent = PATHOLOGICAL[index % len(PATHOLOGICAL)]
    with new_campus(options) as campus:
        items = set_homework(campus.teacher, campus.students, campus.addresses)
        usage = measured(campus, lambda index, browser, start: study(browser, plans[index], items, start))
        stored = campus.left_after_a_kill("SELECT nonce FROM attempts")
    return Result(
        "answers, among pathological ones" if pathological else "answers",
        [answer.seconds for answer in answers if answer.sent.verdict],
        [answer.fault for answer in answers if answer.fault],
        sum((answer.nonce,) not in stored for answer in answers),
    ), usage


@contextmanager
def _timed(result: Result, due: float) -> Iterator[None]:
    try:
        yield
    except Failed as error:
        result.faults.append(str(error))
    result.times.append(time.monotonic() - due)


def timed_test(options: argparse.Namespace) -> tuple[list[Result], Usage]:
    """No variant has been worked out before the first student starts."""
    openings, drafts = Result("opening a timed test"), Result("saving and previewing a draft")
    confirmed: dict[tuple[int, int, str], str] = {}
    generator, texts = random.Random(3), [each for each in (*SHORT, *SOLUTIONS) if each.exercise == "appendix/14"]
    with new_campus(options) as campus:
        days = {"opens_at": -1, "due_at": 1, "release_at": 2}
        window = {name: f"{datetime.now(UTC) + timedelta(count):%Y-%m-%dT%H:%M}" for name, count in days.items()}
        path, _items = campus.teacher.assign(*reversed(EXERCISES), title="Test", minutes=60, **window)

        async def sit(index: int, browser: Browser, start: float) -> None:
            await until(due := start + generator.uniform(0, options.opening))
            item = None
            with _timed(openings, due):
                await browser.read("/my")
                page = (await browser.post(f"/my/tests/{path.split('/')[-1]}/start"))["location"]
                await browser.read(page)
                item = int(page.split("/")[-1])
            due += _READING_SECONDS
            while item and due < start + options.seconds:
                await until(due)
                _exercise, part, typed, _verdict = generator.choice(texts)
                # As far as they have typed it.
                typed = typed.replace("{number}", f"{generator.random():.4f}")[: generator.randint(3, 90)]
                with _timed(drafts, due):
                    await browser.post(f"/my/tests/items/{item}/drafts", part=part, answer=typed, writer="page")
                    confirmed[campus.students[index].id, item, part] = typed
                    await browser.post(f"/my/items/{item}/preview", part=part, answer=typed)
                due += EVERY_SECONDS

        usage = measured(campus, sit)
        stored = campus.left_after_a_kill("SELECT student_id, item_id, part, text FROM drafts")
    drafts.lost = sum((*whose, typed) not in stored for whose, typed in confirmed.items())
    return [openings, drafts], usage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--opening", type=int, default=30, help="the seconds within which all start the test")
    parser.add_argument("--processes", type=int, default=usual_processes(), help="of each instance")
    parser.add_argument("--instances", type=int, default=1)
    parser.add_argument("--postgresql", metavar="URL", help="a server on which each run makes and drops a database")
    parser.add_argument("--only", choices=("answers", "pathological", "test"))
    options = parser.parse_args()
    if options.instances > 1 and not options.postgresql:
        parser.error("several instances need --postgresql")
    # The students need a file each too.
    claim_capacity()
    print(
        "| Request | Count | Errors | Lost | Median (ms) | 99th percentile (ms) | Longest (ms) | Peak memory (MB) "
        "| Cores: service | students | others |",
        "|---" * 11 + "|",
        sep="\n",
    )
    met, slow = [], []
    for name in ("answers", "pathological"):
        if options.only in (None, name):
            result, usage = homework(options, name == "pathological")
            met.append(result.report(usage))
            slow.append(result.slow)
    if options.only in (None, "test"):
        results, usage = timed_test(options)
        met += [result.report(usage) for result in results]
    if len(slow) == 2:
        print(f"Pathological answers multiply the 99th percentile by {slow[1] / slow[0]:.2f} (target {MOST_RATIO}).")
        met.append(slow[1] <= MOST_RATIO * slow[0])
    print(f"The targets are {'met' if all(met) else 'missed'}.")
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
