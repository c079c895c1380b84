"""From a file to the model of its kind."""

from collections.abc import Callable
from pathlib import Path

from ..messages import _, suggestion
from ..reading.documents import Document, read_document
from ..reading.open_psa import read_open_psa
from .basics.distributions import DistributionFile, read_distribution
from .basics.events import EventsFile, read_events
from .basics.lifetime import LifetimeFile, read_lifetime
from .basics.plant import PlantFile, read_plant
from .basics.records import LogFile, SurvivorsFile, read_log, read_survivors
from .declarations import Settings
from .markov.schema import MarkovFile, read_markov
from .model import Model
from .systems.fault_tree import FaultTreeFile, read_fault_tree
from .systems.network import NetworkFile, read_network
from .systems.schema import BlocksFile, read_blocks

MODEL_FILES = (
    BlocksFile,
    NetworkFile,
    FaultTreeFile,
    MarkovFile,
    EventsFile,
    DistributionFile,
    LifetimeFile,
    PlantFile,
    SurvivorsFile,
    LogFile,
)
READERS: dict[str, Callable[[Document, Settings], Model]] = {
    "blocks": read_blocks,
    "network": read_network,
    "fault_tree": read_fault_tree,
    "markov": read_markov,
    "events": read_events,
    "distribution": read_distribution,
    "lifetime": read_lifetime,
    "plant": read_plant,
    "survivors": read_survivors,
    "log": read_log,
}


def model_from(document: Document, settings: Settings | None = None) -> Model:
    kind = document.data.get("kind")
    if not isinstance(kind, str):
        misspelt = next((key for key in document.data if key.lower() in ("kind", "type", "kinds", "knd", "kidn")), "")
        raise document.error(_("Say what the model is with “kind”: {kinds}.", kinds=list(READERS)), misspelt)
    if kind.strip() not in READERS:
        message = _("There is no kind of model “{name}”. {hint}", name=kind, hint=suggestion(kind, READERS))
        raise document.error(message, "kind")
    return READERS[kind.strip()](document, settings or {})


def read_model_document(path: Path) -> Document:
    return read_open_psa(path) if path.suffix.lower() == ".xml" else read_document(path)
