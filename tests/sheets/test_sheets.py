import csv
import re

import pytest
from helpers import needs_lualatex, needs_tex, pdf_text, run

import symrel
from symrel.sheets.tex import typeset

TITLE = "50% R&D_1 \\input{x} $5 and $6"
ROSTER = [["Número", "Nome"], ["007", "João, o Bravo"], ["12", "=SUM(A1)"]]


def sources(tmp_path, *names, **options):
    return {
        path.stem: path.read_text(encoding="utf-8")
        for path in symrel.sheet(*names, out=tmp_path, format="tex", **options)
        if path.suffix == ".tex"
    }


@needs_tex
@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize("group", ["appendix", "book", "sets/revision"])
def test_no_bundled_sheet_has_an_overfull_box(tmp_path, group, lang):
    for name, source in sources(
        tmp_path, group, solutions=True, lang=lang, seed=3 if group.startswith("sets") else None
    ).items():
        log = typeset(source, name)[1]
        assert not re.findall(r"Overfull.*|Missing character.*", log), name
        assert name != "key" or group == "book" or "(1 page," in log


@needs_tex
@needs_lualatex
@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_a_set_prints_its_heading_as_typed(tmp_path, engine):
    (tmp_path / "set.yaml").write_text(
        f"title: '{TITLE}'\ncourse: Fiabilidade\npreamble: \\pagestyle{{myheadings}}\\markright{{Own header}}\n"
        "exercises: [{exercise: appendix/14, points: 5}, {exercise: appendix/06, parts: [b], points: 1}]"
    )
    text = " ".join(
        pdf_text(
            typeset(sources(tmp_path, tmp_path / "set.yaml", solutions=True, lang="pt")["solutions"], "s", engine)[0]
        ).split()
    )
    for expected in (TITLE, "Own header", "[5 valores]", "[2,5 valores]", "0,140331 /ano", "0,9477", "frequência"):
        assert expected in text
    assert "0,9963" not in text


def test_a_problem_sheet_holds_no_answer(tmp_path):
    found = sources(tmp_path, "appendix/14", solutions=True)
    assert ["3.84468" in found[name] for name in ("problems", "solutions", "key")] == [False, True, True]


def test_without_tex_there_is_tex_and_html_and_advice(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = run("sheet", "appendix/05", "--out", tmp_path)
    assert (result.exit_code, "Install TeX Live" in result.stderr) == (0, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["problems.html", "problems.tex"]


def test_variants_differ_and_the_code_on_the_sheet_is_marked(tmp_path):
    found = sources(tmp_path, "appendix/01", variants=30, solutions=True)
    keys = {re.search(r"Variant (\d+)", text)[1]: text for name, text in found.items() if name.startswith("key")}
    assert len({re.sub(r"Variant \d+", "", text) for name, text in found.items() if name.startswith("problems")}) == 30
    for code, text in keys.items():
        assert symrel.check(None, re.search(r"\$(0\.\d+)\$", text)[1], exercise="appendix/01", seed=int(code))


@pytest.mark.parametrize(
    ("separator", "encoding", "above"),
    [(",", "utf-8", ""), (";", "cp1252", "Pauta de 2026\r\n\r\n"), ("\t", "utf-16", "")],
)
def test_a_roster_gives_each_student_the_same_code_however_it_is_saved(tmp_path, separator, encoding, above):
    with (tmp_path / "class.csv").open("w", encoding=encoding, newline="") as stream:
        stream.write(above)
        csv.writer(stream, delimiter=separator).writerows(ROSTER)
    found = sources(tmp_path, "appendix/14", roster=tmp_path / "class.csv")
    rows = list(csv.reader((tmp_path / "codes.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:2] for row in rows[1:]] == [["434312991", "João, o Bravo"], ["696843695", "'=SUM(A1)"]]
    assert "João, o Bravo" in found[f"problems-{rows[1][0]}"]
