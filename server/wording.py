"""The fixed texts of the pages."""

from functools import cache

from flask import request

from symrel.messages import LANGUAGES, _, say

_TEXTS = {
    "exercises": _("Exercises"),
    "your_answer": _("Your answer"),
    "check": _("Check"),
    "read_as": _("Read as:"),
    "symbols": _("Symbols:"),
    "lines": _("To have your working checked, write one step a line (Shift+Enter starts a new line)."),
    "variant": _("Variant"),
    "open": _("Open"),
    "another": _("Another like this"),
    "failed": _("The service did not answer. Your text is kept; try again."),
    "needs_script": _("This page needs JavaScript to check answers."),
    "correct": _("correct"),
    "incorrect": _("incorrect"),
    "invalid": _("invalid"),
    "undecided": _("undecided"),
}


def language() -> str:
    asked = request.args.get("lang")
    return asked if asked in LANGUAGES else request.accept_languages.best_match(LANGUAGES) or "en"


@cache
def wording(lang: str) -> dict[str, str]:
    return {name: say(text, lang) for name, text in _TEXTS.items()}
