"""A study is one kind of history, and the quantities that are estimated from it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from sympy import Expr

from ..algebra.names import fresh
from ..algebra.units import PURE, Dimension
from ..messages import Text
from ..models.frequency_duration import QUOTIENTS, symbol_for
from ..models.parameters import Parameters
from .batches import Generator
from .walks import Walk

# Is given the means of what the histories yield.
Formula = Callable[[Any], Any]


@dataclass(frozen=True)
class Target:
    """With no `formula`, it is the share of the histories in which its one row is not 0.

    Otherwise `rows` are those that must have been seen often enough. `index` is its place among its quantity's results,
    and `mark` that of its state. A `minor` one is estimated only when it is asked for.
    """

    quantity: str
    symbol: Expr
    rows: tuple[int, ...]
    formula: Formula | None = None
    dimension: Dimension = PURE
    share: bool = True
    index: int | None = None
    mark: str = ""
    minor: bool = False


@dataclass(frozen=True)
class Study:
    """`start` is given a size and a limit of events. `cells` is the cost of an event of one history."""

    method: Text
    start: Callable[[Generator, int, int], Walk]
    follow: Callable[[Any], np.ndarray]
    targets: list[Target]
    cells: int = 1


@dataclass
class Programme:
    """The studies that a model allows, what they assume, and notes on what they leave out."""

    studies: list[Study] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)


def mission_targets(parameters: Parameters) -> list[Target]:
    symbols = (fresh(parameters.symbols, letter, f"{letter}_S") for letter in "RQ")
    return [
        Target(name, symbol, (row,))
        for row, (name, symbol) in enumerate(zip(("reliability", "unreliability"), symbols, strict=True))
    ]


def mttf_target(parameters: Parameters, duration: Dimension) -> Target:
    return Target(
        "mttf", fresh(parameters.symbols, "MTTF"), (1,), lambda mean: mean[0] / mean[1], duration, share=False
    )


def long_run_targets(
    formulas: dict[str, Formula], rows: tuple[int, int, int], parameters: Parameters, duration: Dimension
) -> list[Target]:
    """`formulas` give the availability, the unavailability and perhaps the frequency; `rows` say how often each was seen."""
    formulas = formulas | {"probability": formulas["unavailability"]}
    targets = [
        Target(name, symbol_for(name, parameters), rows[:2], formulas[name], minor=name == "probability")
        for name in ("availability", "unavailability", "probability")
    ]
    if "frequency" not in formulas:
        return targets
    targets.append(
        Target(
            "frequency",
            symbol_for("frequency", parameters),
            rows[2:],
            formulas["frequency"],
            duration.raised(-1),
            False,
        )
    )

    def quotient(above: str | None, below: str) -> Formula:
        return lambda mean: (formulas[above](mean) if above else 1) / formulas[below](mean)

    for name, parts in QUOTIENTS.items():
        dimension = duration.raised(1 if parts.denominator == "frequency" else -1)
        minor = name not in ("up-time", "down-time")
        targets.append(
            Target(
                name,
                symbol_for(name, parameters),
                rows,
                quotient(parts.numerator, parts.denominator),
                dimension,
                False,
                minor=minor,
            )
        )
    return targets
