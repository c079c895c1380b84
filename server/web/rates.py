"""Rate limits, by the minute. Whoever is signed in has their own, so a class behind one address shares nothing."""

from flask import request

from symrel.jobs.worker_queue import Busy
from symrel.messages import _

from ..course.refusals import TooMany
from ..storage.tables import Instructor, Student
from .context import service

OF_A_PERSON = 600
# Some hundreds of students who practise without signing in, each with a live preview.
OF_AN_ADDRESS = 18_000
OF_A_SCRIPT = 18_000
ANSWERS = 60
DRAFTS = 240
PASSWORDS = 120
# A few seconds of work for one process.
MOST_WAITING = 1000
_NEVER_SHED = ("studying.answer", "sitting.work", "sitting.save", "sitting.hand_in", "lti.launch", "lti.enter")


def shed_load() -> None:
    """A student's answer is never turned away for this, since its time may decide its mark. Nor is the page of a
    test whose clock is running, or a launch that the platform has signed, which cannot be sent again.
    """
    if service().backlog() > MOST_WAITING and request.endpoint not in _NEVER_SHED:
        raise Busy


def count(limit: int, *who: object) -> None:
    if seconds := service().counters.seconds_to_wait(who, limit):
        refusal = TooMany(_("Too many requests. Try again in {count} s.", count=seconds))
        refusal.seconds = seconds
        raise refusal


def count_request(person: Instructor | Student | None, by_token: bool) -> None:
    if person is None:
        count(OF_AN_ADDRESS, "address", request.remote_addr)
    else:
        count(OF_A_SCRIPT if by_token else OF_A_PERSON, type(person), person.id, by_token)
