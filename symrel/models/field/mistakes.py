"""Typical mistakes with field data. Each is the model with its data misread, or with a wrong rule handed to it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from sympy import Expr, Rational, S

from ...algebra.names import INTERVAL, TIME
from ...algebra.written import Over, replaced, terms
from ..model import Mistake
from ..request import Request
from .observation import Observation
from .parts_count import OF_REPAIR, Part, PartsList, Repair
from .power_law import PowerLaw, mean_failures
from .power_law_fit import FailureLog
from .risk import Scales
from .worksheet import Fmeca

_TAKEN_FOR = {
    "availability": ("approximate_for_exact", "efficacy"),
    "efficacy": ("exact_for_approximate", "availability"),
    "mtbf": ("rate_for_time", "failure-rate"),
    "failure-rate": ("rate_for_time", "mtbf"),
}


def _without_counts(part: Part) -> Part:
    return replace(part, count=S.One, parts=tuple(map(_without_counts, part.parts)))


def _plain_mean(repairs: list[Repair], _total_rate: Expr) -> Expr:
    return Over(terms(repair.time for repair in repairs), len(repairs))


def parts_list_mistakes(model: PartsList, request: Request) -> Iterator[Mistake]:
    yield "count_ignored", replace(model, system=_without_counts(model.system)), request
    if request.quantity in OF_REPAIR and model.in_symbols:
        yield "not_weighted", replace(model, mean_repair=_plain_mean), request
    if request.quantity in _TAKEN_FOR:
        code, quantity = _TAKEN_FOR[request.quantity]
        yield code, model, replace(request, quantity=quantity)


def _as_if_new() -> Expr:
    """The failures of an interval that starts at the age 0."""
    return replaced(mean_failures(), {TIME: INTERVAL})


def power_law_mistakes(model: PowerLaw, request: Request) -> Iterator[Mistake]:
    yield "age_ignored", replace(model, in_interval=_as_if_new), request


class _InCommonLogarithms(Observation):
    @cached_property
    def log_ratios(self) -> float:
        return Observation(self.units).log_ratios / math.log(10)


class _AsOneUnit(Observation):
    @property
    def unit_count(self) -> int:
        return 1


def failure_log_mistakes(model: FailureLog, request: Request) -> Iterator[Mistake]:
    if model.seen is not None:
        yield "log_base", replace(model, seen=_InCommonLogarithms(model.seen.units)), request
        yield "count_ignored", replace(model, seen=_AsOneUnit(model.seen.units)), request
    yield "age_ignored", replace(model, in_interval=_as_if_new), request


def _score_of_the_complement(scales: Scales, reliability: Rational) -> int:
    return scales.score(1 - reliability)


def fmeca_mistakes(model: Fmeca, request: Request) -> Iterator[Mistake]:
    if request.quantity in ("rpn", "occurrence"):
        yield "complement_on_the_way", replace(model, score=_score_of_the_complement), request
    if request.quantity == "grade":
        yield "milder_grade", replace(model, deciding=max), request
