"""Mean times and equivalent rates follow from the availability, the unavailability and the frequency."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sympy import Expr, S, Symbol

from ..algebra.names import fresh
from ..algebra.units import Dimension
from ..algebra.written import Over
from ..derivation import equal
from ..messages import Message, NoAnswer, _
from .outline import Outline
from .parameters import Parameters


@dataclass(frozen=True)
class Quotient:
    """A long-run quantity that is one other quantity over another, given by their names; None stands for 1."""

    base: str
    numerator: str | None
    denominator: str
    reason: Message

    @property
    def needs(self) -> list[str]:
        return [name for name in (self.numerator, self.denominator) if name]


QUOTIENTS = {
    "up-time": Quotient(
        "m", "availability", "frequency", _("The mean up time is the share of time up over the frequency.")
    ),
    "down-time": Quotient(
        "r", "unavailability", "frequency", _("The mean down time is the share of time down over the frequency.")
    ),
    "duration": Quotient("T", "probability", "frequency", _("The mean stay is the probability over the frequency.")),
    "cycle-time": Quotient(
        "T", None, "frequency", _("One up time and one down time make a cycle, the inverse of the frequency.")
    ),
    "failure-rate": Quotient(
        "lambda",
        "frequency",
        "availability",
        _("An equivalent component fails as often: its rate is the frequency over the share of time up."),
    ),
    "repair-time": Quotient(
        "r",
        "unavailability",
        "frequency",
        _("An equivalent component is down as long: its repair time is the share of time down over the frequency."),
    ),
    "repair-rate": Quotient(
        "mu",
        "frequency",
        "unavailability",
        _("An equivalent component is repaired as often: its rate is the frequency over the share of time down."),
    ),
}
LONG_RUN = ("availability", "unavailability", "probability", "frequency", *QUOTIENTS)


def needs(quantity: str) -> list[str]:
    return QUOTIENTS[quantity].needs if quantity in QUOTIENTS else [quantity]


def symbol_for(quantity: str, parameters: Parameters, suffix: str = "S") -> Symbol:
    """`suffix` marks an equivalent component: s for series, p for parallel."""
    if quantity in QUOTIENTS:
        return fresh(parameters.symbols, *(f"{QUOTIENTS[quantity].base}_{mark}" for mark in (suffix, "eq")))
    base = {"availability": "A", "unavailability": "U", "probability": "P_S", "frequency": "f"}[quantity]
    return fresh(parameters.symbols, base, f"{base[0]}_S")


def conclude_long_run(
    outline: Outline,
    quantity: str,
    forms: Mapping[str, Expr],
    divide: Callable[[str | None, str], Expr],
    parameters: Parameters,
    duration: Dimension,
    suffix: str = "S",
) -> None:
    """`forms` holds what `needs` asks for, and `divide` gives the quotient of two of them."""
    symbol = symbol_for(quantity, parameters, suffix)
    if quantity not in QUOTIENTS:
        outline.find(quantity, symbol, forms[quantity], duration.raised(-1 if quantity == "frequency" else 0))
        return
    quotient = QUOTIENTS[quantity]
    if parameters.number(forms["frequency"]) == 0:
        raise NoAnswer(
            _(
                "In the long run the system does not move between up and down states, so this quantity does not exist. "
                "For the time to the first failure, ask for “mttf”."
            )
        )
    above = symbol_for(quotient.numerator, parameters) if quotient.numerator else S.One
    form = divide(quotient.numerator, quotient.denominator)
    outline.add(quotient.reason, equal(symbol, Over(above, symbol_for(quotient.denominator, parameters)), form))
    outline.find(quantity, symbol, form, duration.raised(1 if quotient.denominator == "frequency" else -1))
