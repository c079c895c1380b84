import ast
import re

from helpers import ROOT

from symrel.messages import _, say
from symrel.messages.message import catalogue


def templates():
    found = {}
    for path in sorted([*ROOT.glob("symrel/**/*.py"), *ROOT.glob("server/**/*.py")]):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "_":
                found.setdefault(node.args[0].value, (path, {keyword.arg for keyword in node.keywords}))
    return found


def placeholders(text):
    return set(re.findall(r"\{(\w+)\}", text))


def test_portuguese_is_complete_and_has_nothing_stale():
    assert catalogue("pt").keys() == templates().keys()


def test_every_placeholder_is_filled_in_both_languages():
    for template, (_path, arguments) in templates().items():
        assert placeholders(template) == placeholders(catalogue("pt")[template]) == arguments, template


def test_an_argument_is_never_read_as_a_template():
    assert (
        say(_("There is no state “{name}”. {hint}", name="{hint}", hint="x"), "pt") == "Não existe o estado “{hint}”. x"
    )
