import pytest
from helpers import run

import symrel


def written(folder, notation, exercises="[appendix/14]"):
    (path := folder / "set.yaml").write_text(f"title: Test\nnotation: {notation}\nexercises: {exercises}\n")
    return path


@pytest.mark.parametrize("notation", ["{lambda: \\zeta, mu: nu}", "names.yaml"])
def test_a_set_prints_and_marks_in_its_notation(tmp_path, notation):
    (tmp_path / "names.yaml").write_text("lambda: zeta\nmu: nu\n")
    path = written(tmp_path, notation)
    assert run("sheet", path, "--solutions", "--format", "tex", "--out", tmp_path / "out").exit_code == 0
    sheets = [file.read_text(encoding="utf-8") for file in (tmp_path / "out").glob("*.tex")]
    assert len(sheets) == 3
    assert sum("\\zeta" in sheet for sheet in sheets) >= 2
    assert not any("\\lambda" in sheet or "\\mu" in sheet for sheet in sheets)
    assert run("check", "--exercise", "appendix/14", "--part", "a", "--notation", path, "2ζ²ν/(ζ+ν)²").exit_code == 0
    assert symrel.check(None, "1/(2nu)", exercise="appendix/14", part="b", notation=path)


@pytest.mark.parametrize(
    ("notation", "cause"),
    [("{lambda: r}", "both λ and r"), ("{lambda: 2x}", "not the name of a symbol"), ("none.yaml", "no notation file")],
)
def test_a_faulty_notation_of_a_set_is_refused_with_its_line(tmp_path, notation, cause):
    with pytest.raises(symrel.SymrelError, match=rf"set\.yaml:2: .*{cause}"):
        symrel.sheet(str(written(tmp_path, notation)), out=tmp_path / "out", format="tex")
