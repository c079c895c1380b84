"""Chains that a student may have solved in place of the given one, and the wrong rule for its steady state."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ...algebra.balance import N
from ..model import Mistake
from ..parameters import Parameters
from ..quantities import FIRST_FAILURE
from ..request import Request
from .chain import Chain
from .model import MarkovModel
from .nested import NestedSolver
from .solver import LongRun, Solver
from .truncation import depths

_MOST_TRANSITIONS_LEFT_OUT = 40
_OF_THE_STEADY_STATE = ("availability", "unavailability", "probability", "frequency", "steady-state")


def _as_ratios(run: LongRun[N]) -> LongRun[N]:
    """Each probability as a multiple of the first in its class, which is where a student may stop."""
    if len(run.classes) == 1:
        return replace(run, total=run.weight(run.classes[0][:1]))
    scales: dict[int, N] = {}
    for members in run.classes:
        scales |= dict.fromkeys(members, run.share(members) / run.share(members[:1]))

    def weighted(rewards: Mapping[int, N]) -> N:
        return run.weighted({state: rewards[state] * scales[state] for state in rewards if state in scales})

    return replace(run, weighted=weighted)


@dataclass(frozen=True, kw_only=True)
class _NotNormalised(MarkovModel):
    """A chain whose probabilities are never made to add up to 1."""

    def solvers(self, chain: Chain, request: Request) -> Iterator[Solver]:
        for solver in super().solvers(chain, request):
            if not isinstance(solver, NestedSolver):

                class InRatios(type(solver)):  # type: ignore[misc]
                    def long_run(self) -> LongRun:
                        return _as_ratios(super().long_run())

                yield InRatios(chain)


def misread_chains(chain: Chain, parameters: Parameters, request: Request) -> Iterator[Mistake]:
    request = replace(request, method=None)
    if request.quantity in _OF_THE_STEADY_STATE:
        yield "not_normalised", _NotNormalised(parameters=parameters, chain=chain), request
    if len(chain.rates) <= _MOST_TRANSITIONS_LEFT_OUT:
        for edge in chain.rates:
            rates = {other: rate for other, rate in chain.rates.items() if other != edge}
            yield "missing_transition", MarkovModel(parameters=parameters, chain=replace(chain, rates=rates)), request


def chain_mistakes(model: MarkovModel, request: Request) -> Iterator[Mistake]:
    chain = model.chain
    yield from misread_chains(chain, model.parameters, request)
    if request.quantity in FIRST_FAILURE:
        depth = depths(chain)
        onward = {(a, b): rate for (a, b), rate in chain.rates.items() if depth.get(b, 0) >= depth.get(a, 0)}
        yield "repair_ignored", replace(model, chain=replace(chain, rates=onward)), request
