"""Drives a service over HTTP as its users' browsers do. The load benchmark uses this too."""

import io
import re
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from html import unescape

import psutil
import requests
from PIL import Image

PASSWORD = "a long enough password"
PUMPS = """\
title: Two pumps
statement: Each fails at $lambda$ = {lambda}, and takes {r} to repair.
parameters:
  lambda: {value: 4 /year, from: 3, to: 8, step: 0.1}
  r: {value: 3 days, from: 2, to: 9, step: 0.5}
model: {kind: blocks, system: "parallel(A, B)", each: {failure_rate: lambda, repair_time: r}}
parts:
  - {ask: unavailability, points: 2}
  - {ask: frequency, points: 2}
  - {text: "Is a third pump worth its price?", comment: "It depends on the cost of an outage."}
"""
UNAVAILABILITY, FREQUENCY = "λ²/(λ+μ)²", "2λ²μ/(λ+μ)²"
# sympy works on this integral for minutes.
ENDLESS = r"\int_0^\lambda e^{\sin u}\tan(u^3)\ln(1+u^5)/(1+u^7) du"


def picture(colour="teal", format="PNG", **options):
    Image.new("RGB", (120, 60), colour).save(stream := io.BytesIO(), format, **options)
    return stream.getvalue()


def pictured(name):
    """The exercise of the pumps, with a picture in its statement."""
    return re.sub(r"statement: (.*)", lambda line: f"statement:\n  - {line[1]}\n  - picture: {name}", PUMPS)


def found(pattern, text):
    return [unescape(match) for match in re.findall(pattern, text)]


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.01)


def words_of(html):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


class Person:
    def __init__(self, address):
        self.address, self.csrf, self.http = address.rstrip("/"), None, requests.Session()
        self.http.trust_env = False

    def get(self, path, **query):
        response = self.http.get(self.address + path, params=query, timeout=120)
        self.csrf = next(iter(found(r'data-csrf="(\w+)"', response.text)), self.csrf)
        return response

    def read(self, path, **query):
        response = self.get(path, **query)
        assert response.status_code == 200, response.text
        return words_of(response.text)

    def post(self, path, files=None, **fields):
        if self.csrf is None:
            self.get("/sign-in")
        headers = {"Accept": "application/json", "X-CSRF-Token": self.csrf}
        response = self.http.post(self.address + path, fields, files=files, headers=headers, timeout=120)
        if "Set-Cookie" in response.headers:
            self.csrf = None
        return response

    def do(self, path, **fields):
        response = self.post(path, **fields)
        assert response.ok, response.text
        return response.json()

    def api(self, route, body=None, token=None, method=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        method = method or ("GET" if body is None else "POST")
        return self.http.request(method, f"{self.address}/api/v1/{route}", json=body, headers=headers, timeout=120)

    def at(self, address):
        """The same person, with the same cookies, on another connection or instance."""
        other = type(self)(address)
        vars(other).update(vars(self) | {"address": other.address, "http": other.http})
        other.http.cookies.update(self.http.cookies)
        return other


class Student(Person):
    def join(self, link):
        self.link = link
        self.do(link)
        self.get("/my")
        return self

    def answer(self, item, part, text, nonce=None):
        return self.post(f"/my/items/{item}/answers", part=part, answer=text, nonce=nonce or secrets.token_hex(8))


class Instructor(Person):
    def register(self, invitation, number=1):
        self.do(invitation, name=f"Instructor {number}", email=f"instructor{number}@example.org", password=PASSWORD)
        return self

    def new_class(self, name="Reliability", zone="Europe/Lisbon"):
        self.course = re.match(r"/classes/\d+", self.do("/classes", name=name, time_zone=zone)["location"])[0]
        return self

    def upload(self, content, name="class.csv"):
        return self.post(f"{self.course}/roster", files={"roster": (name, content)})

    def add_picture(self, content, name="plant.png"):
        return self.post(f"{self.course}/pictures", files={"picture": (name, content)})

    def enrol(self, count, first=1):
        rows = "".join(f"Student {n},{1000 + n},student{n}@example.org\n" for n in range(first, first + count))
        html = self.upload("name,number,email\n" + rows).json()["html"]
        students = []
        for number, link in re.findall(r'id="link-(\d+)"[^>]*value="[^"]*(/join/[^"]+)"', html):
            students.append(Student(self.address).join(link))
            students[-1].id = int(number)
        return students

    def write(self, text, name="pumps"):
        return self.do(f"{self.course}/exercises", name=name, text=text)["location"]

    def assign(self, *exercises, title="Week 1", **rules):
        """The assignment's address, and its items."""
        path = self.do(f"{self.course}/assignments", title=title, exercise=exercises, **rules)["location"]
        return path, list(dict.fromkeys(map(int, found(r"/items/(\d+)/answers", self.get(path).text))))

    def set_running_test(self, student):
        """A timed test, open in the first week of July 2030, in which `student` has saved a draft. Returns its id and its item's."""
        window = {"opens_at": "2030-07-01T00:00", "due_at": "2030-07-08T12:00", "release_at": "2030-07-09T12:00"}
        path, (item,) = self.assign("book/01-rules", title="Test 1", minutes=30, **window)
        test = int(path.split("/")[-1])
        student.do(f"/my/tests/{test}/start")
        assert student.post(f"/my/tests/items/{item}/drafts", part="a", answer="0.5").ok
        return test, item

    def grades(self, by="email"):
        """Each student's points for the first assignment."""
        return [
            float(line.split(",")[2]) for line in self.get(f"{self.course}/grades.csv", by=by).text.splitlines()[1:]
        ]

    def token(self):
        return found(r'value="([^"]+)"', self.do("/account/tokens", name="script")["html"])[0]

    def invitation(self):
        return found(r'(/invitation/[^"]+)"', self.do(f"{self.course}/invitations")["html"])[0]


class Instance:
    """`symrel serve` as a process of its own."""

    def __init__(self, log, *options, python=sys.executable, **popen):
        self.log = log
        with log.open("w") as stream:
            command = [python, "-m", "symrel", "serve", "--port", "0", *map(str, options)]
            self.process = subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=stream, text=True, cwd=log.parent, **popen
            )

    def ready(self):
        line = self.process.stdout.readline()
        assert line, self.log.read_text()
        self.address = line.split()[-1]
        assert Person(self.address).api("health").ok
        return self

    def first_instructor(self):
        return Instructor(self.address).register(found(r"/invitation/\S+", self.log.read_text())[0])

    def family(self):
        parent = psutil.Process(self.process.pid)
        return [parent, *parent.children(recursive=True)]

    def kill(self):
        for process in self.family():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()


@contextmanager
def started(log, *options, **how):
    instance = Instance(log, *options, **how)
    with instance.process:
        try:
            yield instance
        finally:
            instance.process.terminate()
