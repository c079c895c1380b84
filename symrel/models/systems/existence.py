"""The quantities that a system's rates leave without an answer, such as the MTTF of one that never fails."""

from contextlib import suppress
from dataclasses import replace

from ...messages import TooLarge
from ..frequency_duration import QUOTIENTS
from ..markov.existence import lacking_quantities
from ..parameters import Parameters
from .chains import chain_of, state_count
from .mean_life import never_fails
from .structure import is_coherent, works
from .system import System

# A larger chain takes too long to build for a list of names.
_MOST_STATES_SEARCHED = 1024
_OF_STATES = ("state-durations", "fundamental", "absorption")


def _by_the_chain(system: System, parameters: Parameters, states: tuple[str, ...]) -> set[str]:
    """Of a system whose rates are all constant."""
    if states or state_count(system) <= _MOST_STATES_SEARCHED:
        with suppress(TooLarge):
            chain = chain_of(system, parameters)
            lacking = lacking_quantities(replace(chain, down=chain.chosen(states)) if states else chain)
            # A system that is never down still has its availability, of 1.
            return lacking if chain.down or states else lacking & {"mttf", *QUOTIENTS, *_OF_STATES}
    at_rest = all(0 in map(parameters.number, (c.failure_rate, c.repair_rate)) for c in system.members)
    return _by_the_rates(system, parameters) | set(_OF_STATES if at_rest else ())


def _by_the_rates(system: System, parameters: Parameters) -> set[str]:
    if not is_coherent(system.structure):
        return set()
    if never_fails(system, parameters):
        return {"mttf", *QUOTIENTS}
    failing = (c for c in system.members if parameters.number(c.failure_rate) != 0)
    lost = {c.name for c in failing if parameters.number(c.repair_rate) == 0}
    return set() if works(system.structure, lost) else set(QUOTIENTS)


def lacking_in(system: System, parameters: Parameters, states: tuple[str, ...]) -> set[str]:
    lacking = set[str]()
    if system.repair and not system.without_rates:
        lacking = (
            _by_the_rates(system, parameters) if system.timed_repairs else _by_the_chain(system, parameters, states)
        )
    if not states and is_coherent(system.structure) and never_fails(system, parameters):
        lacking.add("mttf")
    return lacking
