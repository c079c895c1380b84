"""Cold standby: one unit works, and each spare starts new when the one before it fails.

The units depend on one another but on nothing else. So a standby group is a small system of its own, and stands in
the structure as one block, whose life is the time until that system fails.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

from sympy import Add, Expr, S, Symbol

from ...algebra.names import TIME, fresh
from ...algebra.numerals import with_decimals
from ...algebra.textbook import written
from ...algebra.written import replaced
from ...derivation import Step, equal
from ...messages import Message, _, joined
from ..markov.chain import Chain
from ..markov.equations import introduce
from ..markov.transient import Target, over_time
from ..outline import Outline
from ..parameters import Parameters
from .chains import chain_of
from .components import Component
from .dependencies import Dependency
from .lives import Life
from .states import State, Transitions
from .structure import Gate
from .system import System

MAX_UNITS = 12


@dataclass(frozen=True)
class Standby(Dependency):
    """The units work one at a time, in order. `switch` is the chance that a changeover succeeds."""

    names: tuple[str, ...]
    switch: Expr

    def transitions(self, state: State, given: Transitions) -> Transitions:
        failed = state.failed()
        left = [name for name in self.names if name not in failed]
        if len(left) < 2:
            return given
        found, (working, *spares) = dict(given), left
        for spare in spares:
            found.pop(state.after_failure_of(spare), None)
        if (rate := found.pop(state.after_failure_of(working), None)) is not None:
            found[state.after_failure_of(working)] = self.switch * rate
            # If the switch fails, the spares are lost with it.
            found[state.after_failure_of(*left)] = (1 - self.switch) * rate
        return {target: rate for target, rate in found.items() if rate != 0}

    def rules(self, system: System) -> list[Message]:
        return [
            _(
                "{names} are in cold standby: a spare cannot fail while it waits, and takes over if the switch works.",
                names=joined(self.names),
            )
        ]


@dataclass(frozen=True)
class StandbyLife(Life):
    """The life of a standby group that is not repaired. `rates` are those of its units."""

    standby: Standby
    rates: tuple[Expr, ...]
    parameters: Parameters = field(compare=False)

    @cached_property
    def _system(self) -> System:
        # Distinct rates of one value would make the general formula divide by zero.
        alike: dict[Expr, Expr] = {S.Zero: S.Zero}
        units = {}
        for name, rate in zip(self.standby.names, self.rates, strict=True):
            value = self.parameters.number(rate)
            units[name] = Component(name, None, alike.setdefault(rate if value is None else value, rate), S.Zero)
        return System(Gate(1, self.standby.names), units, (self.standby,))

    def _chain(self) -> Chain:
        """Its states come in the order of the units that can come to work, and the last is that of failure."""
        chain = chain_of(self._system, self.parameters, first_failure=True)
        working = (_("{name} works", name=name) for name in self.standby.names[: len(chain.up)])
        return replace(chain, states=(*working, *(_("failed") for _state in chain.down)))

    def _outline(self, symbol: Symbol) -> Outline:
        outline, chain = Outline(list(map(Step, self._system.rules()))), self._chain()
        introduce(outline, chain)
        over_time(outline, chain, [Target("standby", symbol, chain.up)], chain.up)
        return outline

    @cached_property
    def _survival(self) -> Expr:
        return written(self._outline(fresh(self.parameters.symbols, "R_sb")).findings[0].form)

    @property
    def _reachable_rates(self) -> tuple[Expr, ...]:
        """Those of the units that can come to work."""
        return self.rates[:1] if self.parameters.number(self.standby.switch) == 0 else self.rates

    def may_last(self) -> bool:
        return any(self.parameters.number(rate) == 0 for rate in self._reachable_rates)

    def cannot_fail(self) -> bool:
        sure = self.rates if self.parameters.number(self.standby.switch) == 1 else self.rates[:1]
        return any(self.parameters.number(rate) == 0 for rate in sure)

    def constant_rates(self) -> dict[str, Expr]:
        return dict(zip(self.standby.names, self.rates, strict=True))

    def steps(self, symbol: Symbol) -> list[Step]:
        *steps, last = self._outline(symbol).steps
        # Among the blocks of a system, a reliability is written without its argument.
        return [*steps, last.with_lines([equal(symbol, self._survival)])]

    def survival(self, time: Expr) -> Expr:
        return replaced(self._survival, {TIME: time})

    def mean(self) -> Expr:
        return written(Add(*(self.standby.switch**index / rate for index, rate in enumerate(self._reachable_rates))))


def standby_groups(system: System) -> dict[str, StandbyLife]:
    """The life of each block that is a standby group."""
    return {c.name: c.life for c in system.members if isinstance(c.life, StandbyLife)}


def with_named_switches(system: System, parameters: Parameters) -> tuple[System, dict[Symbol, Expr]]:
    """The system with a symbol for each switch that is a bare number, and those numbers as they are written.

    An approximation could not tell from 0.05λt alone that 0.05 is the chance of a failure of its own.
    """
    components, numbers = dict(system.components), dict[Symbol, Expr]()
    for name, life in standby_groups(system).items():
        if (switch := life.standby.switch).is_number and 0 < switch < 1:
            symbol = fresh(parameters.symbols.union(numbers), "p")
            numbers[symbol] = with_decimals(written(switch))
            named = replace(life, standby=replace(life.standby, switch=symbol))
            components[name] = replace(components[name], life=named)
    return (replace(system, components=components) if numbers else system), numbers
