"""The table of a system's methods: what applies to it, which method is taken unless one is named, and what is refused.

Probabilities are multiplied only where no dependency forbids that. Everything else goes to the system's chain.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ...messages import NoAnswer, Text, _
from ..frequency_duration import LONG_RUN, needs
from ..methods import Method
from ..outline import Outline
from ..quantities import RELIABILITIES
from ..request import Request
from . import independent, plans
from .cuts import add_sets, by_sets, long_run_by_cuts
from .importance import add_importance, can_fail
from .minimal_sets import NOT_COHERENT
from .standby_ageing import NO_FORMULA, add_ageing_reliability, ageing_groups
from .structure import is_coherent

if TYPE_CHECKING:
    from .model import SystemModel

# Independent components beyond this many are multiplied, and their chain is never built.
MOST_IN_A_CHAIN = 3
_NEEDS_INDEPENDENCE = _("Reduction needs components that are repaired independently, and no chosen states.")


def _without_states(request: Request) -> bool:
    return not request.states


class SystemMethods:
    """Builds the table of one model."""

    def __init__(self, model: "SystemModel") -> None:
        self.model, self.system, self.parameters = model, model.system, model.parameters

    def table(self) -> list[Method]:
        model, system = self.model, self.system
        rows = [*self._mission_rows(), *model.reliability_methods()]
        if all(c.failure_rate is not None or c.life for c in system.members):
            if system.is_mission:
                mean_life = self._without_repair(model.add_mean_life)
                rows.append(
                    Method(["mttf"], mean_life, refusal=self._no_mean_life, suits=_without_states, plan=plans.MEAN_LIFE)
                )
            rows.append(model.mttf_method())
        rows += [
            Method(["paths"], self._sets, refusal=self._no_sets, plan=plans.PATHS),
            Method(["cuts"], self._sets, refusal=self._no_sets, plan=plans.CUTS),
            Method(["importance", "birnbaum"], self._importance, refusal=self._no_importance, plan=plans.IMPORTANCE),
            Method(["fussell-vesely"], self._importance, refusal=self._no_shares, plan=plans.IMPORTANCE),
        ]
        if system.repair and not system.without_rates:
            rows += [
                *model.availability_methods(suits=lambda request: not self._multiplies(request)),
                Method(
                    LONG_RUN,
                    self._long_run,
                    "reduction",
                    self._no_products,
                    lambda r: r.truncate is None,
                    plans.BY_AVAILABILITIES,
                ),
                Method(
                    LONG_RUN,
                    self._long_run_by_cuts,
                    "cuts",
                    self._no_sum_of_cuts,
                    lambda r: r.method is not None,
                    plans.LONG_RUN_BY_CUTS,
                ),
                Method(LONG_RUN, self._truncated, refusal=self._no_products, plan=plans.TRUNCATED),
                *model.state_methods(),
            ]
        return rows

    # Without repair

    def _mission_rows(self) -> list[Method]:
        if not self.system.is_mission:
            return []

        def refusal(request: Request) -> Text | None:
            return _NEEDS_INDEPENDENCE if request.states else None

        def suits(request: Request) -> bool:
            """Chosen states need the chain, and only a request that names this method is refused for them."""
            return _without_states(request) or request.method is not None

        if ageing_groups(self.system):
            return [Method(RELIABILITIES, self._without_repair(self._add_ageing), plan=plans.BY_CONVOLUTION)]
        by_structure, from_sets = map(self._without_repair, (self.model.add_reliability, self._add_from_sets))
        return [
            Method(RELIABILITIES, by_structure, "reduction", refusal, suits),
            Method(RELIABILITIES, by_structure, "decomposition", suits=_without_states),
            Method(RELIABILITIES, from_sets, "paths", self._no_sets, _without_states, plans.BY_PATHS),
            Method(RELIABILITIES, from_sets, "cuts", self._no_sets, _without_states, plans.BY_CUTS),
        ]

    def _without_repair(self, add: Callable[[Outline, Request], None]) -> Callable[[Request], Outline]:
        def derive(request: Request) -> Outline:
            outline = self.model.pictured()
            if self.system.has_repair_data:
                outline.add(_("Repair is ignored, as the model asks."))
            add(outline, request)
            return outline

        return derive

    def _add_ageing(self, outline: Outline, request: Request) -> None:
        if request.states:
            raise NoAnswer(_NEEDS_INDEPENDENCE)
        add_ageing_reliability(outline, self.system, self.parameters, request.quantity)

    def _add_from_sets(self, outline: Outline, request: Request) -> None:
        if not by_sets(outline, self.system, self.parameters, request, request.method_name or "", self.model.search):
            self.model.add_reliability(outline, replace(request, method=None))

    def _no_mean_life(self, _request: Request) -> Text | None:
        if is_coherent(self.system.structure):
            return None
        return _("With “not” or “xor” gates a failure can help, so the area under the reliability is no mean life.")

    # Sets and importance

    def _sets(self, request: Request) -> Outline:
        model = self.model.in_blocks()
        outline = model.pictured()
        found = add_sets(outline, model.system, self.parameters, request.quantity, model.search)
        outline.find(request.quantity, *found)
        return outline

    def _no_sets(self, _request: Request) -> Text | None:
        return None if is_coherent(self.system.structure) else NOT_COHERENT

    def _importance(self, request: Request) -> Outline:
        outline = self.model.pictured()
        add_importance(outline, self.system, self.parameters, request.quantity, self.model.numbers_first)
        return outline

    def _no_importance(self, _request: Request) -> Text | None:
        if self.system.is_mission:
            return NO_FORMULA if ageing_groups(self.system) else None
        if reason := self.system.lack_of_rates():
            return reason
        return None if self.system.independent else _("Importance needs components that are repaired independently.")

    def _no_shares(self, request: Request) -> Text | None:
        if reason := self._no_importance(request) or self._no_sets(request):
            return reason
        if can_fail(self.system, self.parameters):
            return None
        return _("With these numbers the system cannot fail, so no component has a share in its failure.")

    # The long run of independent components

    def _multiplies(self, request: Request) -> bool:
        """Whether a long-run quantity is found from the components' own availabilities, and not from the chain."""
        if request.method_name in ("reduction", "cuts"):
            return True
        if request.states or not self.system.independent:
            return False
        if request.truncate is not None:
            return True
        chainless = len(self.system.members) > MOST_IN_A_CHAIN or bool(self.system.timed_repairs)
        return chainless and request.method is None and not self._no_products(request)

    def _no_products(self, request: Request) -> Text | None:
        if request.states or not self.system.independent:
            return _NEEDS_INDEPENDENCE
        if not is_coherent(self.system.structure) and "frequency" in needs(request.quantity):
            return _("With “not” or “xor” gates a repair can fail the system too. Use “--method balance”.")
        return None

    def _no_sum_of_cuts(self, request: Request) -> Text | None:
        if request.states or request.truncate is not None or not self.system.independent:
            return _NEEDS_INDEPENDENCE
        return self._no_sets(request)

    def _repaired_opening(self) -> Outline:
        self.system.require_numbers_of_copies()
        return self.model.pictured()

    def _long_run(self, request: Request) -> Outline:
        outline, model = self._repaired_opening(), self.model
        independent.long_run(outline, self.system, self.parameters, request, model.numbers_first, model.reducer)
        return outline

    def _truncated(self, request: Request) -> Outline:
        outline = self._repaired_opening()
        independent.truncated(outline, self.system, self.parameters, request, self.model.numbers_first)
        return outline

    def _long_run_by_cuts(self, request: Request) -> Outline:
        outline = self._repaired_opening()
        long_run_by_cuts(outline, self.system, self.parameters, request.quantity, self.model.search)
        return outline
