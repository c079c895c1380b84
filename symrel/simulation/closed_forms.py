"""The exact values that estimates are shown beside."""

from dataclasses import replace

from sympy import Rational

from ..derivation import Result
from ..messages import SymrelError
from ..models import Model, Request
from ..models.frequency_duration import LONG_RUN
from ..models.markov.model import MarkovModel
from ..models.systems.lives import Life
from ..models.systems.model import SystemModel
from .laws import number

_MOST_COMPONENTS_IN_SYMBOLS = 3
_MOST_STATES_IN_SYMBOLS = 4


def _by_means(model: SystemModel) -> SystemModel:
    """In the long run, an independent component is like one with constant rates and the same means."""
    components = {
        name: replace(c, life=None, failure_rate=Rational(1 / number(c.life.mean_duration(), model.parameters)))
        if isinstance(c.life, Life)
        else c
        for name, c in model.system.components.items()
    }
    return replace(model, system=replace(model.system, components=components))


def closed_form(model: Model, quantity: str, states: tuple[str, ...]) -> tuple[Result, ...]:
    """No result where there is none, or where it is too large to find."""
    small = isinstance(model, MarkovModel) and len(model.chain) <= _MOST_STATES_IN_SYMBOLS
    if isinstance(model, SystemModel):
        timed = any(isinstance(component.life, Life) for component in model.system.members)
        small = len(model.system.members) <= _MOST_COMPONENTS_IN_SYMBOLS or (
            quantity.endswith("reliability") and not model.system.counts_repair
        )
        if timed and quantity in LONG_RUN and model.system.independent:
            model, small = _by_means(model), False
    try:
        of_states = quantity not in ("steady-state", "transient")
        results = (
            (model if small else model.with_numbers_first())
            .derive(Request(quantity, states=states * of_states))
            .results
        )
    except SymrelError:
        return ()
    return results if all(isinstance(result.value, Rational) for result in results) else ()
