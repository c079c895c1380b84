"""A sentence that is put into a language only when it is shown."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .languages import language_of

PLACEHOLDER = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Message:
    """A sentence in no language yet: an English template and its arguments, made by `_`.

    An argument is a user's text, mathematics, or another message, and is never read as a template.
    `say(_("There is no state “{name}”.", name="up"), lang)` gives the words.
    """

    template: str
    arguments: tuple[tuple[str, object], ...] = ()

    def wording(self, lang: str) -> str:
        """The template in a language, with its placeholders still in it."""
        translation = language_of(lang).translations.get(self.template)
        return translation.form(1) if translation else self.template

    def __str__(self) -> str:
        return say(self, "en")


@dataclass(frozen=True)
class Counted(Message):
    """A sentence whose wording depends on a count, made by `plural`. Its `template` is the English singular."""

    plural_template: str = ""
    count: int = 1

    def wording(self, lang: str) -> str:
        if translation := language_of(lang).translations.get(self.template):
            return translation.form(self.count)
        return self.template if self.count == 1 else self.plural_template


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


def _listed(arguments: dict[str, object]) -> tuple[tuple[str, object], ...]:
    return tuple(
        (name, Listing(tuple(value)) if type(value) in (list, tuple) else value)  # type: ignore[arg-type]
        for name, value in arguments.items()
    )


def _(template: str, /, **arguments: object) -> Message:
    """Mark a sentence for translation. A list or tuple among the arguments is shown with commas."""
    return Message(template, _listed(arguments))


def plural(one: str, several: str, count: int, /, **arguments: object) -> Message:
    """Mark a sentence whose wording depends on `{count}`, as in `plural("{count} crew", "{count} crews", 2)`."""
    return Counted(one, _listed({"count": count, **arguments}), several, int(count))


def joined(items: Sequence[object]) -> Text:
    """Some items as a sentence lists them: A, B and C."""
    if len(items) < 2 or "…" in items:
        return Listing(tuple(items))
    return _("{others} and {last}", others=list(items[:-1]), last=items[-1])


def sentences(*parts: Text) -> Text:
    """Some sentences one after another, without the empty ones."""
    kept = tuple(part for part in parts if part)
    return Listing(kept, " ") if len(kept) > 1 else kept[0] if kept else ""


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
    if isinstance(text, Message) and not text.arguments:
        return text.wording(lang)
    return "".join(str(piece) for piece in pieces(text, lang))
