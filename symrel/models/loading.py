"""From a file to the model of its kind."""

from collections.abc import Callable
from pathlib import Path

from ..messages import _, suggestion
from ..reading.documents import Document, read_document
from .declarations import Settings
from .markov.schema import read_markov
from .model import Model
from .systems.schema import read_blocks

READERS: dict[str, Callable[[Document, Settings], Model]] = {"blocks": read_blocks, "markov": read_markov}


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
    return read_document(path)


def load_model(path: Path, settings: Settings | None = None) -> Model:
    return model_from(read_model_document(path), settings)
