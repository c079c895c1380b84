"""Reads the translations of a language, from .po files or from a mapping."""

from collections.abc import Callable, Mapping
from gettext import c2py
from pathlib import Path
from typing import NamedTuple

# A folder of .po files, one such file, or English templates with their translations. A sentence with a count stands
# under its English singular, with a tuple of its forms.
Catalogue = Path | Mapping[str, str | tuple[str, ...]]


class Translation(NamedTuple):
    """The forms of one sentence in one language, and the rule that gives the index of the form for a count."""

    forms: tuple[str, ...]
    rule: Callable[[int], int]

    def form(self, count: int) -> str:
        return self.forms[min(self.rule(count), len(self.forms) - 1)]


def _translations(entries: Mapping[str, str | tuple[str, ...]], plural_rule: str) -> dict[str, Translation]:
    rule, found = c2py(plural_rule), {}
    for template, text in entries.items():
        forms = (text,) if isinstance(text, str) else tuple(text)
        if forms and all(forms):
            found[template] = Translation(forms, rule)
    return found


def _of_file(path: Path) -> dict[str, Translation]:
    # English needs no babel, which is slow to load.
    from babel.messages.pofile import read_po

    with path.open("rb") as stream:
        file = read_po(stream)
    entries: dict[str, str | tuple[str, ...]] = {}
    for entry in file:
        if entry.id and entry.string and not entry.fuzzy:
            template = entry.id if isinstance(entry.id, str) else entry.id[0]
            entries[template] = entry.string if isinstance(entry.string, str) else tuple(entry.string)
    return _translations(entries, file.plural_expr)


def read_catalogue(catalogue: Catalogue, plural_rule: str) -> dict[str, Translation]:
    """The translations by their English templates.

    `plural_rule` serves a mapping. A .po file has the rule of its Plural-Forms header, or else of its Language header.
    """
    if isinstance(catalogue, Mapping):
        return _translations(catalogue, plural_rule)
    found: dict[str, Translation] = {}
    for path in sorted(catalogue.glob("*.po")) if catalogue.is_dir() else [catalogue]:
        found |= _of_file(path)
    return found
