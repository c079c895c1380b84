"""Which quantities a system lacks, as its structure and its components' data show."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ...messages import TooLarge
from ..frequency_duration import LONG_RUN, QUOTIENTS, needs
from ..markov.deriving import CHAIN_QUANTITIES, FIRST_FAILURE
from ..markov.existence import lacking_quantities
from ..parameters import Parameters
from .chains import chain_of, state_count
from .importance import IMPORTANCES, can_fail
from .mean_life import never_fails
from .structure import is_coherent, works
from .system import System

# A larger chain takes too long to build for a list of names.
_MOST_STATES_SEARCHED = 1024
_OF_STATES = ("state-durations", "fundamental", "absorption")
_OF_SETS = ("paths", "cuts", "fussell-vesely")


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


def _without_a_chain(system: System, states: tuple[str, ...]) -> Iterable[str]:
    """Where a repair time is not exponential, only the long run of independent components is left."""
    for name in CHAIN_QUANTITIES:
        multiplies = is_coherent(system.structure) or "frequency" not in needs(name)
        if name not in LONG_RUN or states or not system.independent or not multiplies:
            yield name


def lacking_in(system: System, parameters: Parameters, states: tuple[str, ...]) -> set[str]:
    lacking, coherent = set[str](), is_coherent(system.structure)
    constant = all(component.failure_rate is not None for component in system.members)
    if not coherent:
        lacking.update(_OF_SETS)
    elif not can_fail(system, parameters):
        lacking.add("fussell-vesely")
    if system.counts_repair and not (constant and system.independent):
        lacking.update(IMPORTANCES)
    if system.counts_repair and not constant:
        lacking.update(FIRST_FAILURE)
    if constant and system.repair and system.timed_repairs:
        lacking.update(_without_a_chain(system, states), _by_the_rates(system, parameters))
    elif constant and system.repair:
        lacking |= _by_the_chain(system, parameters, states)
    if not states and (never_fails(system, parameters) if coherent else not system.counts_repair):
        lacking.add("mttf")
    return lacking
