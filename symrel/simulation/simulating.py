"""From a model to the simulation of its kind."""

from dataclasses import replace

from ..derivation import Derivation, Estimate, Table
from ..messages import InputError, NoAnswer, _
from ..models import Model
from ..models.magnitudes import all_within_range
from ..models.markov.model import MarkovModel
from ..models.parameters import unit_text
from ..models.process.model import Process
from ..models.systems.model import SystemModel
from .monte_carlo import monte_carlo
from .plan import Plan
from .processes import simulate_process


def can_be_simulated(model: Model) -> bool:
    return isinstance(model, SystemModel | MarkovModel | Process)


def simulate(model: Model, plan: Plan, formulas: bool = True) -> Derivation:
    """Its results are estimates. `formulas` also shows the closed forms that are short."""
    all_within_range(model.parameters)
    if isinstance(model, Process):
        return simulate_process(model, plan)
    if not can_be_simulated(model):
        raise NoAnswer(
            _(
                "Only these kinds of model can be simulated: {kinds}.",
                kinds=("blocks", "network", "fault_tree", "markov", "process"),
            )
        )
    if plan.history is not None:
        raise InputError(_("Only a process has histories to show."))
    derivation = model.with_notes(monte_carlo(model, plan, formulas))
    headings = (_("Quantity"), _("Unit"), _("Estimate"), _("Low"), _("High"), _("Exact"))
    rows = tuple(
        (e.name, unit_text(e.unit), e.band.value, e.band.low, e.band.high, e.exact)
        for e in derivation.results
        if isinstance(e, Estimate)
    )
    return replace(derivation, worksheet=Table(headings, rows))
