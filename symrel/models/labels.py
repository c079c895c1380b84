"""Reads `labels`, the words in each language for the names that a model's figures show."""

from collections.abc import Sequence

from ..messages import Text, _, suggestion
from ..messages.message import Translated
from ..reading.documents import Document
from ..reading.schemas import LanguageCode

LabelsFile = dict[str, dict[LanguageCode, str]]


def read_labels(given: LabelsFile, names: Sequence[str], document: Document) -> dict[str, Text]:
    """What to show for each name. In a language for which the file gives no words, that is the name itself."""
    labels: dict[str, Text] = {name: name for name in names}
    for name, versions in given.items():
        if name not in labels:
            message = _("“{name}” cannot have a label. {hint}", name=name, hint=suggestion(name, names))
            raise document.error(message, "labels", name)
        labels[name] = Translated(name, versions=tuple(versions.items()))
    return labels
