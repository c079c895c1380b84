"""An author's text: `{name}` shows a parameter's value, `$formula$` is set as mathematics, the rest stays as typed."""

import re
from collections.abc import Mapping

from ..derivation import Measure
from ..messages import ReadError, Translated, _, suggestion
from ..reading.documents import Document
from ..reading.formulas import read_amount, read_formula
from .schema import Prose

_MATHEMATICS = re.compile(r"\$(?=\S)([^$]+)(?<=\S)\$(?![0-9])")
_NAME = re.compile(r"(\\[A-Za-z]+|[_^}])?\{(\w+)\}")


def _value(text: str) -> object:
    amount = read_amount(text)
    return Measure(amount.tree, amount.unit) if amount.unit else amount.tree


def prose(
    text: Prose, values: Mapping[str, str], document: Document, *key: str | int, formulas: bool = True
) -> Translated:
    given = {"en": text} if isinstance(text, str) else {lang: words for lang, words in text if words is not None}
    if not given:
        raise document.error(_("Give this text in “en” or “pt”."), *key)
    arguments: dict[str, object] = {}

    def mathematics(match: re.Match[str]) -> str:
        if not formulas:
            return match.group()
        try:
            formula = read_formula(match[1])
        except ReadError as error:
            raise document.error(_("In “{text}”: {cause}", text=match.group(), cause=error.message), *key) from None
        arguments[name := f"_{len(arguments)}"] = formula
        return "\0" + name + "\1"

    def parameter(match: re.Match[str]) -> str:
        if match[1] or not values:
            arguments[name := f"_{len(arguments)}"] = match.group()
            return "{" + name + "}"
        if match[2] not in values:
            hint = suggestion(match[2], values)
            raise document.error(_("There is no parameter “{name}”. {hint}", name=match[2], hint=hint), *key)
        try:
            arguments[match[2]] = _value(values[match[2]])
        except ReadError as error:
            cause = _("In “{text}”: {cause}", text=values[match[2]], cause=error.message)
            raise document.error(cause, "parameters", match[2]) from None
        return match.group()

    versions = tuple(
        (
            lang,
            _NAME.sub(parameter, _MATHEMATICS.sub(mathematics, words))
            .replace("\1 = {", "\1\u00a0=\u00a0{")
            .replace("\0", "{")
            .replace("\1", "}"),
        )
        for lang, words in given.items()
    )
    return Translated(versions[0][1], tuple(arguments.items()), versions)
