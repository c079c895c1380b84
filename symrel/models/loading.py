"""From a file to the model of its kind."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ..messages import InputError, Place, _, suggestion
from ..reading.cells import THOUSANDS
from ..reading.documents import Document, read_document
from ..reading.field_tables import SUFFIXES, read_field_table
from ..reading.schemas import Schema
from .declarations import Settings
from .model import Model


class _Kind(NamedTuple):
    """By name, so that a command loads only the kind that it is given."""

    module: str
    schema: str

    def member(self, name: str) -> type:
        return getattr(import_module(self.module, __package__), name)


# The reader of each kind is `read_KIND` in its module.
KINDS = {
    "blocks": _Kind(".systems.schema", "BlocksFile"),
    "network": _Kind(".systems.network", "NetworkFile"),
    "fault_tree": _Kind(".systems.fault_tree", "FaultTreeFile"),
    "markov": _Kind(".markov.schema", "MarkovFile"),
    "events": _Kind(".basics.events", "EventsFile"),
    "distribution": _Kind(".basics.distributions", "DistributionFile"),
    "lifetime": _Kind(".basics.lifetime", "LifetimeFile"),
    "plant": _Kind(".basics.plant", "PlantFile"),
    "survivors": _Kind(".basics.records", "SurvivorsFile"),
    "log": _Kind(".basics.records", "LogFile"),
    "parts_list": _Kind(".field.parts_list", "PartsListFile"),
    "power_law": _Kind(".field.power_law", "PowerLawFile"),
    "failure_log": _Kind(".field.failure_log", "FailureLogFile"),
    "fmeca": _Kind(".field.fmeca", "FmecaFile"),
    "process": _Kind(".process.schema", "ProcessFile"),
}


def model_schemas() -> list[type[Schema]]:
    return [kind.member(kind.schema) for kind in KINDS.values()]


def model_from(document: Document, settings: Settings | None = None) -> Model:
    kind = document.data.get("kind")
    if not isinstance(kind, str):
        misspelt = next((key for key in document.data if key.lower() in ("kind", "type", "kinds", "knd", "kidn")), "")
        raise document.error(_("Say what the model is with “kind”: {kinds}.", kinds=list(KINDS)), misspelt)
    if (name := kind.strip()) not in KINDS:
        message = _("There is no kind of model “{name}”. {hint}", name=kind, hint=suggestion(kind, KINDS))
        raise document.error(message, "kind")
    model: Model = KINDS[name].member(f"read_{name}")(document, settings or {})
    return (
        replace(model, notes=document.notes, warnings=document.warnings)
        if document.notes or document.warnings
        else model
    )


def read_model_document(
    path: Path, thousands: str | None = None, top: str | None = None, include: Sequence[Path] = ()
) -> Document:
    """`thousands` is the mark that groups them in a table. `top` and `include` are for Open-PSA."""
    if thousands not in (None, *THOUSANDS):
        raise InputError(
            _("“{name}” must be one of: {choices}.", name="thousands", choices=[f"“{m}”" for m in THOUSANDS])
        )
    if path.suffix.lower() == ".xml":
        from ..reading.open_psa import read_open_psa

        return read_open_psa(path, top, include)
    if top is not None or include:
        message = _(
            "“{option}” is for Open-PSA files, whose names end in .xml.", option="include" if include else "top"
        )
        raise InputError(message, Place(str(path)))
    return read_field_table(path, thousands) if path.suffix.lower() in SUFFIXES else read_document(path)
