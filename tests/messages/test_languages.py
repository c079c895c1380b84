"""A language that is registered from outside."""

import subprocess
import sys

import pytest

import symrel
from symrel.messages import Language, _, languages, plural, register_language, say

THREE_FORMS = "n == 1 ? 0 : n < 5 ? 1 : 2"
PO = f"""msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=3; plural=({THREE_FORMS});\\n"

msgid "{{count}} row"
msgid_plural "{{count}} rows"
msgstr[0] "{{count}} řádek"
msgstr[1] "{{count}} řádky"
msgstr[2] "{{count}} řádků"

msgid "Unit"
msgstr ""
"""


@pytest.fixture(autouse=True)
def forget_the_language():
    yield
    languages._REGISTERED.pop("cs", None)


@pytest.fixture
def czech():
    register_language(
        Language(
            "cs",
            "Čeština",
            decimal_mark=",",
            list_separator=";",
            latex_name="czech",
            unit_names={"year": ("rok", "roky")},
            catalogue={"Availability": "Pohotovost"},
        )
    )


@pytest.mark.parametrize("given", ["folder", "file", "mapping"])
def test_a_catalogue_has_its_own_plurals_and_falls_back_to_english(given, tmp_path):
    (tmp_path / "all.po").write_text(PO, encoding="utf-8")
    if given == "mapping":
        mapping = {"{count} row": ("{count} řádek", "{count} řádky", "{count} řádků")}
        register_language(Language("cs", "Čeština", catalogue=mapping, plural_rule=THREE_FORMS))
    else:
        register_language(Language("cs", "Čeština", catalogue=tmp_path if given == "folder" else tmp_path / "all.po"))
    assert [say(plural("{count} row", "{count} rows", n), "cs") for n in (1, 3, 7)] == ["1 řádek", "3 řádky", "7 řádků"]
    assert say(plural("{count} entry", "{count} entries", 3), "cs") == "3 entries"
    assert say(_("Unit"), "cs") == "Unit"


def test_it_derives(czech, tmp_path):
    path = tmp_path / "unit.yaml"
    path.write_text("kind: blocks\nsystem: A\ncomponents: {A: {failure_rate: 0.5/year, repair_rate: 2/year}}")
    text = symrel.load(path).derive("availability", lang="cs").text()
    assert "Pohotovost" in text and "0,8" in text and "/rok" in text


def test_it_prints_a_sheet(czech, tmp_path):
    symrel.sheet("appendix/14", out=tmp_path, format="tex", lang="cs")
    assert "[czech,shorthands=off]{babel}" in next(tmp_path.glob("*.tex")).read_text(encoding="utf-8")


def test_it_marks_with_its_decimal_mark(czech):
    assert symrel.check("1.234", "1,234", lang="cs").verdict == "correct"
    assert symrel.check("1.234", "1,235e3", lang="cs").verdict == "incorrect"


def test_its_units_and_its_exercises_are_read_if_it_is_registered_first(tmp_path):
    (tmp_path / "pair.yaml").write_text(
        "title: {en: A pair, cs: Dvojice}\nstatement: Two units.\n"
        "model: {kind: blocks, system: 'parallel(A, B)'}\nparts: [{ask: reliability}]"
    )
    program = """
import symrel
from symrel.messages import Language, register_language
register_language(Language("cs", "Czech", unit_names={"year": ("rok", "roky")}))
print(*(symrel.check("17520 h", answer, lang="cs").verdict for answer in ("2 roky", "3 roky")))
symrel.sheet("pair.yaml", out="out", format="tex", lang="cs")
"""
    verdicts = subprocess.check_output([sys.executable, "-c", program], text=True, cwd=tmp_path)
    assert verdicts.split() == ["correct", "incorrect"]
    assert "Dvojice" in next(tmp_path.glob("out/*.tex")).read_text(encoding="utf-8")


@pytest.mark.parametrize("lang", ["cs", ["en"], None])
def test_a_language_that_is_not_registered_is_refused(lang):
    with pytest.raises(symrel.SymrelError, match="“lang” must be one of: en, pt"):
        symrel.check("1", "1", lang=lang)


def test_a_code_is_registered_once():
    with pytest.raises(ValueError, match="already registered"):
        register_language(Language("en", "American"))
