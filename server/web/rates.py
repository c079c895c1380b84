"""Rate limits. Whoever is signed in has their own, so a class behind one address shares nothing."""

import math

from flask import request
from limits import RateLimitItem, parse

from symrel.api.lanes import Busy
from symrel.messages import _

from ..course.refusals import TooMany
from ..storage.tables import Instructor, Student, now
from .context import service

OF_A_PERSON = parse("600/minute")
# Some hundreds of students who practise without signing in, each with a live preview.
OF_AN_ADDRESS = parse("18000/minute")
OF_A_SCRIPT = parse("18000/minute")
ANSWERS = parse("60/minute")
PASSWORDS = parse("120/minute")
MOST_WAITING = 300


def shed_load() -> None:
    """A student's answer is never turned away for this, since its time may decide its mark."""
    if request.endpoint != "studying.answer" and service().backlog() > MOST_WAITING:
        raise Busy


def count(limit: RateLimitItem, *who: object) -> None:
    limiter, names = service().limiter, [str(name) for name in who]
    if not limiter.hit(limit, *names):
        seconds = max(1, math.ceil(limiter.get_window_stats(limit, *names).reset_time - now()))
        refusal = TooMany(_("Too many requests. Try again in {count} s.", count=seconds))
        refusal.seconds = seconds
        raise refusal


def count_request(person: Instructor | Student | None, by_token: bool) -> None:
    if person is None:
        count(OF_AN_ADDRESS, request.remote_addr)
    else:
        count(OF_A_SCRIPT if by_token else OF_A_PERSON, type(person).__name__, person.id)
