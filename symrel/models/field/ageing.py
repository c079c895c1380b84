"""What the models of the power-law process share."""

from collections.abc import Collection
from dataclasses import dataclass

from sympy import Symbol

from ...messages import NoAnswer, _
from ..model import Model


@dataclass(frozen=True, kw_only=True)
class AgeingModel(Model):
    """A model of equipment whose failures follow a power law in its age."""

    def small(self) -> Collection[Symbol]:
        """The scale λ is no rate: its size depends on the unit of time."""
        raise NoAnswer(_("This model has nothing small to approximate in."))
