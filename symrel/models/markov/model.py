"""The `markov` kind of model."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, Symbol

from ...algebra.dominance import Sizes
from ...algebra.names import base_of
from ...messages import NoAnswer, Text, _
from ..fingerprints import Fingerprint
from ..model import MOST_EVENTS_TRIED, Mistake, Model, Views
from ..outline import Outline
from ..quantity_mistakes import quantity_mistakes, reciprocal_shorthands
from ..request import Request
from ..small_parts import small_in_rate
from .chain import Chain
from .deriving import CHAIN_QUANTITIES, FIRST_FAILURE, OF_A_SPLIT, chain_methods, derive_chain
from .existence import lacking_quantities
from .figures import curves, probability_tree, state_figure
from .truncation import depths

_MOST_MUTATED = 40
_MOST_STATES_IN_SYMBOLS = 4


@dataclass(frozen=True, kw_only=True)
class MarkovModel(Model):
    chain: Chain
    named_small: frozenset[Symbol] = frozenset()

    def quantities(self) -> list[str]:
        return [name for name in CHAIN_QUANTITIES if name != ("generator" if self.chain.discrete else "power")]

    def lacking(self, states: tuple[str, ...]) -> Collection[str]:
        return lacking_quantities(replace(self.chain, down=self.chain.chosen(states)) if states else self.chain)

    def state_diagram(self) -> Chain:
        return self.chain

    def fingerprint(self) -> Fingerprint:
        return Fingerprint(None, self.chain.digest())

    def views(self) -> Views:
        return {
            "model": lambda: state_figure(self.chain),
            "states": lambda: state_figure(self.chain),
            "tree": lambda: probability_tree(self.chain),
            "curve": lambda: curves(self.chain),
        }

    def for_a_number(self, quantity: str) -> Model:
        return self if len(self.chain) <= _MOST_STATES_IN_SYMBOLS else self.with_numbers_first()

    def headings(self, quantity: str) -> tuple[Sequence[Text], Sequence[Text]]:
        chain = self.chain
        if quantity not in ("matrix", "generator", "power", "fundamental"):
            return super().headings(quantity)
        ends = chain.absorbing(chain.down).closed_classes() if quantity == "fundamental" else []
        marks = chain.marks(set(range(len(chain))).difference(*ends))
        return marks, marks

    def methods(self, quantity: str) -> tuple[str, ...]:
        return chain_methods(quantity)

    def outline(self, request: Request) -> Outline:
        if request.quantity in OF_A_SPLIT and not self.chain.down and not request.states:
            raise NoAnswer(_("Say which states are meant: list them under “down”, or choose them with “states”."))
        return derive_chain(Outline(), replace(self.chain, parameters=self.parameters), request, self.numbers_first)

    def small(self) -> Collection[Symbol]:
        """Those that the file names; or else every λ; or else the rates that only lead away from the start."""
        chain = self.chain
        rates = {edge: self.parameters.resolved(rate) for edge, rate in chain.rates.items()}
        depth = depths(chain)
        away = {edge for edge in rates if depth.get(edge[1], 0) > depth.get(edge[0], 0)}
        back = set().union(*(rates[edge].free_symbols for edge in rates.keys() - away))
        lambdas = {symbol for rate in rates.values() for symbol in rate.free_symbols if base_of(symbol) == "lambda"}
        # Whatever it is called, a rate from the start straight to a down state is one of failure.
        failing = {edge for edge in away if not lambdas or (edge[0] in chain.initial and edge[1] in chain.down)}
        unnamed = {rates[edge] for edge in failing if lambdas.isdisjoint(rates[edge].free_symbols)}
        shares = {
            s
            for rate in unnamed
            for s in rate.free_symbols
            if rate.xreplace({s: 1}) == 0 and len(rate.free_symbols) > 1
        }
        if found := self.named_small or lambdas | (set().union(*map(small_in_rate, unnamed)) - back - shares):
            return found
        raise NoAnswer(
            _("No rate is known to be small. Write the failure rates as symbols, and list them under “small”.")
        )

    def counted(self) -> Mapping[Symbol, int]:
        return {self.chain.time: MOST_EVENTS_TRIED} if self.chain.discrete else {}

    def sizes(self) -> Sizes:
        return Sizes.of_rates(self.small(), map(self.parameters.resolved, self.chain.formulas))

    def shorthands(self) -> dict[Symbol, Expr]:
        return reciprocal_shorthands(self.parameters)

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        chain = self.chain
        yield from quantity_mistakes(self, request)
        yield from misread_chains(chain, self, request)
        if request.quantity in FIRST_FAILURE:
            depth = depths(chain)
            onward = {(a, b): rate for (a, b), rate in chain.rates.items() if depth.get(b, 0) >= depth.get(a, 0)}
            yield "repair_ignored", replace(self, chain=replace(chain, rates=onward)), request


def misread_chains(chain: Chain, model: Model, request: Request) -> Iterator[Mistake]:
    request = replace(request, method=None)
    if request.quantity in ("availability", "unavailability", "probability", "frequency", "steady-state"):
        yield (
            "not_normalised",
            MarkovModel(parameters=model.parameters, chain=replace(chain, normalised=False)),
            request,
        )
    for edge in list(chain.rates) if len(chain.rates) <= _MOST_MUTATED else ():
        rates = {other: rate for other, rate in chain.rates.items() if other != edge}
        yield "missing_transition", MarkovModel(parameters=model.parameters, chain=replace(chain, rates=rates)), request
