import ast
import re
from pathlib import Path
from typing import NamedTuple

from babel.messages.pofile import read_po
from helpers import ROOT
from jinja2 import Environment, nodes

from symrel.messages import _, plural, say
from symrel.messages.languages import PORTUGUESE


class Use(NamedTuple):
    path: Path
    forms: tuple[str, ...]
    arguments: set[str]


def uses_in_python():
    for path in sorted([*ROOT.glob("symrel/**/*.py"), *ROOT.glob("server/**/*.py")]):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and (marker := getattr(node.func, "id", None)) in ("_", "plural"):
                forms = node.args[:2] if marker == "plural" else node.args[:1]
                yield Use(path, tuple(form.value for form in forms), {keyword.arg for keyword in node.keywords})


def uses_in_pages():
    environment = Environment(extensions=["jinja2.ext.i18n"])
    for path in sorted(ROOT.glob("server/templates/**/*.html")):
        for node in environment.parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
            if (marker := getattr(node.node, "name", None)) in ("_", "gettext", "ngettext"):
                forms = node.args[:2] if marker == "ngettext" else node.args[:1]
                yield Use(path, tuple(form.value for form in forms), {keyword.key for keyword in node.kwargs})


def uses():
    return [*uses_in_python(), *uses_in_pages()]


def templates():
    return {use.forms[0]: use for use in uses()}


def placeholders(text):
    return set(re.findall(r"\{(\w+)\}", text))


def test_portuguese_is_complete_and_has_nothing_stale():
    listed = set()
    for path in PORTUGUESE.catalogue.glob("*.po"):
        with path.open("rb") as stream:
            listed |= {tuple(entry.id) if entry.pluralizable else (entry.id,) for entry in read_po(stream) if entry.id}
    assert listed == {use.forms for use in uses()}
    assert PORTUGUESE.translations.keys() == {forms[0] for forms in listed}


def test_every_placeholder_is_filled_in_both_languages():
    for use in uses():
        translated = PORTUGUESE.translations[use.forms[0]].forms
        assert len(translated) == len(use.forms), use
        # A sentence may say "one" in place of its count.
        optional = {"count"} if len(use.forms) > 1 else set()
        for form in (*use.forms, *translated):
            assert placeholders(form) - optional == use.arguments, use


def test_a_count_picks_its_form():
    rows = [plural("{count} row", "{count} rows", count) for count in (0, 1, 2)]
    assert [say(each, "en") for each in rows] == ["0 rows", "1 row", "2 rows"]
    assert [say(each, "pt") for each in rows] == ["0 linhas", "1 linha", "2 linhas"]


def test_an_argument_is_never_read_as_a_template():
    assert (
        say(_("There is no state “{name}”. {hint}", name="{hint}", hint="x"), "pt") == "Não existe o estado “{hint}”. x"
    )
