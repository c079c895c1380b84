"""The `blocks` kind of model."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import starmap

from sympy import Expr, S, Symbol

from ...algebra.dominance import Sizes
from ...algebra.textbook import written
from ...algebra.units import NO_UNIT
from ...algebra.written import replaced
from ...derivation import Step, equal
from ...messages import InputError, NoAnswer, SymrelError, _, suggestion
from ...reading.formulas import Amount
from ..facts import Evaluate, Fact
from ..fingerprints import Fingerprint
from ..frequency_duration import LONG_RUN, needs
from ..markov.chain import Chain
from ..markov.deriving import CHAIN_QUANTITIES, FIRST_FAILURE, chain_methods, derive_chain
from ..markov.figures import probability_tree, state_figure
from ..markov.model import misread_chains
from ..model import MOST_UNITS_TRIED, Mistake, Model, Views
from ..outline import Outline
from ..quantity_mistakes import quantity_mistakes, reciprocal_shorthands
from ..request import Request
from ..small_parts import small_in_rate
from . import independent, mission
from .chains import chain_of, unrepaired
from .cuts import add_sets, by_sets, long_run_by_cuts
from .existence import lacking_in
from .factorising import best_pivot
from .facts import system_facts
from .figures import block_figure
from .fingerprint import structure_digest
from .importance import IMPORTANCES, importance
from .lives import Life
from .mean_life import mean_life
from .mistakes import misread_systems
from .standby import Standby
from .structure import Gate, is_coherent, shared_names
from .system import System, with_constant_rates, with_named_switches

# Independent components beyond this many are multiplied, and their chain is never built.
_MOST_IN_A_CHAIN = 3
_MOST_IN_A_FINGERPRINT = 5
_SETS = ("paths", "cuts")


@dataclass(frozen=True, kw_only=True)
class SystemModel(Model):
    """`counts` are the symbols that give a number of copies or a k, with their values."""

    system: System
    counts: dict[Symbol, Expr] = field(default_factory=dict)

    def quantities(self) -> list[str]:
        members = self.system.members
        names = ["reliability", "unreliability"]
        if all(c.failure_rate is not None or c.life for c in members):
            names.append("mttf")
        names += [*_SETS, *IMPORTANCES]
        if self.system.repair and all(c.failure_rate is not None for c in members):
            names += [name for name in CHAIN_QUANTITIES if name not in (*names, "power")]
        return names

    def lacking(self, states: tuple[str, ...]) -> Collection[str]:
        return lacking_in(self.system, self.parameters, states)

    def methods(self, quantity: str) -> tuple[str, ...]:
        if quantity in ("reliability", "unreliability") and not self.system.counts_repair:
            return ("reduction", "decomposition", *_SETS)
        return (*chain_methods(quantity), "reduction", "cuts") if quantity in LONG_RUN else chain_methods(quantity)

    def _failure_rates(self) -> Iterator[tuple[str, Expr]]:
        """Each constant rate in the model's own symbols, with the name of its component."""
        for component in self.system.members:
            if isinstance(component.life, Standby):
                rates = zip(component.life.names, component.life.rates, strict=True)
                yield from ((name, self.parameters.resolved(rate)) for name, rate in rates)
            elif component.failure_rate is not None:
                yield component.name, self.parameters.resolved(component.failure_rate)

    def _symbols_of_perfection(self, value: int) -> set[Symbol]:
        """Those of the fixed reliabilities that are 1 when all their symbols have this value."""
        fixed = {self.parameters.resolved(c.reliability) for c in self.system.members if c.reliability is not None}
        perfect = (r for r in fixed if r.xreplace(dict.fromkeys(r.free_symbols, S(value))) == 1)
        return set().union(*(reliability.free_symbols for reliability in perfect))

    def small(self) -> Collection[Symbol]:
        if names := self.system.timed_chances:
            raise NoAnswer(
                _("The probability of “{name}” is a formula in t. Approximate with “--method cuts”.", name=names[0])
            )
        found = self._symbols_of_perfection(0) | self._symbols_of_perfection(1)
        for name, rate in self._failure_rates():
            if not (symbols := small_in_rate(rate)):
                raise NoAnswer(_("To approximate, give “{name}” a failure rate.", name=name))
            found |= symbols
        return found

    def sizes(self) -> Sizes:
        sizes = Sizes.of_rates(self.small(), (rate for _name, rate in self._failure_rates()))
        switches = (c.life.switch for c in self.system.members if isinstance(c.life, Standby))
        shares = sizes.shares.union(*(self.parameters.resolved(switch).free_symbols for switch in switches))
        return replace(sizes, shares=shares - sizes.small, factors=sizes.factors - shares)

    def counted(self) -> Mapping[Symbol, int]:
        return dict.fromkeys(self.counts, MOST_UNITS_TRIED)

    def has_lives(self) -> bool:
        return any(isinstance(component.life, Life) for component in self.system.members)

    def near_one(self) -> Collection[Symbol]:
        return self._symbols_of_perfection(1) - self._symbols_of_perfection(0)

    def _worked(self, request: Request) -> Outline:
        system, numbers = with_named_switches(self.system, self.parameters)
        if not numbers or not request.approximate:
            return super()._worked(request)
        amounts = {symbol: Amount(number, NO_UNIT) for symbol, number in numbers.items()}
        parameters = replace(
            self.parameters,
            amounts={**self.parameters.amounts, **amounts},
            symbols=self.parameters.symbols.union(numbers),
        )
        outline = replace(self, system=system, parameters=parameters)._worked(request)
        outline.steps.insert(0, Step(_("Name the chance that a switch works."), *starmap(equal, numbers.items())))
        outline.findings = [replace(f, form=replaced(f.form, numbers), stages=()) for f in outline.findings]
        return outline

    def shorthands(self) -> dict[Symbol, Expr]:
        """Beside the book's, R and Q of each component by its name."""
        found = {}
        for component in self.system.members:
            if component.reliability is not None:
                found[self.system.symbol("R", component.name)] = written(component.reliability)
                found[self.system.symbol("Q", component.name)] = written(1 - component.reliability)
        own = {symbol: form for symbol, form in found.items() if symbol not in self.parameters.symbols}
        return own | reciprocal_shorthands(self.parameters) | self.counts

    def _chain(self, request: Request) -> Chain:
        self.system.require_rates()
        if names := self.system.timed_repairs:
            raise NoAnswer(
                _("This needs an exponential repair time for “{name}”; “symrel simulate” does not.", name=names[0])
            )
        merged = request.quantity in (*LONG_RUN, *FIRST_FAILURE, "point-availability") and not request.states
        lump = merged and request.truncate is None
        return chain_of(
            self.system, self.parameters, lump=lump, first_failure=merged and request.quantity in FIRST_FAILURE
        )

    def state_diagram(self) -> Chain:
        return self._chain(Request("steady-state"))

    def facts(self, evaluate: Evaluate) -> Iterator[Fact]:
        yield from system_facts(self.system, evaluate)
        if len(self.system.members) <= _MOST_IN_A_CHAIN and self.system.counts_repair:
            yield from super().facts(evaluate)

    def _pivots(self, method: str | None) -> list[str]:
        kind, _colon, listed = (method or "").partition(":")
        names = [component.name for component in self.system.members]
        pivots = [name.strip() for name in listed.split(",") if name.strip()]
        for name in pivots:
            if name not in names:
                raise InputError(_("There is no component “{name}”. {hint}", name=name, hint=suggestion(name, names)))
        if kind == "decomposition":
            self.system.require_numbers_of_copies()
        if kind == "decomposition" and not pivots:
            top = self.system.in_gates().structure
            return [best_pivot(top) if isinstance(top, Gate) and shared_names(top) else names[0]]
        return pivots

    def _reduce(self, outline: Outline, request: Request) -> None:
        numbers = mission.needs_numbers(self.system, self.parameters, request, self.numbers_first)
        # Named components are checked, but none is chosen where nothing is conditioned on.
        pivots = self._pivots(None if numbers and request.method == "decomposition" else request.method)
        if numbers:
            mission.in_numbers(outline, self.system, self.parameters, request.quantity)
        else:
            mission.reliability(outline, self.system, self.parameters, request.quantity, pivots)

    def views(self) -> Views:
        return super().views() | {
            "model": lambda: block_figure(self.system),
            "blocks": lambda: block_figure(self.system),
            "states": lambda: state_figure(self.state_diagram()),
            "tree": lambda: probability_tree(self.state_diagram()),
        }

    def fingerprint(self) -> Fingerprint:
        chain = None
        if len(self.system.members) <= _MOST_IN_A_FINGERPRINT:
            with suppress(SymrelError):
                chain = self.state_diagram().digest()
        return Fingerprint(structure_digest(self.system), chain)

    def component_names(self) -> tuple[str, ...]:
        return tuple(self.system.components)

    def idle_symbols(self) -> set[Symbol]:
        """A component that is never repaired still has a symbol for its repair, which must not hide `ra` typed for R_A."""
        if self.system.has_repair_data:
            return set()
        rates = (self.parameters.resolved(component.repair_rate) for component in self.system.members)
        return set().union(*(rate.free_symbols for rate in rates))

    def for_a_number(self, quantity: str) -> Model:
        system = self.system
        if quantity in LONG_RUN and system.independent and self.has_lives():
            return replace(self, system=with_constant_rates(system, self.parameters)).with_numbers_first()
        by_reduction = quantity in ("reliability", "unreliability") and not system.counts_repair
        return self if by_reduction or len(system.members) <= _MOST_IN_A_CHAIN else self.with_numbers_first()

    def _without_repair(self, outline: Outline, request: Request) -> Outline:
        if self.system.has_repair_data:
            outline.add(_("Repair is ignored, as the model asks."))
        elif request.quantity == "mttf":
            outline.add(_("The model has no repair data, so nothing is repaired."))
        if request.quantity == "mttf":
            mean_life(outline, self.system, self.parameters, self.numbers_first)
        elif request.method not in _SETS:
            self._reduce(outline, request)
        elif not by_sets(outline, self.system, self.parameters, request, request.method):
            self._reduce(outline, replace(request, method=None))
        return outline

    def _multiplies(self, request: Request) -> bool:
        if request.method == "reduction" and (request.states or not self.system.independent):
            raise NoAnswer(_("Reduction needs components that are repaired independently, and no chosen states."))
        if request.quantity not in LONG_RUN or request.states or not self.system.independent:
            return False
        if not is_coherent(self.system.structure) and "frequency" in needs(request.quantity):
            if request.method == "reduction" or request.truncate is not None:
                raise NoAnswer(_("With “not” or “xor” gates a repair can fail the system too. Use “--method balance”."))
            return False
        chainless = len(self.system.members) > _MOST_IN_A_CHAIN or bool(self.system.timed_repairs)
        large = chainless and request.method is None
        return large or request.method == "reduction" or request.truncate is not None

    def outline(self, request: Request) -> Outline:
        outline, system = Outline(), self.system
        if request.quantity in _SETS:
            outline.find(request.quantity, *add_sets(outline, system, self.parameters, request.quantity))
            return outline
        for renaming in system.renamings():
            outline.add(renaming)
        if request.quantity in IMPORTANCES:
            importance(outline, system, self.parameters, request.quantity, self.numbers_first)
            return outline
        if request.quantity in LONG_RUN and request.method == "cuts":
            if request.states or request.truncate is not None or not system.independent:
                raise NoAnswer(_("Reduction needs components that are repaired independently, and no chosen states."))
            long_run_by_cuts(outline, system, self.parameters, request.quantity)
            return outline
        if request.quantity in FIRST_FAILURE and not request.states:
            if not system.counts_repair:
                return self._without_repair(outline, request)
            if fixed := [c.name for c in system.members if c.failure_rate is None]:
                raise NoAnswer(
                    _(
                        "Counting repair needs a constant failure rate for “{name}”; “repair: false” ignores repair.",
                        name=fixed[0],
                    )
                )
            outline.add(_("Repair counts: a failed component is repaired as long as the system has not failed."))
            if names := unrepaired(system):
                outline.add(_("These have no repair data, and stay down: {names}.", names=names))
        if self._multiplies(request):
            system.require_rates()
            if request.truncate is not None:
                independent.truncated(outline, system, self.parameters, request, self.numbers_first)
            else:
                independent.long_run(outline, system, self.parameters, request, self.numbers_first)
            return outline
        for rule in system.crew_rules():
            outline.add(rule)
        return derive_chain(
            outline, self._chain(request), request, self.numbers_first, "S" if request.states else system.suffix
        )

    def mistakes(self, request: Request) -> Iterator[Mistake]:
        yield from quantity_mistakes(self, request)
        if request.quantity in _SETS:
            yield "series_parallel_swapped", self, replace(request, quantity=_SETS[request.quantity == "paths"])
        if request.quantity in FIRST_FAILURE and self.system.counts_repair:
            yield "repair_ignored", replace(self, system=replace(self.system, repair=False)), request
        for code, system in misread_systems(self.system):
            if not system.slip:
                yield code, replace(self, system=system), request
            elif request.quantity in ("availability", "unavailability") and system.independent and not request.states:
                yield code, replace(self, system=system), replace(request, method="reduction", truncate=None)
            elif request.quantity in FIRST_FAILURE and not system.counts_repair:
                yield code, replace(self, system=system), replace(request, method=None)
        static = request.quantity in (*_SETS, *IMPORTANCES) or (
            request.quantity in FIRST_FAILURE and not self.system.counts_repair
        )
        chained = len(self.system.members) <= _MOST_IN_A_CHAIN and not self.system.timed_repairs
        if not static and request.method != "cuts" and chained:
            yield from misread_chains(self._chain(request), self, request)
