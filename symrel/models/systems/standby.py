"""Cold standby: one unit works, and each spare starts new when the one before it fails."""

from dataclasses import dataclass, field
from functools import cached_property

from sympy import Add, Expr, S

from ...algebra.names import TIME, indexed
from ...algebra.textbook import written
from ...algebra.written import replaced
from ...derivation import Step
from ...messages import _
from ..markov.chain import Chain
from ..markov.equations import introduce
from ..markov.transient import Target, over_time
from ..outline import Outline
from ..parameters import Parameters

MAX_UNITS = 12


@dataclass(frozen=True)
class Standby:
    """`switch` is the chance that a changeover succeeds."""

    names: tuple[str, ...]
    rates: tuple[Expr, ...]
    switch: Expr
    parameters: Parameters = field(compare=False)

    @cached_property
    def _outline(self) -> Outline:
        # Distinct rates of one value would make the general formula divide by zero.
        alike: dict[Expr, Expr] = {S.Zero: S.Zero}
        values = [self.parameters.number(rate) for rate in self.rates]
        rates = [
            alike.setdefault(rate if value is None else value, rate)
            for rate, value in zip(self.rates, values, strict=True)
        ]
        failed, edges = len(rates), {}
        for unit, rate in enumerate(rates):
            edges[unit, failed] = rate if unit == failed - 1 else (1 - self.switch) * rate
            edges.setdefault((unit, unit + 1), self.switch * rate)
        states = (*(_("{name} works", name=name) for name in self.names), _("failed"))
        chain = Chain(
            states,
            {edge: rate for edge, rate in edges.items() if rate != 0},
            frozenset([failed]),
            {0: S.One},
            self.parameters,
        )
        outline = Outline()
        outline.add(
            _(
                "{names} are in cold standby: a spare cannot fail while it waits, and takes over if the switch works.",
                names=self.names,
            )
        )
        introduce(outline, chain)
        over_time(outline, chain, [Target("standby", chain.name(indexed("R", "sb").name), chain.up)], chain.up)
        return outline

    @property
    def reachable_rates(self) -> tuple[Expr, ...]:
        """Those of the units that can come to work."""
        return self.rates[:1] if self.parameters.number(self.switch) == 0 else self.rates

    @property
    def cannot_fail(self) -> bool:
        """Whether a unit with a rate of 0 is sure to come to work."""
        sure = self.rates if self.parameters.number(self.switch) == 1 else self.rates[:1]
        return any(self.parameters.number(rate) == 0 for rate in sure)

    @property
    def steps(self) -> list[Step]:
        return self._outline.steps

    def survival(self, time: Expr) -> Expr:
        return replaced(written(self._outline.findings[0].form), {TIME: time})

    def mean(self) -> Expr:
        return written(Add(*(self.switch**index / rate for index, rate in enumerate(self.reachable_rates))))
