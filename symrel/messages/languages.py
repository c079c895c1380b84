"""The languages that symrel writes in. Functions take a language's code, and look up its record here."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import MappingProxyType

from .catalogues import Catalogue, Translation, read_catalogue


@dataclass(frozen=True, eq=False)
class Language:
    """All that differs from one language to another. Whatever a language leaves out is as in English.

    register_language(
        Language("de", "Deutsch", decimal_mark=",", unit_names={"day": ("Tag", "Tage")}, catalogue=Path("de"))
    )
    """

    code: str
    # What the language calls itself.
    name: str
    decimal_mark: str = "."
    # Between the items of a list in mathematics, as in (0,5; 0,7).
    list_separator: str = ","
    csv_delimiter: str = ","
    # The option of LaTeX's babel package.
    latex_name: str = "english"
    # The CLDR locale and pattern for the numbers and dates on the service's pages.
    locale: str = "en_GB"
    date_pattern: str = "EEE d MMM y, HH:mm"
    # The singular and plural of the units that are words, by their English singular.
    unit_names: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    catalogue: Catalogue = field(default_factory=dict)
    # The index of the form for a count n, as gettext writes it, for a catalogue that is a mapping.
    plural_rule: str = "n != 1"

    @property
    def has_decimal_comma(self) -> bool:
        return self.decimal_mark == ","

    @cached_property
    def translations(self) -> dict[str, Translation]:
        """The catalogue, read when it is first wanted."""
        return read_catalogue(self.catalogue, self.plural_rule)

    def unit_name(self, unit: str, plural: bool) -> str:
        """A symbol such as h is the same in every language and number."""
        one, several = self.unit_names.get(unit) or ENGLISH.unit_names.get(unit) or (unit, unit)
        return several if plural else one


ENGLISH = Language(
    "en",
    "English",
    unit_names={
        "day": ("day", "days"),
        "week": ("week", "weeks"),
        "month": ("month", "months"),
        "year": ("year", "years"),
    },
)
PORTUGUESE = Language(
    "pt",
    "Português",
    decimal_mark=",",
    list_separator=";",
    csv_delimiter=";",
    latex_name="portuguese",
    locale="pt_PT",
    date_pattern="dd/MM/y, HH:mm",
    unit_names={
        "day": ("dia", "dias"),
        "week": ("semana", "semanas"),
        "month": ("mês", "meses"),
        "year": ("ano", "anos"),
    },
    catalogue=Path(__file__).parent / "pt",
)

_REGISTERED = {each.code: each for each in (ENGLISH, PORTUGUESE)}
# By code, English first. It is a view, so it shows a language that is registered later.
LANGUAGES: Mapping[str, Language] = MappingProxyType(_REGISTERED)


def register_language(language: Language) -> None:
    """Add a language to this process.

    Call it before anything else of symrel's: the words for units in answers, the keys of an exercise's texts and the
    choices of `--lang` are fixed when their modules load. A later language has all but those.
    """
    if language.code in _REGISTERED:
        raise ValueError(f"the language {language.code!r} is already registered")
    _REGISTERED[language.code] = language


def language_of(code: str) -> Language:
    """The record of a code; English for a code that is not registered."""
    return _REGISTERED.get(code, ENGLISH)
