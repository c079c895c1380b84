"""Confidence intervals, from sums that take the same room for any number of histories."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betaincinv, expit, logit, stdtrit

from ..derivation import Band

_TINY = 1e-30


@dataclass(frozen=True)
class Moments:
    """Of several numbers of each history: their means, the products of their deviations, and how often each is not 0."""

    count: int
    mean: np.ndarray
    products: np.ndarray
    seen: np.ndarray

    @classmethod
    def of(cls, samples: np.ndarray) -> "Moments":
        """`samples` has a column for each history."""
        mean = samples.mean(axis=1)
        apart = samples - mean[:, None]
        return cls(samples.shape[1], mean, np.einsum("ik,jk->ij", apart, apart), np.count_nonzero(samples, axis=1))

    def __add__(self, other: "Moments") -> "Moments":
        count, gap = self.count + other.count, other.mean - self.mean
        products = self.products + other.products + np.outer(gap, gap) * (self.count * other.count / count)
        return Moments(count, self.mean + gap * (other.count / count), products, self.seen + other.seen)


def proportion(hits: int, count: int, confidence: float) -> Band:
    """Clopper and Pearson's interval, which never covers less often than it claims, even with no hit at all."""
    tail = (1 - confidence) / 2
    low = betaincinv(hits, count - hits + 1, tail) if hits else 0
    high = betaincinv(hits + 1, count - hits, 1 - tail) if hits < count else 1
    return Band(hits / count, float(low), float(high))


def of_means(formula: Callable[[Any], Any], moments: Moments, seen: int, confidence: float, share: bool) -> Band:
    """The delta method, on a scale on which the value is unbounded: log-odds for a `share`, and otherwise logarithms."""
    value = float(formula(moments.mean))
    # A step along the imaginary axis gives each derivative without subtraction.
    slopes = np.array([formula(moments.mean + step).imag / _TINY for step in 1j * _TINY * np.eye(len(moments.mean))])
    variance = max(float(slopes @ moments.products @ slopes), 0) / (moments.count * (moments.count - 1))
    margin = float(stdtrit(seen - 1, (1 + confidence) / 2)) * math.sqrt(variance)
    if not margin or value <= 0 or (share and value >= 1):
        return Band(value, value, value)
    if share:
        return Band(value, *(float(expit(logit(value) + way * margin / (value * (1 - value)))) for way in (-1, 1)))
    return Band(value, *(value * math.exp(way * margin / value) for way in (-1, 1)))
