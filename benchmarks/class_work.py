"""What the students of the service's benchmarks send, and the browser that sends it."""

import asyncio
import json
import random
import re
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

import psutil

sys.path.insert(0, str(Path(__file__).parent.parent / "tests/server"))
from classroom import ENDLESS

EVERY_SECONDS = 5
_PATIENCE_SECONDS = 60


class Text(NamedTuple):
    """What a student may send for a part, with the verdict that it has for any data. None is any but "correct"."""

    exercise: str
    part: str
    text: str
    verdict: str | None


SHORT = [
    Text("appendix/14", "a", "2λ²μ/(λ+μ)²", "correct"),
    Text("appendix/14", "a", r"\frac{2\lambda^2 r}{(1+\lambda r)^2}", "correct"),
    Text("appendix/14", "a", "2λ²r", "incorrect"),
    Text("appendix/14", "a", "{number} /day", "incorrect"),
    Text("appendix/14", "b", "r/2", "correct"),
    Text("appendix/14", "b", "1/2μ", "invalid"),
    Text("appendix/06", "a", "1-(1-R)^4-4R(1-R)^3\n= 6R^2-8R^3+3R^4", "correct"),
    Text("appendix/06", "a", "6R²Q²", "incorrect"),
    Text("appendix/06", "b", "R^4 + 4R^3 Q", "correct"),
    Text("appendix/06", "c", "{number}", "incorrect"),
]
# One is right, and one has a slip that the marker must find.
SOLUTIONS = [
    Text(
        "appendix/14",
        "a",
        "μ = 1/r\nU = λ/(λ+μ)\nBoth are out with probability\nP = U^2\nf = 2μ P\n= 2λ²μ/(λ+μ)²",
        "correct",
    ),
    Text(
        "appendix/06",
        "b",
        "Q = 1 - R\nR_s = R^4 + 4R^3 Q\n= R^4 + 4R^3 (1 - R)\n= R^4 + 4R^3 - 3R^4\n= 4R^3 - 2R^4",
        "incorrect",
    ),
]
# Half are refused or decided in the end, and half never finish.
PATHOLOGICAL = [
    Text("appendix/14", "a", text, None)
    for text in (
        ENDLESS,
        "9^9^9^9",
        r"\int_0^\infty e^{-\lambda u^3}\sin(\mu u^2)\ln(1+u^7)/(1+u^5) du",
        "(λ+μ+1)^900/(λ+2μ+3)^899",
        r"\int_0^\mu \sqrt{1+u^5+\lambda u^3}\arctan(u^2) e^{u^3} du",
        "+".join(f"1/(λ+{n}μ)" for n in range(1, 1500)),
    )
]
EXERCISES = sorted({each.exercise for each in SHORT})


@dataclass
class Answer:
    """A text that is due to be sent `at` seconds after the start, and what came of it."""

    at: float
    nonce: str
    sent: Text
    seconds: float = 0
    fault: str | None = None


def plan(students: int, seconds: int, texts: Sequence[Text]) -> list[list[Answer]]:
    """Each student's answers, in an order of their own. It is the same on every run."""
    generator, plans, turns = random.Random(1), [], seconds // EVERY_SECONDS
    # A text that a student repeats is not marked again, and would cost nothing.
    numbers = [each for each in texts if "{number}" in each.text]
    for student in range(students):
        start, answers = generator.uniform(0, EVERY_SECONDS), []
        chosen = generator.sample([*texts, *generator.choices(numbers, k=max(0, turns - len(texts)))], turns)
        for turn, each in enumerate(chosen):
            sent = each._replace(text=each.text.replace("{number}", f"{generator.uniform(0.2, 0.3):.6f}"))
            answers.append(Answer(start + turn * EVERY_SECONDS, f"{student}-{turn}", sent))
        plans.append(answers)
    return plans


class Failed(Exception):
    """A request was refused, or had no reply."""


class Browser:
    """A student's connection. It speaks just enough HTTP, since the load shares its cores with the service."""

    def __init__(self, student: Any, address: str) -> None:
        self._address = urlsplit(address)
        self._headers = (
            f"Host: {self._address.netloc}\r\nCookie: symrel={student.http.cookies['symrel']}\r\n"
            f"X-CSRF-Token: {student.csrf}\r\nAccept-Language: en-GB,en;q=0.9\r\n"
        )
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None

    async def _exchange(self, request: bytes) -> bytes:
        if self._streams and self._streams[0].at_eof():
            self.close()
        self._streams = self._streams or await asyncio.open_connection(self._address.hostname, self._address.port)
        reader, writer = self._streams
        writer.write(request)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        body = await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
        if b"connection: close" in head:
            self.close()
        if not head.startswith(b"http/1.1 2"):
            raise Failed(f"status {head[9:12].decode()}")
        return body

    async def _send(self, line: str, headers: str = "", body: str = "") -> bytes:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                return await self._exchange(f"{line} HTTP/1.1\r\n{self._headers}{headers}\r\n{body}".encode())
        except (OSError, EOFError) as error:
            self.close()
            raise Failed(repr(error)) from None

    async def read(self, path: str) -> bytes:
        return await self._send(f"GET {path}")

    async def post(self, path: str, **fields: str) -> dict[str, Any]:
        body = urlencode(fields)
        headers = (
            "Accept: application/json\r\nContent-Type: application/x-www-form-urlencoded\r\n"
            f"Content-Length: {len(body)}\r\n"
        )
        return dict(json.loads(await self._send(f"POST {path}", headers, body)))


async def until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())


async def study(browser: Browser, answers: list[Answer], items: dict[str, int], start: float) -> None:
    """An answer's time runs from when it was due until its verdict is known, so no wait can hide."""
    for answer in answers:
        (exercise, part, text, expected), due = answer.sent, start + answer.at
        await until(due)
        try:
            reply = await browser.post(
                f"/my/items/{items[exercise]}/answers", part=part, answer=text, nonce=answer.nonce
            )
            while expected and reply["verdict"] == "pending" and time.monotonic() < due + _PATIENCE_SECONDS:
                await asyncio.sleep(0.25)
                reply = json.loads(await browser.read(reply["url"]))
            if reply["verdict"] != expected if expected else reply["verdict"] == "correct":
                raise Failed(reply["verdict"])
        except Failed as error:
            answer.fault = f"{text[:40]!r}: {error}"
        answer.seconds = time.monotonic() - due


def set_homework(teacher: Any, students: list[Any], addresses: list[str]) -> dict[str, int]:
    """Assigns the exercises, and gives their items by name. Nobody answers before reading the question."""
    items = dict(zip(EXERCISES, teacher.assign(*EXERCISES)[1], strict=True))

    async def read(browsers: Iterator[Browser]) -> None:
        for browser in browsers:
            for item in items.values():
                await browser.read(f"/my/items/{item}")
            browser.close()

    async def a_few_at_a_time() -> None:
        browsers = iter(browsers_of(students, addresses))
        await asyncio.gather(*(read(browsers) for _reader in range(4)))

    asyncio.run(a_few_at_a_time())
    return items


def enrol(teacher: Any, count: int) -> list[Any]:
    students = []
    # By hundreds, so that their connections are not all open at once.
    for first in range(0, count, 100):
        students += teacher.enrol(min(100, count - first), first + 1)
        for student in students[first:]:
            student.http.close()
    return students


def browsers_of(students: list[Any], addresses: list[str]) -> list[Browser]:
    """The students are dealt to the instances in turn."""
    return [Browser(student, addresses[index % len(addresses)]) for index, student in enumerate(students)]


def processor_seconds(processes: Sequence[psutil.Process]) -> float:
    """So far, with that of their children which have ended."""
    total = 0.0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total
