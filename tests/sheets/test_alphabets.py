import shutil

import pytest
from helpers import needs_lualatex, needs_tex, pdf_text, run

import symrel
from symrel.sheets.tex import typeset

# Place names and letters stand in for students.
FOR_PDFTEX = ["Łódź Świętokrzyskie ąężń", "İstanbul Şanlıurfa Iğdır", "Þórshöfn Győr Plzeň"]
FOR_LUATEX = [
    "Đà Nẵng Thừa Thiên Huế",
    "Timișoara Constanța Brăila",
    "Ħal Għargħur Ċirkewwa Żebbuġ",
    "Αθήνα Ηράκλειο Ζωη ΐϋώς",
    "Нижний Новгород Орёл ъыэ",
    "Київ Ґалаґани Євпаторія",
    "Ђердап Љубовија Ћуприја Џеп",
    "Қарағанды Өскемен әңұүһі",
    "Gəncə Šiaulių Ķekava ɛɔɓ",
]


def roster(folder, names):
    (path := folder / "class.csv").write_text("name\n" + "\n".join(names), encoding="utf-8")
    return path


def words_of(pdf):
    return " ".join(pdf_text(pdf).split())


@needs_tex
@needs_lualatex
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("names", [FOR_PDFTEX, FOR_LUATEX], ids=["pdflatex", "lualatex"])
def test_names_print_as_typed(tmp_path, names):
    students = [" ".join(names[start : start + 3]) for start in range(0, len(names), 3)]
    paths = symrel.sheet("appendix/01", roster=roster(tmp_path, students), out=tmp_path)
    printed = " ".join(words_of(path.read_bytes()) for path in paths if path.suffix == ".pdf")
    assert [name for name in names if name not in printed] == []
    sources = [path.read_text(encoding="utf-8") for path in paths if path.suffix == ".tex"]
    assert {"lualatex" in source for source in sources} == {names is FOR_LUATEX}


@needs_tex
@needs_lualatex
def test_a_title_prints_as_typed_and_a_typed_code_stays_one(tmp_path):
    title = "Надёжность Αξιοπιστία Huế [U+0416]"
    (tmp_path / "set.yaml").write_text(f"title: '{title}'\ncover:\nexercises: [appendix/01]", encoding="utf-8")
    tex, pdf = symrel.sheet(tmp_path / "set.yaml", out=tmp_path)
    assert title in words_of(pdf.read_bytes())
    assert "[U+041D][U+0430]" in words_of(typeset(tex.read_text(encoding="utf-8"), "sheet", "pdflatex")[0])


def test_another_script_gives_a_warning_with_the_remedy(tmp_path):
    path = roster(tmp_path, ["北京"])
    with pytest.warns(UserWarning, match="“北京”. Use the HTML format"):
        symrel.sheet("appendix/01", roster=path, out=tmp_path, format="tex")
    for format, warned in (("tex", True), ("html", False)):
        result = run("sheet", "appendix/01", "--roster", path, "--format", format, "--out", tmp_path)
        assert (result.exit_code, "北京" in result.stderr) == (0, warned)


@needs_tex
def test_without_lualatex_there_is_a_pdf_and_a_warning(tmp_path, monkeypatch):
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda name: None if name == "lualatex" else which(name))
    with pytest.warns(UserWarning, match="“Київ” prints as typed only with lualatex"):
        paths = symrel.sheet("appendix/01", roster=roster(tmp_path, ["Київ"]), out=tmp_path)
    assert "[U+041A]" in words_of(paths[-1].read_bytes())


@needs_tex
@needs_lualatex
def test_a_letter_that_no_font_has_gives_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="No font was found with the letters of “\U0001df00”"):
        symrel.sheet("appendix/01", roster=roster(tmp_path, ["\U0001df00"]), out=tmp_path)
