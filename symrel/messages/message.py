"""A sentence that is put into a language only when it is shown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

LANGUAGES = ("en", "pt")
PLACEHOLDER = re.compile(r"\{(\w+)\}")


@cache
def catalogue(lang: str) -> dict[str, str]:
    """English templates and their translations."""
    if lang == "en":
        return {}
    from babel.messages.pofile import read_po

    found: dict[str, str] = {}
    for file in files(__package__).joinpath(lang).iterdir():
        with file.open("rb") as stream:
            found |= {str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id and entry.string}
    return found


@dataclass(frozen=True)
class Message:
    """An English template and its arguments: users' text, mathematics, or other messages."""

    template: str
    arguments: tuple[tuple[str, object], ...] = ()

    def wording(self, lang: str) -> str:
        return catalogue(lang).get(self.template, self.template)

    def __str__(self) -> str:
        return say(self, "en")


@dataclass(frozen=True)
class Translated(Message):
    """An author's text, which brings its own translations."""

    versions: tuple[tuple[str, str], ...] = ()

    def wording(self, lang: str) -> str:
        return dict(self.versions).get(lang, self.template)


@dataclass(frozen=True)
class Listing:
    """Several items shown in a row."""

    items: tuple[object, ...]
    separator: str = ", "


Text = Message | Listing | str


def _(template: str, /, **arguments: object) -> Message:
    """Mark a sentence for translation. A list or tuple among the arguments is shown with commas."""
    return Message(
        template,
        tuple(
            (name, Listing(tuple(value)) if type(value) in (list, tuple) else value)  # type: ignore[arg-type]
            for name, value in arguments.items()
        ),
    )


def pieces(text: object, lang: str) -> Iterator[object]:
    """The strings and the mathematics of a text, in reading order, for a renderer to escape and set."""
    if isinstance(text, Message):
        arguments = dict(text.arguments)
        for index, piece in enumerate(PLACEHOLDER.split(text.wording(lang))):
            if index % 2 == 0:
                yield piece
            else:
                yield from pieces(arguments.get(piece, "{" + piece + "}"), lang)
    elif isinstance(text, Listing):
        for index, item in enumerate(text.items):
            if index:
                yield text.separator
            yield from pieces(item, lang)
    else:
        yield str(text) if isinstance(text, int) else text


def say(text: object, lang: str) -> str:
    """A text as a plain string."""
    return "".join(str(piece) for piece in pieces(text, lang))
