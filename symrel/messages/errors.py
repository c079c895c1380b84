"""Every fault that is shown to a user in place of a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from .message import Listing, Text, _, say


@dataclass(frozen=True)
class Place:
    """A file or option, and a line of it."""

    source: str
    line: int | None = None

    def __str__(self) -> str:
        return self.source if self.line is None else f"{self.source}:{self.line}"


class SymrelError(Exception):
    """The base of symrel's errors; `text(lang)` gives the place and the cause."""

    def __init__(self, message: Text, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def text(self, lang: str = "en") -> str:
        cause = say(self.message, lang)
        return f"{self.place}: {cause}" if self.place else cause

    def __str__(self) -> str:
        return self.text()


class InputError(SymrelError):
    """A fault in what an author gave: a model, an exercise, a key or an option."""


class NoAnswer(SymrelError):
    """The model is sound, but the quantity does not exist for it."""


class TooLarge(NoAnswer):
    """The work would pass a stated limit."""


class SetUpError(SymrelError):
    """A fault of the installation, such as a library that does not load or a database that will not do."""


def unloadable(error: BaseException) -> SetUpError:
    cause = f"{type(error).__name__}: {' '.join(str(error).split())}"
    return SetUpError(_("A library that symrel needs cannot be loaded ({cause}). Install symrel again.", cause=cause))


class ReadError(SymrelError):
    """A formula that cannot be read; `position` counts characters from 0: those of its `line`, if it has one."""

    def __init__(self, message: Text, position: int = 0, code: str = "unreadable", line: int | None = None) -> None:
        super().__init__(message)
        self.args = (message, position, code, line)
        self.line = line
        self.position = position
        self.code = code


def suggestion(word: str, known: Iterable[str]) -> Text:
    """The nearest known word to a misspelt one, or else all of them."""
    names = list(known)
    close = [name for name in names if name.lower() == word.lower()] or get_close_matches(word, names, 1, 0.65)
    if close:
        return _("Did you mean “{name}”?", name=close[0])
    if not names:
        return ""
    return _("Choose from: {names}.", names=Listing((*names[:30], "…") if len(names) > 30 else tuple(names)))
