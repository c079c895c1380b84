"""Gives templates their texts, dates and numbers in the visitor's language."""

from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from zoneinfo import ZoneInfo

from babel.dates import format_datetime
from babel.numbers import format_decimal
from flask import Flask, Response, g, request

from symrel.messages import LANGUAGES, language_of, message, say

from ..course.points import exact, rounded
from ..course.tokens import DAY
from ..storage.tables import Revision, now
from . import cookies
from .context import LANGUAGE_COOKIE, is_secure, language
from .visit import visit


def _gettext(template: str, /, **arguments: object) -> str:
    """A template's `_("Row {row}", row=3)`. It gives plain text, so Jinja escapes the sentence with all that is in it."""
    return say(message._(template, **arguments), language())


def _ngettext(one: str, several: str, count: int, /, **arguments: object) -> str:
    """A template's `ngettext("{count} row", "{count} rows", 3)`."""
    return say(message.plural(one, several, count, **arguments), language())


def _on_the_clock(time: float, zone: str | None) -> datetime:
    return datetime.fromtimestamp(time, ZoneInfo(zone or g.course.time_zone))


def _when(time: float | None, zone: str | None = None) -> str:
    if time is None:
        return "—"
    visitors = language_of(language())
    return format_datetime(_on_the_clock(time, zone), visitors.date_pattern, locale=visitors.locale)


def _for_input(time: float | None) -> str:
    return "" if time is None else _on_the_clock(time, None).strftime("%Y-%m-%dT%H:%M")


@lru_cache(maxsize=1024)
def _decimal(value: float | Fraction, lang: str) -> str:
    return format_decimal(rounded(value), "0.##", language_of(lang).locale)


def _number(value: float | Fraction | None, absent: str = "—") -> str:
    return absent if value is None else _decimal(value, language())


def _percent(share: float) -> str:
    return _number(100 * exact(share))


def _title(revision: Revision) -> str:
    """A revision has titles in the languages that there were when it was stored."""
    titles = revision.outline["title"]
    return str(titles.get(language(), titles["en"]))


def _remember_language(response: Response) -> Response:
    if visit().method == "GET" and response.mimetype == "text/html" and request.args.get("lang") in LANGUAGES:
        cookies.write(response, LANGUAGE_COOKIE, language(), 365 * DAY, is_secure())
    return response


def install(app: Flask) -> None:
    app.jinja_env.add_extension("jinja2.ext.i18n")
    # The new style would mark a sentence as safe HTML, and take its placeholders as %(name)s.
    app.jinja_env.install_gettext_callables(_gettext, _ngettext, newstyle=False)  # type: ignore[attr-defined]
    # The extension's own `_` looks `gettext` up in the template's context each time.
    app.jinja_env.globals["_"] = _gettext
    app.context_processor(lambda: {"lang": language(), "now": now()})
    app.jinja_env.filters.update(when=_when, for_input=_for_input, number=_number, percent=_percent, title_of=_title)
    app.jinja_env.filters["said"] = lambda text: say(text, language())
    app.jinja_env.globals.update(languages=LANGUAGES)
    app.after_request(_remember_language)
