"""Quantities that students take for one another, in every kind of model."""

from collections.abc import Iterator
from dataclasses import replace

from .request import Request

_TAKEN_FOR = {
    "up-time": [("mttf_for_up_time", "mttf")],
    "mttf": [("mttf_for_up_time", "up-time")],
    "repair-time": [("rate_for_time", "repair-rate")],
    "down-time": [("rate_for_time", "repair-rate")],
    "repair-rate": [("rate_for_time", "repair-time")],
    "failure-rate": [("rate_for_time", "up-time")],
}


def quantities_taken_for(request: Request) -> Iterator[tuple[str, Request]]:
    """The code of each such mistake, and the request that was answered instead."""
    for code, quantity in _TAKEN_FOR.get(request.quantity, ()):
        yield code, replace(request, quantity=quantity, method=None)
