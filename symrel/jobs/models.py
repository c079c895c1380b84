"""The job on a model that is given as text."""

from dataclasses import dataclass

from ..problems.withholding import NOTHING_WITHHELD, Withholding
from .job import RequestJob
from .replies import Derived


@dataclass(frozen=True)
class DeriveQuantity(RequestJob[Derived]):
    """Derives or simulates a quantity. Its fields are those of `POST /api/v1/derive`."""

    withholding: Withholding = NOTHING_WITHHELD

    def run(self) -> Derived:
        from .work import workbench

        return workbench.derive(self.fields, self.withholding)
