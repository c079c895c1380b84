import json
import re
from xml.etree import ElementTree

import pytest
from gallery import TEXTS, derivations
from helpers import derive, needs_tex, pdf_text

from symrel.render import formats
from symrel.render.escaping import escaped
from symrel.sheets.tex import typeset

NOTES = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n%s\n\\end{document}\n"
NASTY = "50% R&D_1 \\input{x} #$ ^~ <b> a--b"


@needs_tex
@pytest.mark.parametrize("name", TEXTS)
def test_every_derivation_compiles_in_notes_that_load_only_amsmath(name):
    found = derivations(name)[1].values()
    fragments = [
        formats.as_latex(d, ("en", "pt")[index % 2], brief) for index, d in enumerate(found) for brief in (False, True)
    ]
    _pdf, log = typeset(NOTES % "\n\n".join(fragments), "notes.tex")
    assert not re.findall(r"Overfull \\hbox.*|Missing character.*", log)
    steps = [f"\\[ {step['latex']} \\]" for step in formats.as_data(list(found)[-1])["steps"]]
    assert typeset(NOTES % "\n\n".join(steps), "notes.tex")[0].startswith(b"%PDF")


@pytest.mark.parametrize("name", TEXTS)
def test_html_is_well_formed_and_json_has_the_contracts_fields(name):
    for derivation in derivations(name)[1].values():
        root = ElementTree.fromstring(f"<div>{formats.as_html(derivation, 'pt')}</div>")
        assert not root.findall(".//b")
        data = json.loads(json.dumps(formats.as_data(derivation), allow_nan=False))
        assert all(result.keys() == {"name", "expression", "latex", "value", "unit"} for result in data["results"])
        assert all(step.keys() == {"reason", "latex"} and step["reason"] for step in data["steps"])


@needs_tex
def test_text_prints_as_typed():
    document = NOTES.replace("\\begin", "\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\begin") % escaped(
        NASTY + " ação λ ≈ 漢"
    )
    assert f"{NASTY} ação λ ≈ [U+6F22]" in pdf_text(typeset(document, "notes.tex")[0])


def test_markdown_keeps_names_as_text():
    assert "\\<b\\>λ ≈ \\$1" in formats.as_markdown(derive(TEXTS["odd names"], "availability"))


def test_numbers_come_last_with_their_units_in_each_language():
    derivation = derive("two-alternators", "frequency")
    assert formats.as_text(derivation).split("\n\n")[-2].endswith("≈ 3.84468·10⁻⁴ /day ≈ 0.140331 /year")
    assert formats.as_text(derivation).endswith("Result:\n     f = 2λ²μ/(λ + μ)² ≈ 0.1403 /year")
    assert formats.as_text(derivation, "pt", brief=True) == "f = 2λ²μ/(λ + μ)² ≈ 3,84468·10⁻⁴ /dia ≈ 0,140331 /ano"
